// Rows of samples, and the filters and oscillators that work along them.
#pragma once

#include "analogue/kernels.hpp"

#include <complex>
#include <functional>
#include <span>
#include <vector>

namespace bp::analogue {

/// Samples with room on both sides, which filters may read. They start as zeros.
class Row {
public:
    explicit Row(int size, int margin = 96) : margin_(margin), samples_(size + (2 * margin)) {}

    [[nodiscard]] int size() const { return static_cast<int>(samples_.size()) - (2 * margin_); }
    [[nodiscard]] int margin() const { return margin_; }
    [[nodiscard]] float* data() { return samples_.data() + margin_; }
    [[nodiscard]] const float* data() const { return samples_.data() + margin_; }
    float& operator[](std::ptrdiff_t index) { return data()[index]; }
    float operator[](std::ptrdiff_t index) const { return data()[index]; }
    [[nodiscard]] std::span<float> inner() { return {data(), static_cast<std::size_t>(size())}; }
    [[nodiscard]] std::span<float> with_margins() { return samples_; }

    /// Repeats the outer samples in the margins.
    void extend();

private:
    int margin_;
    std::vector<float> samples_;
};

/// A raised cosine from 1 at `pass` to 0 at `stop`, which may lie on either side of it.
double roll_off(double value, double pass, double stop);

class Fir {
public:
    /// Of a frequency in MHz.
    using Response = std::function<std::complex<double>(double)>;

    /// The response must be smooth enough for an impulse to die away within `reach_us`.
    Fir(const Response& response, double samples_per_us, double reach_us);

    [[nodiscard]] int reach() const { return static_cast<int>(taps_.size() / 2); }
    /// What it does in fact, at so many cycles a sample.
    [[nodiscard]] std::complex<double> response(double cycles) const;
    void scale(double gain);
    /// It reads reach() samples beyond both ends.
    void run(const float* in, std::span<float> out) const;

private:
    std::vector<float> taps_;
    Kernels kernels_ = kernels();
};

/// Flat within `flat_mhz` of the centre, and nothing beyond `stop_mhz` from it.
Fir band_pass(double centre_mhz, double flat_mhz, double stop_mhz, double samples_per_us);

/// Finds the signal between its samples. Its gain for a steady level is 1.
class Interpolator {
public:
    /// `impulse` takes a distance in samples. Taps are rounded up to a multiple of 8.
    Interpolator(int taps, const std::function<double(double)>& impulse);
    /// 6 dB down at `cutoff` cycles a sample.
    static Interpolator sinc(int taps, double cutoff = 0.5);
    /// Straight lines between the samples.
    static Interpolator linear();

    [[nodiscard]] int reach() const { return (taps_ / 2) + 1; }
    /// out[i] is the signal at first + i x step. It reads reach() samples beyond those places.
    void run(const float* in, double first, double step, std::span<float> out) const;

private:
    int taps_;
    std::vector<float> weights_;
    Kernels kernels_ = kernels();
};

/// A subcarrier along a line.
class Oscillator {
public:
    Oscillator(double radians_per_sample, int samples);

    /// The sine and the cosine, from a phase at sample 0.
    void run(double phase, float* sines, float* cosines) const;

private:
    std::vector<float> sines_;
    std::vector<float> cosines_;
};

} // namespace bp::analogue
