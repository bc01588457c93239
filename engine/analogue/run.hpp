// The samples of one frame of an analogue signal, read as millivolts.
#pragma once

#include "analogue/filters.hpp"
#include "analogue/system.hpp"

#include <backporch/call.hpp>

namespace bp::analogue {

inline constexpr float codes_per_millivolt = 32.767F;

/// From a rate too low for any colour to one far beyond any capture card.
inline constexpr double least_samples_per_us = 5.9;
inline constexpr double most_samples_per_us = 122;

/// A view, which does not keep the samples alive. Beyond its ends it goes round.
class Run {
public:
    Run(std::span<const std::int16_t> codes, const Scanning& scanning)
        : codes_(codes),
          per_us_(static_cast<double>(codes.size()) * scanning.rate.to_double() / 1e6) {}

    [[nodiscard]] std::span<const std::int16_t> codes() const { return codes_; }
    /// A microsecond is taken as its share of the frame, even if the source ran fast or slow.
    [[nodiscard]] double per_us() const { return per_us_; }

    void read(std::int64_t first, std::span<float> millivolts) const;
    /// With its margins.
    void read(std::int64_t first, Row& row) const {
        read(first - row.margin(), row.with_margins());
    }

    // These weigh the middle of the interval most. `start` is the place of a line's 0H.
    [[nodiscard]] double level(double start, Interval time) const;
    /// The part of the signal at a frequency, whose phase is 0 at 0H.
    [[nodiscard]] Phasor phasor(double start, Interval time, double mhz) const;

private:
    template <typename Visit> double weigh(double start, Interval time, const Visit& visit) const;

    std::span<const std::int16_t> codes_;
    double per_us_;
};

/// A frame of composite, where both runs are the same, or of Y/C.
struct Signal {
    Signal(const Frame& frame, const Scanning& scanning);
    explicit Signal(const Run& both) : luma(both), chroma(both) {}

    [[nodiscard]] bool is_split() const { return luma.codes().data() != chroma.codes().data(); }
    /// Luma and chroma together.
    void read(std::int64_t first, Row& row) const;

    Run luma;
    Run chroma;
};

/// True if any was beyond 1 V, and has been clipped.
bool write_millivolts(std::span<const float> millivolts, std::int16_t* codes);
inline constexpr const char* clipping_warning =
    "the signal goes beyond 1 V from blanking, and is clipped there";

/// What a node's input is.
struct Input {
    /// Refuses all but composite signals.
    explicit Input(const Setup& setup);

    [[nodiscard]] const Scanning& scanning() const { return *system->scanning; }
    [[nodiscard]] double samples_per_us() const {
        return format.frame_samples * scanning().rate.to_double() / 1e6;
    }
    [[nodiscard]] Levels levels() const { return system->levels_for(facts); }
    /// Refuses a rate so low that filters could not treat both sidebands of chroma alike.
    void require_room_for_colour() const;
    /// It has the sampling that its system has in files and encoders.
    [[nodiscard]] bool is_at_4fsc() const { return format.frame_samples == system->frame_samples; }

    CompositeFormat format;
    CompositeFacts facts;
    const System* system = nullptr;
};

} // namespace bp::analogue
