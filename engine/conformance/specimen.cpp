#include "conformance/specimen.hpp"

#include "host/contained/messages.hpp"

namespace bp::conformance {
namespace {

std::uint32_t scrambled(std::uint32_t number) {
    number = (number ^ (number >> 16)) * 0x7FEB352D;
    number = (number ^ (number >> 15)) * 0x846CA68B;
    return number ^ (number >> 16);
}

class Specimen final : public Node {
public:
    Specimen(Setup& setup, Stream stream) : stream_(std::move(stream)) { setup.output = stream_; }

    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame frame = call.new_frame(stream_.shapes());
        for (int index = 0; index < frame.plane_count(); ++index) {
            const auto seed =
                static_cast<std::uint32_t>((call.frame_number() * BP_MAX_PLANES) + index);
            if (frame.raw_plane(index).shape.sample_bytes == 1) {
                fill(frame.write<std::uint8_t>(index), seed, call.frame_number());
            } else {
                fill(frame.write<std::uint16_t>(index), seed, call.frame_number());
            }
        }
        frame.set_side(stream_.label_of(call.frame_number()));
        return frame;
    }

    /// Noise, then silence.
    [[nodiscard]] Frame render_sound(const Call& call) const override {
        constexpr std::int64_t period = 8192;
        NewFrame sound = call.new_sound(stream_.sound->channels);
        for (int channel = 0; channel < stream_.sound->channels; ++channel) {
            std::int64_t sample = call.samples().first;
            for (float& value : sound.write_channel(channel)) {
                const std::uint32_t noise =
                    scrambled(static_cast<std::uint32_t>((2 * sample) + channel)) >> 8;
                value =
                    sample++ % period < period / 2 ? (static_cast<float>(noise) / 0x1p23F) - 1 : 0;
            }
        }
        return sound;
    }

private:
    /// Bands of noise, of the hardest edges and of a ramp. Two frames are flat, at the extremes.
    template <typename Sample>
    void fill(const Plane<Sample>& plane, std::uint32_t seed, std::int64_t frame) const {
        const auto picture = stream_.format<PictureFormat>();
        const std::uint32_t top =
            picture ? picture->max_code() : (stream_.format<RasterFormat>() ? 0x3FF : 0xFFFF);
        // Each row of a band is a part of one longer line.
        constexpr int spare = 256;
        std::array<std::vector<Sample>, 4> lines;
        for (int x = 0; x < plane.width + spare; ++x) {
            const std::array<std::uint32_t, 4> codes{scrambled(scrambled(seed) + x),
                                                     x % 2 == 0 ? 0 : top, seed + x,
                                                     frame == 2 ? 0 : top};
            for (std::size_t band = 0; band < lines.size(); ++band) {
                lines[band].push_back(static_cast<Sample>(codes[band] & top));
            }
        }
        for (int y = 0; y < plane.height; ++y) {
            const std::uint32_t band = frame == 2 || frame == 7 ? 3 : (seed + (y / 8)) % 3;
            const std::uint32_t start = band == 0 ? scrambled(y) % spare : y % spare;
            std::copy_n(lines[band].begin() + start, plane.width, plane.row(y).begin());
        }
    }

    Stream stream_;
};

} // namespace

graph::NodeRef specimen(const graph::Builder& builder, const Stream& stream) {
    const PluginPtr plugin = define<Specimen>({.id = "specimen", .kind = BP_KIND_SOURCE}, stream);
    return builder.make(
        {graph::built_in(plugin, host::wire::packed(host::wire::records_of(stream)))});
}

} // namespace bp::conformance
