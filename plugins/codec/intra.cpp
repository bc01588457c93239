// One generation of a codec of libavcodec that codes each picture by itself.
#include "codec/plugins.hpp"
#include "libav/coders.hpp"
#include "libav/planes.hpp"
#include "signal/coding.hpp"
#include "signal/names.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

namespace bp::codec {
namespace {

constexpr Parameter intra_codec_parameter{.id = "codec",
                                          .type = Type::choice,
                                          .label = "Codec",
                                          .fallback = "dv25",
                                          .choices = "dv25|dv50|prores",
                                          .help = "prores is ProRes 422 HQ."};

PictureFormat sampled_as(const PictureFormat& given, std::string_view pixels, Siting siting) {
    PictureFormat picture = signal::with_pixels(given, pixels);
    picture.range = Range::limited;
    if (siting != Siting::left || !signal::is_left_sited(picture)) {
        picture.siting = siting;
    }
    return picture;
}

/// At 625 lines, consumer DV is 4:2:0 and DVCPRO is 4:1:1.
PictureFormat dv_format(const Stream& stream, bool is_dv50) {
    const bool is_625 = signal::is_dv_625(stream, ", or use codec=dv100");
    const PictureFormat given = signal::with_480_lines(stream.picture());
    if (is_dv50) {
        return sampled_as(given, "yuv422p", Siting::left);
    }
    const bool is_411 = !is_625 || given.chroma_shift_x == 2;
    return is_411 ? sampled_as(given, "yuv411p", Siting::left)
                  : sampled_as(given, "yuv420p", Siting::top_left);
}

PictureFormat prores_format(const PictureFormat& given) {
    if (given.width % 2 != 0) {
        throw Refusal(fmt::format("ProRes needs an even width, not {}", given.width));
    }
    return sampled_as(given, "yuv422p10", Siting::left);
}

class IntraStep final : public Node {
public:
    explicit IntraStep(Setup& setup)
        : is_dv_(setup.text(intra_codec_parameter) != "prores"), rate_(setup.input().rate) {
        Stream stream = setup.input();
        picture_ = is_dv_ ? dv_format(stream, setup.text(intra_codec_parameter) == "dv50")
                          : prores_format(stream.picture());
        stream.set_format(picture_);
        setup.require(stream);
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const libav::FramePtr source = libav::copy_for_encoder(call.input(), picture_);
        const libav::Encoder encoder = open_encoder();
        std::vector<std::uint8_t> bytes;
        const auto keep = [&bytes](const AVPacket& packet) {
            bytes.assign(packet.data, packet.data + packet.size);
        };
        encoder.encode(source.get(), keep);
        encoder.encode(nullptr, keep);

        const auto decoded =
            libav::PlainDecoder(is_dv_ ? "dvvideo" : "prores", &encoder.context()).decode(bytes);
        if (decoded.empty()) {
            throw std::runtime_error("FFmpeg cannot decode what it has just coded");
        }
        return libav::copy_from_decoder(*decoded.front(), picture_, call);
    }

private:
    [[nodiscard]] libav::Encoder open_encoder() const {
        constexpr int prores_hq = 3;
        libav::Encoder encoder(is_dv_ ? "dvvideo" : "prores_aw");
        AVCodecContext& context = encoder.context();
        libav::describe(context, picture_);
        context.time_base = libav::to_av(1 / rate_);
        context.flags |= picture_.is_interlaced() ? AV_CODEC_FLAG_INTERLACED_DCT : 0;
        context.profile = is_dv_ ? context.profile : prores_hq;
        libav::Dictionary options;
        encoder.open(options);
        return encoder;
    }

    bool is_dv_;
    Rational rate_;
    PictureFormat picture_;
};

} // namespace

PluginPtr intra_step() {
    return define<IntraStep>(
        {.id = "intra-generation",
         .title = "DV or ProRes generation",
         .summary = "Codes each picture by itself with libavcodec, and decodes it again.",
         .flags = BP_AUXILIARY,
         .parameters = {intra_codec_parameter}});
}

} // namespace bp::codec
