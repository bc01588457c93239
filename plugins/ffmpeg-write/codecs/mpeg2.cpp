// MPEG-2 video (ITU-T H.262) at a constant bit rate.
#include "ffmpeg-write/codecs/codec.hpp"

#include "mpeg2/levels.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

using bp::mpeg2::frame_rates;
using bp::mpeg2::Level;

/// The lowest that the stream fits, or else the highest, with a warning.
Level level_for(const Tuning& tuning) {
    const PictureFormat picture = tuning.stream.picture();
    const Rational rate = tuning.stream.rate;
    const std::string_view profile = picture.chroma_shift_y == 1 ? "main" : "422";
    Level highest{};
    for (const Level& level : bp::mpeg2::levels) {
        if (level.profile != profile || level.level == "low") {
            continue;
        }
        if (picture.width <= level.width && picture.height <= level.height &&
            rate <= level.frame_rate &&
            rate * picture.width * picture.height <= level.luma_rate_420 &&
            tuning.context.bit_rate <= level.bitrate) {
            return level;
        }
        highest = level;
    }
    tuning.setup.warn(fmt::format("{} at {} is beyond the High level of MPEG-2, so some decoders "
                                  "will refuse it",
                                  signal::raster_name(tuning.stream),
                                  signal::bitrate_name(tuning.context.bit_rate)));
    return highest;
}

class Mpeg2 final : public Codec {
public:
    Mpeg2()
        : Codec({.id = "mpeg2",
                 .name = "MPEG-2",
                 .encoder = "mpeg2video",
                 .takes_bitrate = true,
                 .variable_rate = false,
                 .codes_frames_alone = false}) {}

    [[nodiscard]] PictureFormat fit(const Stream& stream, const Choices& choices) const override {
        if (std::ranges::find(frame_rates, stream.rate) == frame_rates.end()) {
            throw Refusal(fmt::format("MPEG-2 has no rate of {} frames a second, only 23.98, 24, "
                                      "25, 29.97, 30, 50, 59.94 and 60; codec=h264 takes any",
                                      signal::rate_name(stream.rate)));
        }
        const bool is_mxf = choices.container.wrapper == Wrapper::mxf;
        PictureFormat picture = signal::with_480_lines(with_chosen_pixels(
            stream.picture(), choices, "yuv420p|yuv422p", is_mxf ? "yuv422p" : "yuv420p"));
        picture.range = Range::limited;
        // H.262, table 6-3. Left to itself the encoder takes the nearest, however far off.
        picture.aspect = signal::nearest_aspect(
            picture, {{4, 3}, {16, 9}, {221, 100}, {picture.width, picture.height}});
        return picture;
    }

    void tune(const Tuning& tuning) const override {
        AVCodecContext& context = tuning.context;
        context.bit_rate = tuning.choices.bitrate.value_or(
            std::min(bp::mpeg2::usual_bitrate(tuning.stream.picture()),
                     uncompressed_bitrate(tuning.stream) / 4));
        const Level level = level_for(tuning);
        context.profile = level.profile_code();
        context.level = level.level_code();
        // FFmpeg aborts if, at an exactly constant rate, a picture takes longer to arrive than
        // vbv_delay can say, 0.73 s. Noise can take over 4 bits a pixel.
        const std::int64_t safe_rate = std::int64_t{8} * context.width * context.height;
        context.rc_min_rate = context.bit_rate - (context.bit_rate < safe_rate ? 1 : 0);
        context.rc_max_rate = context.bit_rate;
        const std::int64_t two_frames = (2 * context.bit_rate / tuning.stream.rate).ceil();
        context.rc_buffer_size = static_cast<int>(
            std::max(std::min(level.buffer_bits, context.bit_rate / 2), two_frames));
        context.qmin = 1;
        tuning.options.set("lmin", std::to_string(FF_QP2LAMBDA));
        context.gop_size = Timecode::base_for(tuning.stream.rate) % 30 == 0 ? 15 : 12;
        context.max_b_frames = 2;
        if (tuning.stream.picture().is_interlaced()) {
            context.flags |= AV_CODEC_FLAG_INTERLACED_DCT | AV_CODEC_FLAG_INTERLACED_ME;
        }
        if (tuning.stream.timecode) {
            tuning.options.set("gop_timecode", tuning.stream.timecode->to_string());
        }
    }
};

} // namespace

const Codec& mpeg2() {
    static const Mpeg2 codec;
    return codec;
}

} // namespace bp::ffmpeg_write
