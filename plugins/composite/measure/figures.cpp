#include "composite/measure/figures.hpp"

#include "analogue/burst.hpp"
#include "analogue/secam.hpp"
#include "analogue/smoothing.hpp"
#include "signal/median.hpp"

#include <numbers>
#include <numeric>

namespace bp::composite {
namespace {

using std::numbers::pi;

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// The mean of many lines from before sync to the start of the picture.
class MeanLine {
public:
    static constexpr Interval time{-1, 9};
    static constexpr int per_us = 50;

    /// Each sample is first multiplied by `weight(line, microseconds)`.
    template <typename Weight>
    MeanLine(const Run& run, const Sync& sync, const Scanning& scanning, const Weight& weight)
        : values_(static_cast<std::size_t>(time.length() * per_us)) {
        static const Interpolator between = Interpolator::sinc(24);
        Row samples(static_cast<int>(time.length() * run.per_us()) + 2);
        std::vector<float> fine(values_.size());
        int count = 0;
        const Lines lines = colour_lines(scanning, 0);
        for (int line = lines.first; line <= lines.last; line += 3, ++count) {
            const double from = sync[line].start + (time.from * run.per_us());
            run.read(std::llround(std::floor(from)), samples);
            between.run(samples.data(), from - std::floor(from), run.per_us() / per_us, fine);
            for (std::size_t x = 0; x < fine.size(); ++x) {
                values_[x] +=
                    (fine[x] - sync[line].blanking) * weight(line, time_of(static_cast<double>(x)));
            }
        }
        std::ranges::for_each(values_, [count](double& value) { value /= count; });
    }

    /// When it first passes a level within an interval, either way.
    [[nodiscard]] double crossing(Interval within, double level) const {
        const auto end = static_cast<std::size_t>((within.to - time.from) * per_us);
        for (auto x = static_cast<std::size_t>((within.from - time.from) * per_us); x + 1 < end;
             ++x) {
            if ((values_[x] < level) != (values_[x + 1] < level)) {
                return time_of(static_cast<double>(x) +
                               ((level - values_[x]) / (values_[x + 1] - values_[x])));
            }
        }
        return none;
    }

    /// Each value becomes the mean of those within `reach` of it.
    void blur(int reach) {
        const std::vector<double> sharp = values_;
        for (int x = reach; x + reach < std::ssize(sharp); ++x) {
            values_[x] = std::reduce(&sharp[x - reach], &sharp[x + reach] + 1) / ((2 * reach) + 1);
        }
    }

private:
    static double time_of(double place) { return time.from + (place / per_us); }

    std::vector<double> values_;
};

/// Of the lines' starts about an even pace, in samples.
double jitter_of(const Sync& sync, const Scanning& scanning) {
    const Lines lines{scanning.fields[0].first, scanning.fields[1].last};
    Readings starts;
    for (int line = lines.first; line <= lines.last; ++line) {
        starts.emplace_back(sync[line].start);
    }
    const std::vector<double> even = straight_line(starts);
    double sum = 0;
    for (std::size_t index = 0; index < even.size(); ++index) {
        sum += std::pow(*starts[index] - even[index], 2);
    }
    return std::sqrt(sum / lines.count());
}

std::vector<Figure> sync_figures(const Run& run, const Sync& sync, const System& system) {
    const Scanning& scanning = *system.scanning;
    const MeanLine mean(run, sync, scanning, [](int, double) { return 1; });
    const auto falls_to = [&](double share) {
        return mean.crossing({-0.8, 1}, -share * sync.depth);
    };
    const double width = mean.crossing({3, 6}, -sync.depth / 2) - falls_to(0.5);
    std::vector<double> blanking;
    std::ranges::transform(sync.lines, std::back_inserter(blanking), &Sync::Line::blanking);
    const auto [lowest, highest] = std::ranges::minmax(blanking);
    return {{"sync_mv", "Sync", "Depth", "mV", 1, sync.depth, system.levels.sync},
            {"sync_width_us", "Sync", "Width", "µs", 2, width, sync_us},
            {"sync_fall_ns", "Sync", "Fall time", "ns", 0, 1000 * (falls_to(0.9) - falls_to(0.1)),
             1000 * scanning.sync_rise_us},
            {"jitter_ns", "Sync", "Jitter, RMS", "ns", 1,
             1000 * jitter_of(sync, scanning) / run.per_us(), 0},
            {"blanking_mv", "Sync", "Blanking level", "mV", 1, signal::median_of(blanking), 0},
            {"blanking_swing_mv", "Sync", "Its swing", "mV", 1, highest - lowest, 0}};
}

std::vector<Figure> burst_figures(const Run& run, const Sync& sync, const System& system,
                                  const Subcarrier& subcarrier) {
    MeanLine envelope(run, sync, *system.scanning, [&](int line, double microseconds) {
        const double direction = std::arg(system.burst_direction()) * subcarrier[line].v_sign;
        return 2 * std::sin(subcarrier.phase_at(line, microseconds) + direction);
    });
    // Over one cycle, which takes out the subcarrier and its double.
    envelope.blur(static_cast<int>(MeanLine::per_us / system.subcarrier_mhz() / 2));
    const double half = subcarrier.burst_millivolts / 4;
    const double start = envelope.crossing({sync_us + 0.3, 6.6}, half);
    const double length = envelope.crossing({6.8, 8.8}, half) - start;
    const double error_hz =
        1e6 * ((subcarrier.radians_per_us / (2 * pi)) - system.subcarrier_mhz());
    const double sch =
        system.sequence_frames > 1 ? colour_frame_of(subcarrier, system).sch_degrees : none;
    return {{"burst_mv", "Burst", "Size", "mV", 1, subcarrier.burst_millivolts,
             system.burst.millivolts},
            {"burst_start_us", "Burst", "Start", "µs", 2, start, system.burst.start_us},
            {"burst_cycles", "Burst", "Length", "cycles", 1, length * system.subcarrier_mhz(),
             system.burst.cycles},
            {"subcarrier_error_hz", "Burst", "Frequency error", "Hz", 1, error_hz, 0},
            {"sch_deg", "Burst", "SC/H phase", "°", 1, sch, system.sequence_frames > 1 ? 0 : none}};
}

/// The carrier at rest: its frequency in kHz by the phase that it gains, and its millivolts.
std::pair<double, double> rest_of(const Run& run, const Sync& sync, const secam::Sequence& sequence,
                                  const secam::Component& component) {
    constexpr Interval early{6.3, 8.5};
    constexpr Interval late{7.5, 9.7};
    Phasor gains;
    int count = 0;
    const Lines lines = colour_lines(scanning_625, 0);
    for (int line = lines.first; line <= lines.last; ++line) {
        if (sequence[line].plane == component.plane) {
            gains += run.phasor(sync[line].start, late, component.rest_mhz) *
                     std::conj(run.phasor(sync[line].start, early, component.rest_mhz));
            ++count;
        }
    }
    const double mhz = component.rest_mhz + (std::arg(gains) / (2 * pi * (late.from - early.from)));
    return {1000 * mhz, 2 * std::sqrt(std::abs(gains) / count)};
}

std::vector<Figure> carrier_figures(const Run& run, const Sync& sync,
                                    const secam::Sequence& sequence) {
    const auto [red_khz, red_mv] = rest_of(run, sync, sequence, secam::red);
    const auto [blue_khz, blue_mv] = rest_of(run, sync, sequence, secam::blue);
    const auto size_at = [](double mhz) {
        return secam::carrier_millivolts * std::abs(secam::bell(mhz));
    };
    constexpr const char* group = "Carrier at rest";
    return {{"dr_rest_khz", group, "Dr", "kHz", 1, red_khz, 1000 * secam::red.rest_mhz},
            {"db_rest_khz", group, "Db", "kHz", 1, blue_khz, 1000 * secam::blue.rest_mhz},
            {"dr_rest_mv", group, "Dr size", "mV", 1, red_mv, size_at(secam::red.rest_mhz)},
            {"db_rest_mv", group, "Db size", "mV", 1, blue_mv, size_at(secam::blue.rest_mhz)}};
}

void append(std::vector<Figure>& all, const std::vector<Figure>& more, bool are_valid) {
    for (Figure figure : more) {
        figure.value = are_valid ? figure.value : none;
        all.push_back(figure);
    }
}

} // namespace

Measurement measure(const Signal& signal, const System& system) {
    const Sync sync = find_sync(signal.luma, system);
    Measurement found{.sync_fault = sync.fault(),
                      .identity = identify(signal, sync, *system.scanning)};
    append(found.figures, sync_figures(signal.luma, sync, system), sync.is_found);
    if (system.colour == Colour::secam) {
        const auto sequence = secam::Sequence::find(signal.chroma, sync);
        found.has_colour = sync.is_found && sequence;
        append(found.figures,
               carrier_figures(signal.chroma, sync, sequence.value_or(secam::Sequence(0))),
               found.has_colour);
    } else {
        const Subcarrier subcarrier = find_subcarrier(signal.chroma, sync, system);
        found.has_colour = sync.is_found && subcarrier.burst_millivolts > 0;
        append(found.figures, burst_figures(signal.chroma, sync, system, subcarrier),
               found.has_colour);
    }
    return found;
}

} // namespace bp::composite
