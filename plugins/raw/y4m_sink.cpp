// Writes YUV4MPEG2.
#include "base/files.hpp"
#include "raw/plugins.hpp"
#include "raw/y4m_header.hpp"

#include "signal/names.hpp"
#include "signal/writing.hpp"

#include <fmt/core.h>

namespace bp::raw {
namespace {

constexpr Parameter format_parameter{
    .id = "format",
    .type = Type::text,
    .label = "Pixel format",
    .choices = "yuv420p|yuv422p|yuv444p|yuv411p|yuv420p10|yuv422p10|yuv444p10|yuv422p16|yuv444p16",
    .help = "Depth and chroma sampling. Left out, the input's are kept."};

PictureFormat format_to_write(const Setup& setup) {
    const PictureFormat given = setup.input().picture();
    if (!setup.has(format_parameter)) {
        return nearest_y4m_format(given);
    }
    const PictureFormat asked = signal::with_pixels(given, setup.text(format_parameter));
    if (const PictureFormat nearest = nearest_y4m_format(asked); nearest != asked) {
        throw Refusal(fmt::format("Y4M cannot hold {}; the nearest format is {}",
                                  signal::sampling_name(asked), signal::pixels_name(nearest)));
    }
    return asked;
}

class Y4mSink : public Consumer {
public:
    explicit Y4mSink(const Setup& setup) : stream_(setup.input()) {
        signal::require_fixed_rate(stream_);
        stream_.set_format(format_to_write(setup));
        setup.require(stream_);

        if (stream_.sound) {
            setup.warn(fmt::format("Y4M holds no sound, so it drops {}; a .wav would keep all",
                                   signal::channels_name(stream_.sound->channels)));
        }
        const Y4mLine line = format_y4m_header({stream_.picture(), stream_.rate, stream_.timecode});
        if (!line.has_our_tag) {
            setup.warn("the Y4M header has no room left for the colour tags and the timecode");
        }
        file_.emplace(setup.path());
        file_->write(line.text);
    }

    void consume(const Call& call) override {
        const Frame frame = call.input();
        signal::warn_of_lost_side_data(call, stream_, "Y4M");
        base::Pieces pieces;
        pieces.add(y4m_frame_line.data(), y4m_frame_line.size());
        pieces.add(frame);
        file_->write(std::move(pieces));
    }

    void drain(const Call& /*call*/) override { file_->close(); }

private:
    Stream stream_;
    std::optional<base::OutputFile> file_;
};

} // namespace

PluginPtr y4m_sink() {
    return define<Y4mSink>({.id = "y4m",
                            .kind = BP_KIND_SINK,
                            .title = "YUV4MPEG2 writer",
                            .summary = "Writes uncompressed pictures with their field order, "
                                       "aspect, colour and timecode, but no sound.",
                            .extensions = "y4m",
                            .flags = BP_USES_PATH,
                            .parameters = {format_parameter}});
}

} // namespace bp::raw
