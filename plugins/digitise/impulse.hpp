// Responses to an impulse, in continuous time, and their use between two sampling rates.
#pragma once

#include "digitise/kernels.hpp"

#include <span>
#include <vector>

namespace bp::digitise {

/// It is symmetrical, and has an area of 1. Time is in any unit.
class Impulse {
public:
    /// Lobes of a sinc on each side.
    enum class Lobes : std::uint8_t { sixteen = 16, twenty_four = 24, forty_eight = 48 };

    /// Such a low-pass goes from within 0.04% of 1 to within 0.04% of 0 over this share of its
    /// cutoff on each side.
    static constexpr double transition(Lobes lobes) { return 2.25 / static_cast<int>(lobes); }

    /// 6 dB down at `cutoff` cycles a unit.
    static Impulse low_pass(double cutoff, Lobes lobes);

    /// The same after a moving mean of that width.
    [[nodiscard]] Impulse averaged(double width) const;

    [[nodiscard]] double at(double time) const;
    [[nodiscard]] double reach() const { return spacing_ * static_cast<double>(half_.size()); }
    /// Straight lines between points so far apart follow it to 0.01%.
    [[nodiscard]] double spacing() const { return spacing_; }

private:
    Impulse(double spacing, std::vector<double> half) : spacing_(spacing), half_(std::move(half)) {}

    double spacing_;
    /// From time 0 on.
    std::vector<double> half_;
};

/// Finds the signal at any place, from samples that each give rise to one impulse.
class ImpulseTrain {
public:
    /// The samples are `period` apart in the impulse's time. A steady level is kept exactly.
    ImpulseTrain(const Impulse& impulse, double period);
    /// The impulse is multiplied by `gain` instead.
    ImpulseTrain(const Impulse& impulse, double period, double gain);

    [[nodiscard]] int reach() const { return (taps_ / 2) + 1; }

    /// out[i] is the signal at first + i x step. It reads reach() samples beyond those places.
    void run(const float* in, double first, double step, std::span<float> out) const;

private:
    int taps_;
    int phases_;
    std::vector<float> weights_;
    Kernels kernels_ = kernels();
};

} // namespace bp::digitise
