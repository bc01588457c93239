// Ways of measuring that the tests of several lessons share.
#pragma once

#include "support/chain.hpp"

#include <algorithm>
#include <complex>
#include <numbers>
#include <numeric>

namespace bp::test {

using Values = std::vector<double>;

/// Of a picture with more than 8 bits.
inline Values row_of(const Frame& picture, int plane, int row, int first, int end) {
    const auto codes = picture.plane<std::uint16_t>(plane).row(row);
    return {codes.begin() + first, codes.begin() + end};
}

inline double average_of(const Values& values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

inline double deviation_of(const Values& values) {
    const double mean = average_of(values);
    double sum = 0;
    for (const double value : values) {
        sum += (value - mean) * (value - mean);
    }
    return std::sqrt(sum / static_cast<double>(values.size()));
}

inline double amplitude_in(const Values& values, double cycles_a_sample) {
    const double mean = average_of(values);
    const auto count = static_cast<double>(values.size());
    std::complex<double> sum;
    for (int at = 0; at < count; ++at) {
        sum += (values[at] - mean) * (1 - std::cos(2 * std::numbers::pi * at / count)) *
               std::polar(2 / count, 2 * std::numbers::pi * cycles_a_sample * at);
    }
    return std::abs(sum);
}

/// The frequency of the largest sine between two others.
inline double strongest_mhz(const Values& values, double per_us, double low, double high) {
    std::pair<double, double> best;
    for (int step = 0; step <= 400; ++step) {
        const double mhz = std::lerp(low, high, step / 400.0);
        best = std::max(best, {amplitude_in(values, mhz / per_us), mhz});
    }
    return best.second;
}

/// U + jV of a 10-bit 4:2:2 picture, as parts of white: the mean along a row between two luma
/// samples.
inline std::complex<double> chroma_along(const Frame& picture, int row, int first, int end) {
    const auto level = [&](int plane) {
        return (average_of(row_of(picture, plane, row, first / 2, end / 2)) - 512) / 896;
    };
    return {0.493 * 1.772 * level(1), 0.877 * 1.402 * level(2)};
}

} // namespace bp::test
