#include "analogue/burst.hpp"

#include "analogue/smoothing.hpp"

#include <numbers>
#include <numeric>

namespace bp::analogue {
namespace {

using std::numbers::pi;

/// Each field has a lock of its own, since a capture may have lost those between.
class FieldLock {
public:
    FieldLock(const Run& chroma, const Sync& sync, const System& system, int field)
        : system_(system), field_(field), lines_(colour_lines(*system.scanning, field)) {
        std::vector<double> ripples;
        for (int line = lines_.first; line <= lines_.last; ++line) {
            const double start = sync[line].start;
            const double mhz = system.subcarrier_mhz();
            const Phasor burst = chroma.phasor(start, burst_time, mhz);
            bursts_.push_back(burst * std::polar(1.0, -system.phase_at(0, line)));
            if (line % 4 == 0) {
                ripples.push_back(chroma.phasor(start, quiet_time, mhz).real());
            }
        }
        noise_ = variance_of(ripples);
        undo_the_swing();
        if (is_in_tune(chroma, sync)) {
            measure_drift();
        }
    }

    /// How far the subcarrier gains on its nominal phase in a line.
    [[nodiscard]] double drift() const { return drift_; }
    [[nodiscard]] double millivolts() const { return 2 * amplitude_; }

    void write_to(Subcarrier& subcarrier) const {
        const std::vector<double> phases = steady_phases();
        const Scanning& scanning = *system_.scanning;
        for (int line = 1; line <= scanning.lines; ++line) {
            if (scanning.field_of(line) == field_) {
                const int index = line - lines_.first;
                const double turns = index - (burst_time.middle() / scanning.line_us());
                const double own =
                    phases[std::clamp(index, 0, lines_.count() - 1)] + (drift_ * turns);
                subcarrier.lines[line - 1] = {system_.phase_at(0, line) + own, v_sign(line)};
            }
        }
    }

private:
    [[nodiscard]] int v_sign(int line) const { return system_.v_sign(parity_, line); }

    /// A burst is so short that one of another frequency shows at this one too, but less.
    [[nodiscard]] bool is_in_tune(const Run& chroma, const Sync& sync) const {
        constexpr double aside_mhz = 0.7;
        std::array<double, 3> powers{};
        for (int line = lines_.first; line <= lines_.last; line += 8) {
            for (int side = 0; side < 3; ++side) {
                const double mhz = system_.subcarrier_mhz() + ((side - 1) * aside_mhz);
                powers.at(side) += std::norm(chroma.phasor(sync[line].start, burst_time, mhz));
            }
        }
        return powers[1] > std::max(powers[0], powers[2]);
    }

    void undo_the_swing() {
        double swing = 0;
        for (int index = 0; index + 1 < lines_.count(); ++index) {
            swing += (bursts_[index + 1] * std::conj(bursts_[index])).imag() *
                     v_sign(lines_.first + index);
        }
        parity_ = swing < 0 ? 1 : 0;
        const Phasor direction = system_.burst_direction();
        for (int index = 0; index < lines_.count(); ++index) {
            bursts_[index] *= v_sign(lines_.first + index) > 0 ? std::conj(direction) : direction;
        }
    }

    /// Noise does not add to the product of different lines. A part of the field counts only if
    /// that product has most of its power, which a carrier of another system has not.
    void measure_drift() {
        constexpr int parts = 6;
        const int length = (lines_.count() - 1) / parts;
        std::vector<Phasor> steady;
        for (int first = 0; first < parts * length; first += length) {
            Phasor product;
            double power = 0;
            for (int index = first; index < first + length; ++index) {
                product +=
                    bursts_[index + 1] * std::conj(bursts_[index]) / static_cast<double>(length);
                power += std::norm(bursts_[index]) / length;
            }
            if (std::abs(product) >
                std::max((power - (2 * noise_)) / 2, 6 * noise_ / std::sqrt(length))) {
                steady.push_back(product);
            }
        }
        if (steady.size() < 2) {
            return;
        }
        // A part in which the bursts stop would lower the mean.
        const double largest =
            std::abs(std::ranges::max(steady, {}, [](Phasor each) { return std::abs(each); }));
        const double least = (0.9 * largest) - (6 * std::sqrt(largest * noise_ / length));
        std::erase_if(steady, [least](Phasor each) { return std::abs(each) < least; });
        const Phasor mean =
            std::reduce(steady.begin(), steady.end()) / static_cast<double>(steady.size());
        drift_ = std::arg(mean);
        amplitude_ = std::sqrt(std::abs(mean));
    }

    [[nodiscard]] std::vector<double> steady_phases() const {
        Readings readings(lines_.count());
        Phasor flywheel;
        double flywheel_phase = 0;
        const double power = amplitude_ * amplitude_;
        for (int index = 0; index < lines_.count(); ++index) {
            const Phasor burst = bursts_[index] * std::polar(1.0, -drift_ * index);
            flywheel = (0.8 * flywheel) + burst;
            flywheel_phase += std::remainder(std::arg(flywheel) - flywheel_phase, 2 * pi);
            if (std::norm(burst) > power / 4) {
                readings[index] = flywheel_phase + std::arg(burst * std::conj(flywheel));
            }
        }
        // PAL leaves a swing that is not quite 90 degrees to its delay line.
        for (int index = 0; system_.colour == Colour::pal && index + 1 < lines_.count(); ++index) {
            if (readings[index] && readings[index + 1]) {
                readings[index] = (*readings[index] + *readings[index + 1]) / 2;
            }
        }
        constexpr double least_error = 0.003;
        return smoothed(readings, (noise_ / std::max(power, 1.0)) + (least_error * least_error));
    }

    const System& system_;
    int field_;
    Lines lines_;
    std::vector<Phasor> bursts_;
    /// The variance of each part of a phasor.
    double noise_ = 0;
    int parity_ = 0;
    double drift_ = 0;
    double amplitude_ = 0;
};

} // namespace

Lines colour_lines(const Scanning& scanning, int field) {
    return {scanning.fields.at(field).first + 1, scanning.fields.at(field).last - 2};
}

Subcarrier find_subcarrier(const Run& chroma, const Sync& sync, const System& system) {
    Subcarrier subcarrier{.lines = std::vector<Subcarrier::Line>(system.scanning->lines),
                          .radians_per_us = 2 * pi * system.subcarrier_mhz()};
    for (const int field : {0, 1}) {
        const FieldLock lock(chroma, sync, system, field);
        lock.write_to(subcarrier);
        subcarrier.radians_per_us += lock.drift() / system.scanning->line_us() / 2;
        subcarrier.field_millivolts.at(field) =
            wakes_colour(lock.millivolts(), sync.depth) ? lock.millivolts() : 0;
    }
    const auto [least, most] = std::ranges::minmax(subcarrier.field_millivolts);
    subcarrier.burst_millivolts = least > 0 ? (least + most) / 2 : most;
    return subcarrier;
}

ColourFrame colour_frame_of(const Subcarrier& subcarrier, const System& system) {
    const Lines lines = colour_lines(*system.scanning, 0);
    ColourFrame best{0, 360};
    for (int place = 0; place < system.sequence_frames; ++place) {
        Phasor sum;
        for (int line = lines.first; line <= lines.last; ++line) {
            sum += std::polar(1.0, subcarrier[line].phase - system.phase_at(place, line));
        }
        const double degrees = std::arg(sum) * 180 / pi;
        if (subcarrier[lines.first].v_sign == system.v_sign(place, lines.first) &&
            std::abs(degrees) < std::abs(best.sch_degrees)) {
            best = {place, degrees};
        }
    }
    return best;
}

} // namespace bp::analogue
