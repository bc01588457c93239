#include "analogue/filters.hpp"

#include "signal/filter.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace bp::analogue {
namespace {

using std::numbers::pi;

std::int64_t fixed_point(double samples) {
    return std::llround(std::ldexp(samples, 32));
}

} // namespace

void Row::extend() {
    std::fill_n(samples_.begin(), margin_, data()[0]);
    std::fill_n(samples_.rbegin(), margin_, data()[size() - 1]);
}

double roll_off(double value, double pass, double stop) {
    return (1 + std::cos(pi * std::clamp((value - pass) / (stop - pass), 0.0, 1.0))) / 2;
}

Fir::Fir(const Response& response, double samples_per_us, double reach_us) {
    const int reach = static_cast<int>(std::ceil(reach_us * samples_per_us));
    const int points = 4 * (reach + 1);
    std::vector<double> sums((2 * reach) + 1);
    for (int point = 0; point < points; ++point) {
        const double cycles = (point + 0.5) / (2 * points);
        // The first tap meets the oldest sample.
        std::complex<double> term =
            response(cycles * samples_per_us) * std::polar(1.0, 2 * pi * cycles * reach);
        const std::complex<double> turn = std::polar(1.0, -2 * pi * cycles);
        for (double& sum : sums) {
            sum += term.real() / points;
            term *= turn;
        }
    }
    std::vector<double> window;
    for (int tap = -reach; tap <= reach; ++tap) {
        window.push_back(roll_off(std::abs(tap), 0.7 * reach, reach + 1));
    }
    // Luma is far stronger at 0 Hz than anywhere else, so there the gain is made exact.
    const double error =
        response(0).real() - std::inner_product(sums.begin(), sums.end(), window.begin(), 0.0);
    const double correction = error / std::reduce(window.begin(), window.end());
    for (std::size_t tap = 0; tap < sums.size(); ++tap) {
        taps_.push_back(static_cast<float>((sums[tap] + correction) * window[tap]));
    }
}

std::complex<double> Fir::response(double cycles) const {
    std::complex<double> sum;
    std::complex<double> phase = std::polar(1.0, -2 * pi * cycles * reach());
    const std::complex<double> turn = std::polar(1.0, 2 * pi * cycles);
    for (const double tap : taps_) {
        sum += tap * phase;
        phase *= turn;
    }
    return sum;
}

void Fir::scale(double gain) {
    for (float& tap : taps_) {
        tap *= static_cast<float>(gain);
    }
}

void Fir::run(const float* in, std::span<float> out) const {
    kernels_.convolve(in - reach(), taps_.data(), static_cast<int>(taps_.size()),
                      static_cast<int>(out.size()), out.data());
}

Fir band_pass(double centre_mhz, double flat_mhz, double stop_mhz, double samples_per_us) {
    Fir filter([=](double mhz) { return roll_off(std::abs(mhz - centre_mhz), flat_mhz, stop_mhz); },
               samples_per_us, 1.4 / (stop_mhz - flat_mhz));
    filter.scale(1 / std::abs(filter.response(centre_mhz / samples_per_us)));
    return filter;
}

Interpolator::Interpolator(int taps, const std::function<double(double)>& impulse)
    : taps_(signal::round_up(taps, 8)),
      weights_(static_cast<std::size_t>(taps_) * (Polyphase::phases + 1)) {
    for (int phase = 0; 2 * phase <= Polyphase::phases; ++phase) {
        const std::span weights = std::span(weights_).subspan(phase * taps_, taps_);
        const double centre = (taps_ / 2.0) - 1 + (1.0 * phase / Polyphase::phases);
        for (int tap = 0; tap < taps_; ++tap) {
            weights[tap] = static_cast<float>(impulse(tap - centre));
        }
        const float sum = std::reduce(weights.begin(), weights.end());
        std::ranges::transform(weights, weights.begin(),
                               [sum](float weight) { return weight / sum; });
        if (2 * phase < Polyphase::phases) {
            std::ranges::copy(weights, weights_.rbegin() + (phase * taps_));
        }
    }
}

Interpolator Interpolator::sinc(int taps, double cutoff) {
    constexpr double beta = 6; // Side lobes near -63 dB.
    const double reach = signal::round_up(taps, 8) * cutoff;
    return {taps, [=](double distance) {
                return signal::kaiser_sinc(2 * cutoff * distance, reach, beta);
            }};
}

Interpolator Interpolator::linear() {
    return {2, [](double distance) { return std::max(1 - std::abs(distance), 0.0); }};
}

void Interpolator::run(const float* in, double first, double step, std::span<float> out) const {
    kernels_.interpolate(in - ((taps_ / 2) - 1), {weights_.data(), taps_},
                         {fixed_point(first), fixed_point(step)}, static_cast<int>(out.size()),
                         out.data());
}

Oscillator::Oscillator(double radians_per_sample, int samples) {
    const std::complex<double> turn = std::polar(1.0, radians_per_sample);
    for (std::complex<double> phase = 1; std::ssize(sines_) < samples; phase *= turn) {
        sines_.push_back(static_cast<float>(phase.imag()));
        cosines_.push_back(static_cast<float>(phase.real()));
    }
}

void Oscillator::run(double phase, float* sines, float* cosines) const {
    const auto sine = static_cast<float>(std::sin(phase));
    const auto cosine = static_cast<float>(std::cos(phase));
    for (std::size_t x = 0; x < sines_.size(); ++x) {
        const float own_sine = sines_[x];
        const float own_cosine = cosines_[x];
        sines[x] = (own_sine * cosine) + (own_cosine * sine);
        cosines[x] = (own_cosine * cosine) - (own_sine * sine);
    }
}

} // namespace bp::analogue
