// The codecs that give back the samples that they were given: v210, FFV1 (RFC 9043) and PNG.
#include "ffmpeg-write/codecs/codec.hpp"

#include "libav/pictures.hpp"
#include "libav/versions.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

class V210 final : public Codec {
public:
    V210() : Codec({.id = "v210", .name = "v210", .encoder = "v210"}) {}

    [[nodiscard]] PictureFormat fit(const Stream& stream, const Choices& choices) const override {
        PictureFormat picture =
            with_chosen_pixels(stream.picture(), choices, "yuv422p10", "yuv422p10");
        picture.range = Range::limited;
        if (picture.width % 2 != 0) {
            throw Refusal(fmt::format("v210 needs an even width, not {}; codec=ffv1 takes any",
                                      picture.width));
        }
        return picture;
    }
};

class Ffv1 final : public Codec {
public:
    Ffv1() : Codec({.id = "ffv1", .name = "FFV1", .encoder = "ffv1"}) {}

    [[nodiscard]] PictureFormat fit(const Stream& stream, const Choices& choices) const override {
        if (choices.pixels.empty()) {
            return nearest_held(stream.picture());
        }
        const PictureFormat asked = signal::with_pixels(stream.picture(), choices.pixels);
        if (!holds(asked)) {
            throw Refusal(fmt::format("FFV1 cannot hold {}; the nearest format is {}",
                                      signal::sampling_name(asked),
                                      signal::pixels_name(nearest_held(asked))));
        }
        return asked;
    }

    void tune(const Tuning& tuning) const override {
        const PictureFormat picture = tuning.stream.picture();
        AVCodecContext& context = tuning.context;
        context.gop_size = 1;
        context.level = suits_ffv1_version_3(picture) ? 3 : 1;
        if (is_packed(picture)) {
            context.pix_fmt = AV_PIX_FMT_BGR0;
        }
    }

    /// This version clears a buffer of 148 bytes a pixel, 300 MB for HD, and sizes nothing else by
    /// the context once it is open. A quarter is still five times what 16-bit noise needs.
    void before_first_frame([[maybe_unused]] AVCodecContext& context) const override {
#if LIBAVCODEC_VERSION_MAJOR == 59
        constexpr int smallest_hd = 720;
        context.height /= context.height >= smallest_hd ? 4 : 1;
#endif
    }

private:
    static bool is_packed(const PictureFormat& picture) {
        return picture.is_rgb() && picture.depth == 8;
    }

    [[nodiscard]] bool holds(const PictureFormat& picture) const {
        const AVCodec* encoder = avcodec_find_encoder_by_name(traits().encoder);
        if (encoder == nullptr || is_packed(picture)) {
            return true; // A missing encoder is reported when it is opened.
        }
        const auto formats = libav::pixel_formats_of(*encoder);
        return std::ranges::find(formats, libav::pixel_format_of(picture)) != formats.end();
    }

    /// Adds bits, or failing that chroma samples.
    [[nodiscard]] PictureFormat nearest_held(PictureFormat picture) const {
        for (PictureFormat deeper = picture; deeper.depth <= 16; ++deeper.depth) {
            if (holds(deeper)) {
                return deeper;
            }
        }
        picture.chroma_shift_x = std::max(picture.chroma_shift_x - 1, 0);
        picture.chroma_shift_y = std::min(picture.chroma_shift_y, picture.chroma_shift_x);
        return nearest_held(picture);
    }
};

class Png final : public Codec {
public:
    Png() : Codec({.id = "png", .name = "PNG", .encoder = "png"}) {}

    [[nodiscard]] PictureFormat fit(const Stream& stream, const Choices& choices) const override {
        const PictureFormat given = stream.picture();
        PictureFormat picture =
            with_chosen_pixels(given, choices, "rgb8|rgb16", given.depth > 8 ? "rgb16" : "rgb8");
        picture.range = Range::full;
        return picture;
    }

    void tune(const Tuning& tuning) const override {
        const bool is_deep = tuning.stream.picture().depth > 8;
        tuning.context.pix_fmt = is_deep ? AV_PIX_FMT_RGB48BE : AV_PIX_FMT_RGB24;
        tuning.context.compression_level = 3;
        tuning.options.set("pred", "up");
    }
};

} // namespace

bool suits_ffv1_version_3(const PictureFormat& picture) {
    constexpr int smallest_side = 16;
    return std::min(picture.width, picture.height) >= smallest_side &&
           picture.width % (1 << picture.chroma_shift_x) == 0 &&
           picture.height % (1 << picture.chroma_shift_y) == 0;
}

const Codec& v210() {
    static const V210 codec;
    return codec;
}

const Codec& ffv1() {
    static const Ffv1 codec;
    return codec;
}

const Codec& png() {
    static const Png codec;
    return codec;
}

} // namespace bp::ffmpeg_write
