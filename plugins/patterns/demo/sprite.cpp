#include "patterns/demo/sprite.hpp"

#include "signal/colour.hpp"

namespace bp::patterns::demo {
namespace {

constexpr float whole_share = 65535;

struct Tap {
    std::ptrdiff_t offset;
    Sample share;
};

template <std::size_t Taps>
void lay_over(const Sample* values, const Sample* covers, std::array<Tap, Taps> taps,
              std::ptrdiff_t count, Sample* __restrict out) {
    for (std::ptrdiff_t x = 0; x < count; ++x) {
        Sample value = 0;
        Sample cover = 0;
#pragma GCC unroll 4
        for (const Tap& tap : taps) {
            value += part_of(values[x + tap.offset], tap.share);
            cover += part_of(covers[x + tap.offset], tap.share);
        }
        out[x] = static_cast<Sample>(out[x] - part_of(out[x], cover) + value);
    }
}

Tap tap(std::ptrdiff_t offset, float share) {
    return {offset, static_cast<Sample>(share * whole_share)};
}

} // namespace

std::array<float, 3> samples_of(Colour colour) {
    static const signal::Affine to_codes = signal::rgb_to_codes({});
    // The margin takes up rounding and dither.
    const auto legal = [&](float value) {
        return std::clamp(value, 0.01F * colour.cover, 0.99F * colour.cover);
    };
    std::array<float, 3> samples{};
    for (std::size_t plane = 0; plane < 3; ++plane) {
        const signal::Triple& gain = to_codes.gain[plane];
        const double code = (gain[0] * legal(colour.red)) + (gain[1] * legal(colour.green)) +
                            (gain[2] * legal(colour.blue)) +
                            (to_codes.offset[plane] * colour.cover);
        samples[plane] = static_cast<float>(code * (1 << fraction_bits));
    }
    return samples;
}

Sprite::Sprite(Bounds bounds, const std::function<Colour(Point)>& shader) : bounds_(bounds) {
    for (std::size_t plane = 0; plane < 3; ++plane) {
        Layer& layer = layers_[plane];
        layer.stride = (plane == 0 ? bounds.width : bounds.width / 2) + 2;
        layer.values.resize(std::size_t(layer.stride) * (bounds.height + 2));
        layer.covers.resize(layer.values.size());
    }
    std::vector<Colour> colours(bounds.width);
    for (int y = 0; y < bounds.height; ++y) {
        for (int x = 0; x < bounds.width; ++x) {
            colours[x] = shader({float(bounds.left + x), float(bounds.top + y)});
        }
        store_row(y, colours);
    }
}

void Sprite::store_row(int y, std::span<const Colour> colours) {
    const auto store = [&](Layer& layer, int x, float value, float cover) {
        const std::size_t at = (std::size_t(layer.stride) * (y + 1)) + x + 1;
        layer.values[at] = static_cast<Sample>(value);
        layer.covers[at] = static_cast<Sample>(std::min(cover, 1.0F) * whole_share);
    };
    for (int x = 0; x < bounds_.width; ++x) {
        store(layers_[0], x, samples_of(colours[x])[0], colours[x].cover);
    }
    for (int x = 0; x < bounds_.width; x += 2) {
        const Colour sides = mix(colours[std::max(x - 1, 0)], colours[x + 1], 0.5F);
        const Colour filtered = mix(colours[x], sides, 0.5F);
        const std::array samples = samples_of(filtered);
        store(layers_[1], x / 2, samples[1], filtered.cover);
        store(layers_[2], x / 2, samples[2], filtered.cover);
    }
}

void Sprite::draw(Point place, int plane, int y, std::span<Sample> row) const {
    const float top = place.y + static_cast<float>(bounds_.top);
    const int own_row = y - static_cast<int>(std::floor(top));
    if (own_row < 0 || own_row > bounds_.height) {
        return;
    }
    const Layer& layer = layers_[plane];
    const float left = (place.x + static_cast<float>(bounds_.left)) / (plane == 0 ? 1.0F : 2.0F);
    const auto origin = static_cast<std::ptrdiff_t>(std::floor(left));
    const std::ptrdiff_t first = std::max<std::ptrdiff_t>(origin, 0);
    const std::ptrdiff_t count = std::min(origin + layer.stride - 1, std::ssize(row)) - first;
    if (count <= 0) {
        return;
    }

    const std::ptrdiff_t start = ((own_row + 1) * layer.stride) + first - origin + 1;
    const auto lay = [&](auto... taps) {
        lay_over(&layer.values[start], &layer.covers[start], std::array{taps...}, count,
                 &row[first]);
    };
    const float right = left - std::floor(left);
    const float down = top - std::floor(top);
    if (down != 0) {
        lay(tap(0, (1 - right) * (1 - down)), tap(-1, right * (1 - down)),
            tap(-layer.stride, (1 - right) * down), tap(-layer.stride - 1, right * down));
    } else if (right != 0) {
        lay(tap(0, 1 - right), tap(-1, right));
    } else {
        lay(tap(0, 1));
    }
}

} // namespace bp::patterns::demo
