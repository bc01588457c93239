// The `still` source: pictures from .yuv and .img files, and rasters from .dat files.
#include "base/text.hpp"
#include "signal/file_source.hpp"
#include "signal/names.hpp"
#include "signal/overrides.hpp"
#include "signal/standards.hpp"
#include "stills/dat.hpp"
#include "stills/lines.hpp"
#include "stills/plugins.hpp"
#include "stills/raster_facts.hpp"

#include <fmt/core.h>

namespace bp::stills {
namespace {

constexpr Parameter rate_parameter{.id = "rate",
                                   .type = Type::text,
                                   .label = "Frame rate",
                                   .unit = "frames/s",
                                   .help = "Left out, it is 25 for 625 lines and 29.97 for 525."};

Rational rate_of(const Setup& setup, const sdi::Raster& raster) {
    const std::string text = setup.text(rate_parameter);
    const std::optional<Rational> rate =
        setup.has(rate_parameter) ? base::parse_rate(base::trimmed(text)) : raster.rate;
    if (!rate) {
        throw Refusal(fmt::format("'{}' is no frame rate; write one such as 25 or 29.97", text));
    }
    return *rate;
}

PictureFormat picture_of(const Setup& setup, const sdi::Raster& raster) {
    PictureFormat picture = raster.picture();
    picture.depth = 8;
    picture.origins.scan = Origin::assumed;
    picture.origins.aspect = Origin::assumed;
    return signal::with_overrides(picture, setup);
}

void check_suits_raster(const PictureFormat& picture, Rational rate, const sdi::Raster& raster) {
    const PictureFormat own = raster.picture();
    if (rate != raster.rate || picture.matrix != own.matrix || picture.range != own.range ||
        (picture.is_interlaced() && picture.scan != own.scan)) {
        throw Refusal(fmt::format("it holds a raster of {}, whose rate, field order, matrix and "
                                  "range cannot be overruled",
                                  raster.name));
    }
}

class Stills {
public:
    explicit Stills(Setup& setup)
        : files_(setup), picture_(picture_of(setup, *files_.form().raster)) {
        const Form& form = files_.form();
        Stream& stream = setup.output;
        stream.frames = files_.count();
        stream.rate = rate_of(setup, *form.raster);
        stream.records[BP_RECORD_CODING] = "Still, " + form.name();
        if (form.type == FileType::dat) {
            check_suits_raster(picture_, stream.rate, *form.raster);
            describe_rasters(files_, picture_, setup);
            return;
        }
        stream.set_format(picture_);
        if (form.type == FileType::yuv && looks_planar(files_.read(0))) {
            setup.warn("it is read as Cb Y Cr Y in turn, but it looks like planar video, which "
                       "shares the extension; wrap that in a .y4m with FFmpeg");
        }
    }

    [[nodiscard]] Frame read(const Call& call) const {
        const Form& form = files_.form();
        const std::string still = files_.read(call.frame_number());
        if (form.type == FileType::dat) {
            NewFrame words = call.new_frame(form.raster->format().shapes());
            unpack_dat(still, arrangement_of(still, *form.raster),
                       {*form.raster, words.write<sdi::Word>(0)});
            return words;
        }
        NewFrame picture = call.new_frame(picture_.shapes());
        unpack_lines(still, form, picture);
        return picture;
    }

private:
    StillFiles files_;
    PictureFormat picture_;
};

} // namespace

PluginPtr still_source() {
    std::vector<Parameter> parameters = signal::override_parameters();
    parameters.insert(parameters.end(), {rate_parameter, type_parameter, standard_parameter});
    return define<signal::FileSource<Stills>>(
        {.id = "still",
         .kind = BP_KIND_SOURCE,
         .title = "Still reader",
         .summary = "Reads 4:2:2 frames of 625 or 525 lines: a picture from a .yuv or .img, and a "
                    "whole raster from a .dat.",
         .extensions = extensions,
         .flags = BP_USES_PATH,
         .parameters = std::move(parameters),
         .rank = rank_as_still});
}

} // namespace bp::stills
