#include "patterns/demo/lake.hpp"

#include "patterns/demo/scenery.hpp"

#include <complex>
#include <numbers>

namespace bp::patterns::demo {
namespace {

constexpr int lake_rows = scene_height - horizon;
constexpr double swell_seconds = 2.5;
/// Places in the field are counted in 64ths of a row.
constexpr int place_bits = 6;
constexpr Colour deep_water{0.02F, 0.15F, 0.25F};

/// In rows of a field. Its angle is the phase of the swell.
std::complex<float> ripple_at(float x, float below_horizon) {
    const float distance = 1000 / (below_horizon + 110);
    const float across = (x - (scene_width / 2.0F)) * distance / 420;
    const float along = distance * 7;
    const float swell =
        (along * 3.1F) + (across * 0.5F) + (9 * noise(across * 0.8F, along * 0.45F));
    const float chop = (along * 6.7F) - (across * 1.3F) + (11 * noise(across * 1.9F, along + 40));
    const float calm = 0.35F + noise((across * 0.35F) + 70, along * 0.3F);
    const float size = calm * (0.6F + (below_horizon * 0.06F));
    return std::polar(size, swell) + std::polar(size * 0.45F * ease(30, 200, below_horizon), chop);
}

std::int16_t scaled(std::int16_t value, std::int16_t share) {
    return static_cast<std::int16_t>((value * share) >> 16);
}

} // namespace

Lake::Lake() {
    // Twice as large as they are used, because a mix can weigh them by at most a half.
    constexpr float unit = 2 << place_bits;
    for (int row = 0; row < lake_rows; ++row) {
        for (int x = 0; x < scene_width; ++x) {
            const std::complex<float> ripple = ripple_at(float(x), float(row)) * unit;
            luma_[0].push_back(static_cast<std::int16_t>(ripple.real()));
            luma_[1].push_back(static_cast<std::int16_t>(ripple.imag()));
            if (x % 2 == 0) {
                chroma_[0].push_back(luma_[0].back());
                chroma_[1].push_back(luma_[1].back());
            }
        }
    }
}

void Lake::draw(const Plane<Sample>& picture, int plane, int y, double seconds) const {
    const int row = y - horizon;
    const std::ptrdiff_t width = picture.width;
    const Ripples& ripples = plane == 0 ? luma_ : chroma_;
    const std::int16_t* early = &ripples[0][row * width];
    const std::int16_t* late = &ripples[1][row * width];
    const double phase = 2 * std::numbers::pi * seconds / swell_seconds;
    const auto early_share = static_cast<std::int16_t>(32767 * std::cos(phase));
    const auto late_share = static_cast<std::int16_t>(-32767 * std::sin(phase));

    const int parity = y % 2;
    const auto mirror = static_cast<std::int16_t>((horizon - 1 - row - parity) << (place_bits - 1));
    constexpr std::int16_t lowest = (((horizon / 2) - 1) << place_bits) - 1;
    std::array<std::int16_t, scene_width> places; // NOLINT(*-member-init)
    for (std::ptrdiff_t x = 0; x < width; ++x) {
        const auto place = static_cast<std::int16_t>(mirror + scaled(early[x], early_share) +
                                                     scaled(late[x], late_share));
        places[x] = std::min(std::max(place, std::int16_t{0}), lowest);
    }

    const Plane<Sample> field = picture.field(parity);
    std::array<Sample, scene_width> upper; // NOLINT(*-member-init)
    std::array<Sample, scene_width> lower; // NOLINT(*-member-init)
    for (std::ptrdiff_t x = 0; x < width; ++x) {
        const Sample* seen = field.data + ((places[x] >> place_bits) * field.stride) + x;
        upper[x] = seen[0];
        lower[x] = seen[field.stride];
    }

    // Water reflects less, the more steeply it is looked into.
    const float depth = 0.14F + (0.46F * ease(-60, lake_rows, float(row)));
    const auto own = static_cast<Sample>(samples_of(deep_water * depth)[plane]);
    const auto reflected = static_cast<Sample>((1 - depth) * 65535);
    Sample* out = picture.row(y).data();
    for (std::ptrdiff_t x = 0; x < width; ++x) {
        const auto down = static_cast<Sample>(places[x] << (16 - place_bits));
        const auto seen =
            static_cast<Sample>(upper[x] - part_of(upper[x], down) + part_of(lower[x], down));
        out[x] = static_cast<Sample>(part_of(seen, reflected) + own);
    }
}

} // namespace bp::patterns::demo
