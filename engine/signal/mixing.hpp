// Matrices and curves in the form in which kernels apply them. mixing-inl.hpp does the same to
// vectors, with the same results.
#pragma once

#include "signal/colour.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace bp::signal {

/// Three gains and an offset for each of three results.
using ColourMix = std::array<std::array<float, 4>, 3>;

inline ColourMix mix_of(const Affine& affine, const Triple& input_gains = {1, 1, 1}) {
    ColourMix mix{};
    for (std::size_t row = 0; row < 3; ++row) {
        for (std::size_t column = 0; column < 3; ++column) {
            mix[row][column] = static_cast<float>(affine.gain[row][column] * input_gains[column]);
        }
        mix[row][3] = static_cast<float>(affine.offset[row]);
    }
    return mix;
}

inline std::array<float, 3> mixed(const ColourMix& mix, const std::array<float, 3>& sample) {
    std::array<float, 3> result{};
    std::ranges::transform(mix, result.begin(), [&](const std::array<float, 4>& row) {
        return ((row[0] * sample[0]) + (row[1] * sample[1])) + ((row[2] * sample[2]) + row[3]);
    });
    return result;
}

/// A curve from 0 to `Reach`, which is read between its entries and is level beyond them.
template <int Reach> struct CurveTable {
    static constexpr int steps = 4096;
    static constexpr float steps_per_unit = float{steps} / Reach;

    template <typename Function> static CurveTable of(const Function& curve) {
        // With an entry to spare, so that the last can be read as any other.
        CurveTable table{std::vector<float>(steps + 2)};
        for (int step = 0; step < std::ssize(table.entries); ++step) {
            table.entries[step] = static_cast<float>(curve(double{Reach} * step / steps));
        }
        return table;
    }

    /// The result takes the sign of `sign`, which mirrors the curve below black.
    [[nodiscard]] float at(float size, float sign) const {
        const float place = std::min(size, float{Reach}) * steps_per_unit;
        const auto index = static_cast<int>(place);
        const float part = place - static_cast<float>(index);
        return std::copysign(entries[index] + (part * (entries[index + 1] - entries[index])), sign);
    }

    std::vector<float> entries;
};

} // namespace bp::signal
