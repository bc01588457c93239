#include "ffmpeg-write/codecs/codec.hpp"

#include "base/text.hpp"
#include "signal/names.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

namespace bp::ffmpeg_write {

PictureFormat Codec::with_chosen_pixels(const PictureFormat& picture, const Choices& choices,
                                        std::string_view offered, std::string_view usual) const {
    PictureFormat fitted =
        signal::with_pixels(picture, choices.pixels.empty() ? usual : choices.pixels);
    const auto names = base::split(offered, '|');
    if (std::ranges::find(names, signal::pixels_name(fitted)) == names.end()) {
        throw Refusal(fmt::format("{} cannot hold {} here; it takes {}", traits_.name,
                                  signal::sampling_name(fitted), base::join(names, ", ")));
    }
    if (!signal::is_left_sited(fitted)) {
        fitted.siting = Siting::left;
    }
    return fitted;
}

const Codec& already_coded() {
    class AlreadyCoded final : public Codec {
    public:
        AlreadyCoded() : Codec({.id = "packets", .name = "what is already coded"}) {}

        [[nodiscard]] PictureFormat fit(const Stream& stream,
                                        const Choices& /*choices*/) const override {
            return Packets::of(stream)->picture;
        }
    };
    static const AlreadyCoded codec;
    return codec;
}

const Codec& codec_named(std::string_view id) {
    for (const auto codec : {prores, v210, ffv1, h264, mpeg2, dv25, dv50, png}) {
        if (codec().traits().id == id) {
            return codec();
        }
    }
    throw std::logic_error(fmt::format("there is no codec '{}'", id));
}

std::int64_t uncompressed_bitrate(const Stream& stream) {
    std::int64_t samples = 0;
    for (const PlaneShape& shape : stream.shapes()) {
        samples += std::int64_t{shape.width} * shape.height;
    }
    return (stream.rate * samples * stream.picture().depth).round();
}

} // namespace bp::ffmpeg_write
