// What is read from the test lines of a frame, each element on its own time base and each phase
// against its own line. All of it can be averaged over frames; the figures, which take extremes
// and ratios, are worked out only from the means. Levels are in millivolts.
#pragma once

#include "its/measure/trace.hpp"

#include <bit>

namespace bp::its {

struct BarReading {
    /// These are above the line's black.
    double middle = 0;
    /// Evenly from a microsecond after its start to one before its end.
    std::array<double, 41> top{};
    /// Just after its end.
    double baseline = 0;
};

struct PulseReading {
    static constexpr int reach = 3 * fine_per_us;
    /// On the fine grid, with the pulse in the middle.
    std::array<double, (2 * reach) + 1> values{};
};

struct ModulatedPulseReading {
    double peak_to_peak = 0;
    /// The delay in microseconds times the size, so that frames without chroma have no say in it.
    double weighted_delay = 0;
};

struct StaircaseReading {
    std::array<double, 6> treads{};
};

/// The subcarrier's peak on each tread.
struct TreadsReading {
    std::array<Phasor, 6> phasors{};
};

struct PacketReading {
    double mhz = 0;
    /// Noise adds to the mean of the one, and jitter takes from that of the other.
    double peak = 0;
    Phasor phasor;
    double doubt = 0;
};

struct MultiburstReading {
    double flag = 0;
    std::array<PacketReading, 6> packets{};
};

struct ChromaBarReading {
    std::array<Phasor, 3> phasors{};
    /// Luma under the last step, less that after it.
    double lift = 0;
};

/// In square millivolts.
struct NoiseReading {
    static constexpr double band_mhz = 0.05;
    double power = 0;
    double weighted = 0;
    /// In each band from 0 Hz up. NaN beyond half the sampling rate.
    std::array<double, 130> bands{};
};

struct SyncReading {
    double depth = 0;
};

/// `Reading` consists of doubles alone.
template <typename Reading> struct Mean {
    /// 0 if the element has not been seen.
    double frames = 0;
    int line = 0;
    /// Its place in known_lines().
    int kind = 0;
    /// Tells apart forms that must not be mixed: the count of steps, or which frequencies.
    /// It is wide so that the record has no padding, whose bytes would differ from run to run.
    std::int64_t form = 0;
    Reading reading;

    explicit operator bool() const { return frames > 0; }
    const Reading* operator->() const { return &reading; }

    /// False if the other is of another kind or form, and is left out.
    bool add(const Mean& other) {
        if (!*this || !other) {
            *this = other ? other : *this;
            return true;
        }
        if (kind != other.kind || form != other.form) {
            return false;
        }
        using Numbers = std::array<double, sizeof(Reading) / sizeof(double)>;
        auto numbers = std::bit_cast<Numbers>(reading);
        const auto others = std::bit_cast<Numbers>(other.reading);
        frames += other.frames;
        for (std::size_t index = 0; index < numbers.size(); ++index) {
            numbers[index] += (others[index] - numbers[index]) * other.frames / frames;
        }
        reading = std::bit_cast<Reading>(numbers);
        return true;
    }
};

struct Observation {
    static constexpr const char* record_id = "backporch.its-observation/1";
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    Mean<BarReading> bar;
    Mean<PulseReading> pulse;
    Mean<ModulatedPulseReading> modulated_pulse;
    Mean<StaircaseReading> staircase;
    Mean<TreadsReading> treads;
    Mean<MultiburstReading> multiburst;
    Mean<ChromaBarReading> chroma_bar;
    Mean<NoiseReading> noise;
    Mean<SyncReading> sync;

    [[nodiscard]] bool has_test_lines() const { return bar || multiburst || chroma_bar; }

    /// False if any element of the other does not match, and is left out.
    bool add(const Observation& other) {
        bool matches = true;
        pair_up(other,
                [&](auto& own, const auto& theirs) { matches = own.add(theirs) && matches; });
        return matches;
    }

    /// Takes the elements that it lacks.
    void complete_from(const Observation& other) {
        pair_up(other, [](auto& own, const auto& theirs) { own = own ? own : theirs; });
    }

private:
    template <typename Visit> void pair_up(const Observation& other, const Visit& visit) {
        visit(bar, other.bar);
        visit(pulse, other.pulse);
        visit(modulated_pulse, other.modulated_pulse);
        visit(staircase, other.staircase);
        visit(treads, other.treads);
        visit(multiburst, other.multiburst);
        visit(chroma_bar, other.chroma_bar);
        visit(noise, other.noise);
        visit(sync, other.sync);
    }
};

} // namespace bp::its
