#include "scopes/signal/vectors.hpp"

#include <numbers>

namespace bp::scopes {
namespace {

/// A Gaussian, 3 dB down at 0.7 MHz, which does not overshoot.
analogue::Interpolator gaussian(double per_us) {
    constexpr double deviation_us = 0.19;
    return {static_cast<int>(7 * deviation_us * per_us), [=](double distance) {
                return std::exp(-0.5 * std::pow(distance / (deviation_us * per_us), 2));
            }};
}

} // namespace

VectorFinder::VectorFinder(const analogue::Input& input, analogue::Interval time, double step_us)
    : time_(time), step_us_(step_us),
      points_(static_cast<int>(std::lround(time.length() / step_us))),
      per_us_(input.samples_per_us()), low_pass_(gaussian(per_us_)),
      samples_(static_cast<int>(time.length() * per_us_) + (2 * low_pass_.reach()) + 2),
      oscillator_(2 * std::numbers::pi * input.system->subcarrier_mhz() / per_us_, samples_) {
    input.require_room_for_colour();
}

VectorFinder::Vectors VectorFinder::find(const analogue::Run& chroma, const analogue::Sync& sync,
                                         const analogue::Subcarrier& subcarrier, int line) const {
    const double from = sync[line].start + (time_.from * per_us_);
    const double first = std::floor(from) - low_pass_.reach();
    std::vector<float> samples(samples_);
    std::vector<float> sines(samples_);
    std::vector<float> cosines(samples_);
    chroma.read(std::llround(first), samples);
    oscillator_.run(subcarrier.phase_at(line, (first - sync[line].start) / per_us_), sines.data(),
                    cosines.data());
    for (int x = 0; x < samples_; ++x) {
        sines[x] *= 2 * samples[x];
        cosines[x] *= 2 * samples[x];
    }
    Vectors found{std::vector<float>(points_), std::vector<float>(points_)};
    low_pass_.run(sines.data(), from - first, step_us_ * per_us_, found.u);
    low_pass_.run(cosines.data(), from - first, step_us_ * per_us_, found.v);
    return found;
}

} // namespace bp::scopes
