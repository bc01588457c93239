// Puts lines of the vertical interval on to a composite signal.
#pragma once

#include "analogue/burst.hpp"
#include "analogue/filters.hpp"
#include "analogue/line.hpp"

#include <backporch/composite.hpp>

namespace bp::analogue {

/// Enough to keep the 5.8 MHz of a test line level, at 13.5 million samples a second.
inline constexpr int vbi_taps = 64;

/// Whether field sync and SECAM's identification leave the whole active part of a line alone.
bool is_open_line(const System& system, int line);

bool has_colour(const VbiLine& line);

/// An array of these, one for each line, is side data of a signal whose lines are known. It saves
/// each inserter the search, which costs more than its own work.
struct LineTiming {
    Sync::Line sync;
    double sync_depth = 0;
    Subcarrier::Line subcarrier;
    /// Whether the subcarrier has been looked for.
    bool has_subcarrier = false;
};

void set_line_timings(NewFrame& frame, std::span<const LineTiming> timings);
/// Empty if the frame has none.
std::vector<LineTiming> line_timings_of(const Frame& frame);

class LineWriter {
public:
    struct Place {
        LineClock clock;
        double blanking = 0;
        Subcarrier::Line subcarrier;
    };

    LineWriter(const System& system, double samples_per_us);

    /// The part of the line that it replaces.
    [[nodiscard]] Interval time_of(const VbiLine& line) const;

    /// `chroma` may be the same row as `luma`. SECAM gets no colour but that of test signals.
    void write(const VbiLine& line, const Place& place, Row& luma, Row& chroma) const;

private:
    void add_colour(const VbiLine& line, const Place& place, int first,
                    std::span<float> chroma) const;
    void resample(const VbiLine::Samples& codes, double unit, const LineClock& clock, int first,
                  std::span<float> out) const;

    const System* system_;
    Interpolator filter_;
    int line_samples_;
    Oscillator oscillator_;
};

} // namespace bp::analogue
