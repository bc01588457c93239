// Peaks and phase of runs of sound.
#pragma once

#include <optional>
#include <span>
#include <vector>

namespace bp::signal {

/// A sample of this magnitude is at the end of the scale, at 16 bits or more.
inline constexpr float full_scale = 0.9999F;

float sample_peak(std::span<const float> samples);

/// From -1, out of phase, to 1, mono. Nothing if either side is too quiet to tell.
std::optional<double> correlation_of(std::span<const float> left, std::span<const float> right);

/// The peak of the wave between the samples, found at four times the rate (ITU-R BS.1770, annex 2).
class TruePeak {
public:
    static constexpr int taps = 32;

    /// Takes a channel's next samples. What lies among the last few counts towards the next call.
    float add(std::span<const float> samples);

private:
    std::vector<float> held_;
};

/// The largest magnitude of `count` outputs of a filter of TruePeak::taps weights.
using PeakKernel = float (*)(const float* samples, const float* weights, int count);
/// The fastest that this processor runs, and the plain loop that defines its result.
PeakKernel peak_kernel();
float reference_peak_kernel(const float* samples, const float* weights, int count);

} // namespace bp::signal
