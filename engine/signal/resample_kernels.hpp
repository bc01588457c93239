// The three passes of resampling, a row at a time: down, across, and the mix into output codes.
//
// Between passes a row is held as *work samples*: signed, 0 at the middle code, and with room for
// twice the range of the codes, so that nothing clips on the way. All arithmetic is in integers,
// so the vector kernels give the same bits as the reference on every processor.
#pragma once

#include "signal/filter.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <span>

namespace bp::signal {

/// `bits` of a work sample span the codes; a gain of 1 in a mix is 1 << gain_bits.
struct Precision {
    int bits;
    int gain_bits;
};
/// Work samples of std::int16_t, which have vector kernels, serve codes of up to 12 bits.
inline constexpr int deepest_narrow_code = 12;
inline constexpr Precision narrow_precision{15, 13};
/// Work samples of std::int32_t.
inline constexpr Precision wide_precision{20, 24};

/// Vector kernels run on to a multiple of this many samples. The rows of frames allow for that.
inline constexpr int column_block = 32;

/// result = (sum + bias) >> shift
struct Scaling {
    std::int64_t bias = 0;
    int shift = 0;

    [[nodiscard]] constexpr std::int64_t operator()(std::int64_t sum) const {
        return (sum + bias) >> shift;
    }
};

/// From codes times a filter's weights to work samples.
constexpr Scaling code_scaling(int depth, Precision precision) {
    const int shift = Filter::weight_bits + depth - precision.bits;
    const std::int64_t middle = std::int64_t{1} << (Filter::weight_bits + depth - 1);
    return {(1 << (shift - 1)) - middle, shift};
}
/// From work samples times a filter's weights to work samples.
inline constexpr Scaling work_scaling{1 << (Filter::weight_bits - 1), Filter::weight_bits};

/// One output plane as a weighted sum of three rows of work samples.
struct Mix {
    std::array<std::int32_t, 3> gains{};
    Scaling scaling;
    int lowest = 0;
    int highest = 0;
};

template <typename Work> using MixRows = std::array<const Work*, 3>;

namespace reference {

template <typename Work> Work saturated(std::int64_t value) {
    using Limits = std::numeric_limits<Work>;
    return static_cast<Work>(std::clamp<std::int64_t>(value, Limits::min(), Limits::max()));
}

/// The weighted sum of `rows`, one for each tap.
template <typename Code, typename Work>
void filter_down(std::span<const Code* const> rows, const std::int16_t* weights, Scaling scaling,
                 std::span<Work> result) {
    for (std::size_t x = 0; x < result.size(); ++x) {
        std::int64_t sum = 0;
        for (std::size_t tap = 0; tap < rows.size(); ++tap) {
            sum += std::int64_t{weights[tap]} * static_cast<Work>(rows[tap][x]);
        }
        result[x] = saturated<Work>(scaling(sum));
    }
}

/// `row` must be readable wherever the filter's padded taps reach.
template <typename Work> void filter_across(const Work* row, const Filter& filter, Work* result) {
    for (int x = 0; x < filter.count; ++x) {
        const std::int16_t* weights = filter.weights_of(x);
        const Work* samples = row + filter.starts[x];
        std::int64_t sum = 0;
        for (int tap = 0; tap < filter.taps; ++tap) {
            sum += std::int64_t{weights[tap]} * samples[tap];
        }
        result[x] = saturated<Work>(work_scaling(sum));
    }
}

template <typename Work, typename Code>
void mix_rows(const MixRows<Work>& rows, const Mix& mix, std::span<Code> result) {
    for (std::size_t x = 0; x < result.size(); ++x) {
        std::int64_t sum = 0;
        for (std::size_t plane = 0; plane < rows.size(); ++plane) {
            sum += std::int64_t{mix.gains[plane]} * rows[plane][x];
        }
        const auto code = std::clamp<std::int64_t>(mix.scaling(sum), mix.lowest, mix.highest);
        result[x] = static_cast<Code>(code);
    }
}

} // namespace reference

/// The same for narrow work samples, with the best instructions that the processor has.
namespace simd {

void filter_down(std::span<const std::uint8_t* const> rows, const std::int16_t* weights,
                 Scaling scaling, std::span<std::int16_t> result);
void filter_down(std::span<const std::uint16_t* const> rows, const std::int16_t* weights,
                 Scaling scaling, std::span<std::int16_t> result);
void filter_across(const std::int16_t* row, const Filter& filter, std::int16_t* result);
void mix_rows(const MixRows<std::int16_t>& rows, const Mix& mix, std::span<std::uint8_t> result);
void mix_rows(const MixRows<std::int16_t>& rows, const Mix& mix, std::span<std::uint16_t> result);

} // namespace simd

} // namespace bp::signal
