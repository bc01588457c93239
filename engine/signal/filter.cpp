#include "signal/filter.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

namespace bp::signal {
namespace {

constexpr int unit_weight = 1 << Filter::weight_bits;
constexpr int phase_bits = 12;
constexpr int phases = 1 << phase_bits;

/// The modified Bessel function of order zero, by its power series.
double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > sum * 1e-17; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

template <int Radius> double scaling_impulse(double x) {
    constexpr double beta = 4.5; // Side lobes near -50 dB.
    return kaiser_sinc(x, Radius, beta);
}

/// The window is a minimax fit to the template of BT.601, and uses half of its tolerance. No
/// Kaiser window of this length leaves a margin, and a longer one would be slower.
double template_sinc(double x) {
    const double u = x * x / (8 * 8);
    return u >= 1 ? 0 : sinc(x) * (1 + (u * (-2.056 + (u * (1.691 - (u * 0.620))))));
}

/// Every phase has the same gain, which makes the 2:1 filter exactly skew-symmetric.
double template_impulse(double x) {
    double gain = 0;
    for (int tap = -8; tap < 8; ++tap) {
        gain += template_sinc(x - std::floor(x) + tap);
    }
    return template_sinc(x) / gain;
}

/// The impulse response as a table, because a zoom needs new filters for every field.
class Impulse {
public:
    Impulse(int radius, double (*response)(double)) : values_((radius * steps) + 1) {
        for (std::size_t i = 0; i < values_.size(); ++i) {
            values_[i] = response(static_cast<double>(i) / steps);
        }
    }

    double operator()(double x) const {
        const double place = std::abs(x) * steps;
        const auto below = static_cast<std::size_t>(place);
        if (below + 1 >= values_.size()) {
            return 0;
        }
        const double fraction = place - static_cast<double>(below);
        return values_[below] + (fraction * (values_[below + 1] - values_[below]));
    }

private:
    static constexpr int steps = 512;
    std::vector<double> values_;
};

const Impulse& impulse_with(Lobes lobes) {
    if (lobes == Lobes::eight) {
        static const Impulse eight(8, template_impulse);
        return eight;
    }
    static const Impulse four(4, scaling_impulse<4>);
    static const Impulse five(5, scaling_impulse<5>);
    return lobes == Lobes::four ? four : five;
}

/// Rounds the running sum rather than each weight, so that the gain is exactly 1.
void quantise(std::span<const double> exact, std::int16_t* weights) {
    const double scale = unit_weight / std::accumulate(exact.begin(), exact.end(), 0.0);
    double sum = 0;
    int given = 0;
    for (std::size_t tap = 0; tap < exact.size(); ++tap) {
        sum += exact[tap];
        const auto due = static_cast<int>(std::floor((sum * scale) + 0.5));
        weights[tap] = static_cast<std::int16_t>(due - given);
        given = due;
    }
}

/// Where each output lies, in phases.
std::vector<std::int64_t> places_of(const SamplePoints& sampling) {
    std::vector<std::int64_t> places(round_up(sampling.count, Filter::output_block));
    for (int i = 0; i < std::ssize(places); ++i) {
        const double place = sampling.first + (sampling.step * std::min(i, sampling.count - 1));
        places[i] = std::llround(place * phases);
    }
    return places;
}

} // namespace

double sinc(double x) {
    const double angle = std::numbers::pi * x;
    return x == 0 ? 1 : std::sin(angle) / angle;
}

double kaiser_sinc(double x, double radius, double beta) {
    if (std::abs(x) >= radius) {
        return 0;
    }
    return sinc(x) * bessel_i0(beta * std::sqrt(1 - (x * x / (radius * radius)))) / bessel_i0(beta);
}

Filter design_filter(const SamplePoints& sampling, Lobes lobes) {
    constexpr double slack = 1e-9; // Keeps rounding errors in the stretch from adding taps.
    const std::vector<std::int64_t> places = places_of(sampling);
    const auto is_whole = [](std::int64_t place) { return place % phases == 0; };
    const bool copies = sampling.stretch < 1 + slack && std::ranges::all_of(places, is_whole);
    const double radius = static_cast<int>(lobes) * sampling.stretch;
    const int taps_before = copies ? 0 : static_cast<int>(std::ceil(radius - slack)) - 1;

    Filter filter{.count = sampling.count, .taps = copies ? 1 : 2 * (taps_before + 1)};
    filter.padded_taps = round_up(filter.taps, Filter::tap_block);

    const Impulse& impulse = impulse_with(lobes);
    std::vector<std::int32_t> offset_of_phase(phases, -1);
    std::vector<double> exact(filter.taps);
    for (const std::int64_t place : places) {
        const auto phase = static_cast<int>(place & (phases - 1));
        std::int32_t& offset = offset_of_phase[phase];
        if (offset < 0) {
            const double centre = taps_before + (static_cast<double>(phase) / phases);
            for (int tap = 0; tap < filter.taps; ++tap) {
                exact[tap] = impulse((tap - centre) / sampling.stretch);
            }
            offset = static_cast<std::int32_t>(filter.weights.size());
            filter.weights.resize(offset + filter.padded_taps);
            quantise(exact, &filter.weights[offset]);
        }
        filter.starts.push_back(static_cast<std::int32_t>(place >> phase_bits) - taps_before);
        filter.offsets.push_back(offset);
    }
    return filter;
}

} // namespace bp::signal
