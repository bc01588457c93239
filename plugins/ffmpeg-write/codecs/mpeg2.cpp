// MPEG-2 video (ITU-T H.262) at a constant bit rate.
#include "ffmpeg-write/codecs/codec.hpp"

#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

// H.262, table 6-4.
constexpr std::array<Rational, 8> frame_rates{
    Rational{24000, 1001}, 24, 25, Rational{30000, 1001}, 30, 50, Rational{60000, 1001}, 60};

constexpr int main_profile = 4;
constexpr int profile_422 = 0;

struct Level {
    int profile;
    int code;
    int width;
    int height;
    int frame_rate;
    std::int64_t luma_rate;
    std::int64_t bitrate;
    std::int64_t buffer_bits;
};

// H.262, clause 8: the bounds of each level, from the lowest.
constexpr std::array levels{
    Level{main_profile, 8, 720, 576, 30, 10'368'000, 15'000'000, 1'835'008},
    Level{main_profile, 6, 1440, 1088, 60, 47'001'600, 60'000'000, 7'340'032},
    Level{main_profile, 4, 1920, 1088, 60, 62'668'800, 80'000'000, 9'781'248},
    Level{profile_422, 5, 720, 608, 30, 11'059'200, 50'000'000, 9'437'184},
    Level{profile_422, 2, 1920, 1088, 60, 62'668'800, 300'000'000, 47'185'920},
};

/// The lowest that the stream fits, or else the highest, with a warning.
Level level_for(const Tuning& tuning) {
    const PictureFormat picture = tuning.stream.picture();
    const Rational rate = tuning.stream.rate;
    const int profile = picture.chroma_shift_y == 1 ? main_profile : profile_422;
    Level highest{};
    for (const Level& level : levels) {
        if (level.profile != profile) {
            continue;
        }
        if (picture.width <= level.width && picture.height <= level.height &&
            rate <= level.frame_rate && rate * picture.width * picture.height <= level.luma_rate &&
            tuning.context.bit_rate <= level.bitrate) {
            return level;
        }
        highest = level;
    }
    tuning.setup.warn(fmt::format("{} at {} is beyond the High level of MPEG-2, so some decoders "
                                  "will refuse it",
                                  signal::raster_name(tuning.stream),
                                  bitrate_name(tuning.context.bit_rate)));
    return highest;
}

/// 4:2:2 at the rates of XDCAM HD422 and IMX 30; 4:2:0 at those of HDV and DVD.
std::int64_t usual_bitrate(const Stream& stream) {
    const PictureFormat picture = stream.picture();
    const bool is_hd = picture.height >= 720;
    const std::int64_t megabits =
        picture.chroma_shift_y == 0 ? (is_hd ? 50 : 30) : (is_hd ? 25 : 8);
    return std::min(megabits * 1'000'000, uncompressed_bitrate(stream) / 4);
}

class Mpeg2 final : public Codec {
public:
    Mpeg2()
        : Codec({.id = "mpeg2",
                 .name = "MPEG-2",
                 .encoder = "mpeg2video",
                 .takes_bitrate = true,
                 .variable_rate = false}) {}

    [[nodiscard]] PictureFormat fit(const Stream& stream, const Choices& choices) const override {
        if (std::ranges::find(frame_rates, stream.rate) == frame_rates.end()) {
            throw Refusal(fmt::format("MPEG-2 has no rate of {} frames a second, only 23.98, 24, "
                                      "25, 29.97, 30, 50, 59.94 and 60; codec=h264 takes any",
                                      signal::rate_name(stream.rate)));
        }
        const bool is_mxf = choices.container.wrapper == Wrapper::mxf;
        PictureFormat picture = with_480_lines(with_chosen_pixels(
            stream.picture(), choices, "yuv420p|yuv422p", is_mxf ? "yuv422p" : "yuv420p"));
        picture.range = Range::limited;
        // H.262, table 6-3. Left to itself the encoder takes the nearest, however far off.
        picture.aspect =
            nearest_aspect(picture, {{4, 3}, {16, 9}, {221, 100}, {picture.width, picture.height}});
        return picture;
    }

    void tune(const Tuning& tuning) const override {
        AVCodecContext& context = tuning.context;
        context.bit_rate = tuning.choices.bitrate.value_or(usual_bitrate(tuning.stream));
        const Level level = level_for(tuning);
        context.profile = level.profile;
        context.level = level.code;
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
