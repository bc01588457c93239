// Reads YUV4MPEG2.
#include "raw/plugins.hpp"
#include "raw/y4m_file.hpp"

#include "base/text.hpp"
#include "signal/file_source.hpp"
#include "signal/overrides.hpp"

namespace bp::raw {
namespace {

constexpr Parameter rate_parameter{.id = "rate",
                                   .type = Type::text,
                                   .label = "Frame rate",
                                   .unit = "frames/s",
                                   .help = "For a file whose header gives none."};

Rational rate_of(const Y4mHeader& header, const Setup& setup) {
    if (!setup.has(rate_parameter)) {
        if (!header.rate) {
            setup.note("its header gives no frame rate, so 25 is assumed; --rate sets another");
        }
        return header.rate.value_or(25);
    }
    const std::string text = setup.text(rate_parameter);
    const auto asked = base::parse_rate(base::trimmed(text));
    if (!asked) {
        throw Refusal("'" + text + "' is no frame rate; write one such as 25 or 30000/1001");
    }
    if (header.rate && header.rate != asked) {
        setup.note("it has a frame rate of its own, so the one given is not used");
    }
    return header.rate.value_or(*asked);
}

class Y4mSource : public Y4mFile {
public:
    explicit Y4mSource(Setup& setup) : Y4mFile(setup) {

        Stream& stream = setup.output;
        stream.frames = frames();
        stream.rate = rate_of(header(), setup);
        stream.timecode = header().timecode;
        stream.set_format(signal::with_overrides(header().picture, setup));
        stream.records[BP_RECORD_CODING] = "YUV4MPEG2, uncompressed";
    }
};

/// Monochrome and alpha are left to the FFmpeg reader.
int rank(const Setup& setup) {
    const auto line = read_y4m_line(base::InputFile(setup.path()));
    return line && !has_foreign_planes(*line) ? 100 : 0;
}

} // namespace

PluginPtr y4m_source() {
    std::vector<Parameter> parameters = signal::override_parameters();
    parameters.push_back(rate_parameter);
    return define<signal::FileSource<Y4mSource>>(
        {.id = "y4m",
         .kind = BP_KIND_SOURCE,
         .title = "YUV4MPEG2 reader",
         .summary = "Reads uncompressed Y'CbCr pictures straight into frames.",
         .extensions = "y4m",
         .flags = BP_USES_PATH,
         .parameters = std::move(parameters),
         .rank = rank});
}

} // namespace bp::raw
