// Apple ProRes (SMPTE RDD 36).
#include "ffmpeg-write/codecs/codec.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

/// In the order of FFmpeg's numbers for them.
constexpr std::array<std::string_view, 6> profiles{"proxy", "lt",   "standard",
                                                   "hq",    "4444", "4444xq"};

class ProRes final : public Codec {
public:
    // prores_ks takes three times as long.
    ProRes() : Codec({.id = "prores", .name = "ProRes", .encoder = "prores_aw"}) {}

    [[nodiscard]] PictureFormat fit(const Stream& stream, const Choices& choices) const override {
        const PictureFormat given = stream.picture();
        const bool is_free = choices.profile.empty();
        const bool full_chroma =
            is_free ? given.chroma_shift_x == 0 : choices.profile.starts_with("4444");
        const std::string_view usual = full_chroma ? "yuv444p10" : "yuv422p10";
        PictureFormat picture =
            with_chosen_pixels(given, choices, is_free ? "yuv422p10|yuv444p10" : usual, usual);
        picture.range = Range::limited;
        if (picture.width % 2 != 0) {
            throw Refusal(fmt::format("ProRes needs an even width, not {}; codec=ffv1 takes any",
                                      picture.width));
        }
        if (picture.is_interlaced() && choices.container.wrapper == Wrapper::mxf) {
            throw Refusal("FFmpeg labels ProRes in MXF as progressive, and these pictures are "
                          "interlaced; use .mov, or codec=mpeg2");
        }
        return picture;
    }

    void tune(const Tuning& tuning) const override {
        const PictureFormat picture = tuning.stream.picture();
        std::string profile = tuning.choices.profile;
        if (profile.empty()) {
            profile = picture.chroma_shift_x == 0 ? "4444" : "hq";
        }
        AVCodecContext& context = tuning.context;
        context.profile = static_cast<int>(std::ranges::find(profiles, profile) - profiles.begin());
        context.flags |= picture.is_interlaced() ? AV_CODEC_FLAG_INTERLACED_DCT : 0;
        // RDD 36 has only one of the two code points of BT.601's matrix.
        if (picture.matrix == Matrix::bt601) {
            context.colorspace = AVCOL_SPC_SMPTE170M;
        }
    }
};

} // namespace

const Codec& prores() {
    static const ProRes codec;
    return codec;
}

} // namespace bp::ffmpeg_write
