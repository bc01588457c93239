#include "digitise/impulse.hpp"

#include "signal/filter.hpp"

#include <numeric>

namespace bp::digitise {
namespace {

constexpr int points_in_lobe = 128;

std::vector<double> windowed_sinc(int lobes) {
    constexpr double beta = 7; // Side lobes near -72 dB.
    std::vector<double> half(static_cast<std::size_t>(lobes) * points_in_lobe);
    for (std::size_t point = 0; point < half.size(); ++point) {
        half[point] = signal::kaiser_sinc(static_cast<double>(point) / points_in_lobe, lobes, beta);
    }
    return half;
}

/// Between the points of a table. After its end it is `beyond`.
double between(const std::vector<double>& table, double place, double beyond) {
    const auto point = static_cast<std::size_t>(place);
    if (point + 1 >= table.size()) {
        return beyond;
    }
    const double share = place - static_cast<double>(point);
    return table[point] + (share * (table[point + 1] - table[point]));
}

} // namespace

Impulse Impulse::low_pass(double cutoff, Lobes lobes) {
    static const std::array sincs{windowed_sinc(16), windowed_sinc(24), windowed_sinc(48)};
    std::vector<double> half = sincs.at(static_cast<std::size_t>(lobes) / 24);
    for (double& value : half) {
        value *= 2 * cutoff;
    }
    return {1 / (2 * cutoff * points_in_lobe), std::move(half)};
}

Impulse Impulse::averaged(double width) const {
    const double points = width / spacing_;
    if (points < 1) {
        return *this;
    }
    std::vector<double> areas(half_.size());
    for (std::size_t point = 1; point < areas.size(); ++point) {
        areas[point] = areas[point - 1] + ((half_[point - 1] + half_[point]) / 2);
    }
    const auto area_to = [&](double place) {
        const double area = between(areas, std::abs(place), areas.back());
        return place < 0 ? -area : area;
    };
    std::vector<double> half(half_.size() + static_cast<std::size_t>(points / 2) + 1);
    for (std::size_t point = 0; point < half.size(); ++point) {
        const auto middle = static_cast<double>(point);
        half[point] = (area_to(middle + (points / 2)) - area_to(middle - (points / 2))) / points;
    }
    return {spacing_, std::move(half)};
}

double Impulse::at(double time) const {
    return between(half_, std::abs(time) / spacing_, 0);
}

ImpulseTrain::ImpulseTrain(const Impulse& impulse, double period, double gain)
    : taps_(signal::round_up(2 * static_cast<int>(std::ceil(impulse.reach() / period)), tap_block)),
      phases_(static_cast<int>(std::ceil(period / impulse.spacing()))) {
    weights_.reserve(static_cast<std::size_t>(taps_) * (phases_ + 1));
    for (int phase = 0; phase <= phases_; ++phase) {
        const double centre = (taps_ / 2.0) - 1 + (1.0 * phase / phases_);
        for (int tap = 0; tap < taps_; ++tap) {
            weights_.push_back(static_cast<float>(gain * impulse.at((tap - centre) * period)));
        }
    }
}

ImpulseTrain::ImpulseTrain(const Impulse& impulse, double period)
    : ImpulseTrain(impulse, period, period) {
    for (std::span rest = weights_; !rest.empty(); rest = rest.subspan(taps_)) {
        const std::span weights = rest.first(taps_);
        const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
        for (float& weight : weights) {
            weight = static_cast<float>(weight / sum);
        }
    }
}

void ImpulseTrain::run(const float* in, double first, double step, std::span<float> out) const {
    const Walk walk{std::llround(std::ldexp(first, 32)), std::llround(std::ldexp(step, 32))};
    kernels_.resample(in - ((taps_ / 2) - 1), {weights_.data(), taps_, phases_}, walk,
                      static_cast<int>(out.size()), out.data());
}

} // namespace bp::digitise
