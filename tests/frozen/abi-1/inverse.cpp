// A whole codec, as small as can be: a packet is a picture's 8-bit 4:2:2 samples, inverted.
#include <backporch/packets.hpp>
#include <backporch/plugin.hpp>

namespace {

std::size_t bytes_of_packet(const bp::PictureFormat& format) {
    return std::size_t{1} * (format.shape(0).width + (2 * format.shape(1).width)) * format.height;
}

class Encoder : public bp::Node {
public:
    explicit Encoder(bp::Setup& setup) : format_(setup.require_ycbcr()) {
        format_.depth = 8;
        format_.chroma_shift_x = 1;
        format_.chroma_shift_y = 0;
        bp::Stream wanted = setup.input();
        wanted.set_format(format_);
        setup.require(wanted);
        bp::Packets{{"invr", "invr"}, format_}.describe(setup.output);
    }

    [[nodiscard]] bp::Frame render(const bp::Call& call) const override {
        const bp::Frame picture = call.input();
        bp::NewFrame packet = bp::new_packet(call, bytes_of_packet(format_));
        std::uint8_t* next = packet.write<std::uint8_t>(0).data;
        for (int plane = 0; plane < 3; ++plane) {
            for (int y = 0; y < format_.height; ++y) {
                next = std::ranges::transform(picture.plane<std::uint8_t>(plane).row(y), next,
                                              std::bit_not<std::uint8_t>())
                           .out;
            }
        }
        return packet;
    }

private:
    bp::PictureFormat format_;
};

class Decoder : public bp::Node {
public:
    explicit Decoder(bp::Setup& setup) : format_(bp::Packets::of(setup.input())->picture) {
        bp::Packets::decode(setup.output, format_);
    }

    [[nodiscard]] bp::Frame render(const bp::Call& call) const override {
        const bp::Frame packet = call.input();
        auto rest = bp::bytes_in(packet);
        if (rest.size() != bytes_of_packet(format_)) {
            throw std::runtime_error("its packet has the wrong size");
        }
        bp::NewFrame picture = call.new_frame(format_.shapes());
        for (int plane = 0; plane < 3; ++plane) {
            for (int y = 0; y < format_.height; ++y) {
                const auto row = picture.write<std::uint8_t>(plane).row(y);
                std::ranges::transform(rest.first(row.size()), row.begin(),
                                       std::bit_not<std::uint8_t>());
                rest = rest.subspan(row.size());
            }
        }
        return picture;
    }

private:
    bp::PictureFormat format_;
};

struct Untouched : bp::Node {
    explicit Untouched(bp::Setup& /*setup*/) {}
};

} // namespace

BP_MODULE(bp::define<Decoder>({.id = "inverse", .kind = BP_KIND_SOURCE, .codecs = "invr"}),
          bp::define<Encoder>({.id = "inverse", .kind = BP_KIND_SINK, .codecs = "invr"}),
          bp::define<Untouched>({.id = "untouched"}))
