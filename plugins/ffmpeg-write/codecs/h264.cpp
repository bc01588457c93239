// H.264, by x264.
#include "ffmpeg-write/codecs/codec.hpp"

#include "signal/colorimetry.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

/// H.264 crops its macroblocks by whole chroma samples of each field.
bool size_suits_sampling(const PictureFormat& picture) {
    const int rows = (picture.is_interlaced() ? 2 : 1) << picture.chroma_shift_y;
    return picture.width % (1 << picture.chroma_shift_x) == 0 && picture.height % rows == 0;
}

/// 8-bit 4:2:0 plays everywhere. High dynamic range needs 10 bits, and an odd size more chroma.
std::string usual_pixels(const PictureFormat& picture) {
    const bool is_hdr = signal::is_hdr(picture.transfer);
    const std::string depth = is_hdr ? "10" : "";
    for (const char* sampling : {"yuv420p", "yuv422p"}) {
        if (size_suits_sampling(signal::with_pixels(picture, sampling))) {
            return sampling + depth;
        }
    }
    return "yuv444p" + depth;
}

/// x264 keeps several padded copies of every frame in hand, so large frames get a short queue.
struct Appetite {
    int threads;
    int look_ahead;
    int b_frames;
    int references;
};

Appetite appetite_for(const Stream& stream) {
    std::int64_t bytes = 0;
    for (const PlaneShape& shape : stream.shapes()) {
        bytes += std::int64_t{shape.width} * shape.height * shape.sample_bytes;
    }
    if (bytes <= 1280 * 720 * 3 / 2) {
        return {.threads = 4, .look_ahead = 25, .b_frames = 3, .references = 3};
    }
    if (bytes <= 1920 * 1088 * 3 / 2) {
        return {.threads = 3, .look_ahead = 8, .b_frames = 2, .references = 2};
    }
    if (bytes <= 1920 * 1088 * 3) {
        return {.threads = 2, .look_ahead = 3, .b_frames = 2, .references = 2};
    }
    return {.threads = 1, .look_ahead = 0, .b_frames = 1, .references = 1};
}

class H264 final : public Codec {
public:
    H264()
        : Codec({.id = "h264",
                 .name = "H.264",
                 .encoder = "libx264",
                 .takes_bitrate = true,
                 .codes_frames_alone = false}) {}

    [[nodiscard]] PictureFormat fit(const Stream& stream, const Choices& choices) const override {
        const PictureFormat given = signal::with_480_lines(stream.picture());
        const PictureFormat picture = with_chosen_pixels(
            given, choices, "yuv420p|yuv422p|yuv444p|yuv420p10|yuv422p10|yuv444p10",
            usual_pixels(given));
        if (!size_suits_sampling(picture)) {
            throw Refusal(fmt::format("H.264 cannot hold {} as {}; codec=ffv1 takes any size",
                                      signal::raster_name(stream), signal::sampling_name(picture)));
        }
        return picture;
    }

    /// No buffer limit is set: with one, x264's bytes depend on how its threads are scheduled.
    void tune(const Tuning& tuning) const override {
        const PictureFormat picture = tuning.stream.picture();
        const Appetite appetite = appetite_for(tuning.stream);
        AVCodecContext& context = tuning.context;
        context.thread_count = appetite.threads;
        context.thread_type = FF_THREAD_FRAME;
        context.refs = appetite.references;
        context.gop_size = 2 * Timecode::base_for(tuning.stream.rate);
        // MOV works out durations from the order of decoding, which uneven B-frames would upset.
        context.max_b_frames = tuning.stream.variable_rate() ? 0 : appetite.b_frames;
        tuning.options.set("preset", "fast");
        if (!tuning.choices.bitrate) {
            tuning.options.set("crf", "18");
        }
        std::string settings =
            fmt::format("cpu-independent=1:sync-lookahead=0:rc-lookahead={}", appetite.look_ahead);
        if (picture.is_interlaced()) {
            context.flags |= AV_CODEC_FLAG_INTERLACED_DCT;
            settings += picture.scan == Scan::top_first ? ":tff=1" : ":bff=1";
        }
        tuning.options.set("x264-params", settings);
        if (tuning.choices.pixels.empty() && picture.chroma_shift_y == 0) {
            tuning.setup.warn(fmt::format("4:2:0 cannot have the size {}x{}, so this H.264 is {}, "
                                          "which some players refuse",
                                          picture.width, picture.height,
                                          signal::sampling_name(picture)));
        }
    }
};

} // namespace

const Codec& h264() {
    static const H264 codec;
    return codec;
}

} // namespace bp::ffmpeg_write
