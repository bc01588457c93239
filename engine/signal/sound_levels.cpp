#include "signal/sound_levels.hpp"

#include "signal/filter.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "signal/sound_levels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::signal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

float filtered_peak(const float* samples, const float* weights, int count) {
    const hn::ScalableTag<float> floats;
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    auto peak = hn::Zero(floats);
    int done = 0;
    // Two sums at a time, as each addition waits for the last.
    for (; done + (2 * lanes) <= count; done += 2 * lanes) {
        auto first = hn::Zero(floats);
        auto second = hn::Zero(floats);
        for (int tap = 0; tap < TruePeak::taps; ++tap) {
            const auto weight = hn::Set(floats, weights[tap]);
            const float* at = samples + done + tap;
            first = hn::Add(first, hn::Mul(weight, hn::LoadU(floats, at)));
            second = hn::Add(second, hn::Mul(weight, hn::LoadU(floats, at + lanes)));
        }
        peak = hn::Max(peak, hn::Max(hn::Abs(first), hn::Abs(second)));
    }
    return std::max(hn::GetLane(hn::MaxOfLanes(floats, peak)),
                    reference_peak_kernel(samples + done, weights, count - done));
}

} // namespace bp::signal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::signal {
namespace {

using Weights = std::array<float, TruePeak::taps>;

/// For the three places between the two middle samples.
std::array<Weights, 3> interpolators() {
    constexpr double radius = TruePeak::taps / 2.0;
    constexpr double beta = 9;
    std::array<Weights, 3> phases{};
    for (int phase = 0; phase < std::ssize(phases); ++phase) {
        for (int tap = 0; tap < TruePeak::taps; ++tap) {
            const double distance = tap - (radius - 1) - ((phase + 1) / 4.0);
            phases[phase][tap] = static_cast<float>(kaiser_sinc(distance, radius, beta));
        }
    }
    return phases;
}

} // namespace

HWY_EXPORT(filtered_peak);

PeakKernel peak_kernel() {
    return [](const float* samples, const float* weights, int count) {
        return HWY_DYNAMIC_DISPATCH(filtered_peak)(samples, weights, count);
    };
}

float reference_peak_kernel(const float* samples, const float* weights, int count) {
    float peak = 0;
    for (int at = 0; at < count; ++at) {
        float sum = 0;
        for (int tap = 0; tap < TruePeak::taps; ++tap) {
            sum += weights[tap] * samples[at + tap];
        }
        peak = std::max(peak, std::abs(sum));
    }
    return peak;
}

float sample_peak(std::span<const float> samples) {
    float peak = 0;
    for (const float sample : samples) {
        peak = std::max(peak, std::abs(sample));
    }
    return peak;
}

std::optional<double> correlation_of(std::span<const float> left, std::span<const float> right) {
    double product = 0;
    double left_energy = 0;
    double right_energy = 0;
    for (std::size_t at = 0; at < left.size(); ++at) {
        product += double{left[at]} * right[at];
        left_energy += double{left[at]} * left[at];
        right_energy += double{right[at]} * right[at];
    }
    constexpr double quietest_power = 1e-6; // -60 dB
    const double least = quietest_power * static_cast<double>(left.size());
    const bool is_heard = left_energy > least && right_energy > least && std::isfinite(product);
    return is_heard ? std::optional(product / std::sqrt(left_energy * right_energy)) : std::nullopt;
}

float TruePeak::add(std::span<const float> samples) {
    static const std::array<Weights, 3> phases = interpolators();
    float peak = sample_peak(samples);
    held_.insert(held_.end(), samples.begin(), samples.end());
    const int count = static_cast<int>(held_.size()) - (taps - 1);
    if (count <= 0) {
        return peak;
    }
    for (const Weights& weights : phases) {
        peak = std::max(peak, peak_kernel()(held_.data(), weights.data(), count));
    }
    held_.erase(held_.begin(), held_.begin() + count);
    return peak;
}

} // namespace bp::signal
#endif
