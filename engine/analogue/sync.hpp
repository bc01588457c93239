// Finds the lines and the levels of a frame from its sync pulses alone.
#pragma once

#include "analogue/run.hpp"

namespace bp::analogue {

struct Sync {
    struct Line {
        /// The place of 0H, and the samples from there to the next.
        double start = 0;
        double length = 0;
        double blanking = 0;
    };

    /// As an encoder makes it, at any sampling rate.
    static Sync nominal(const System& system, std::int64_t frame_samples);

    [[nodiscard]] const Line& operator[](int line) const { return lines[line - 1]; }
    /// What is wrong with it, if anything.
    [[nodiscard]] std::string fault() const;

    /// Nominal unless it is found.
    std::vector<Line> lines;
    double depth = 0;
    bool is_found = false;
    /// Without it, the lines are numbered from the start of the run.
    bool has_fields = false;
    /// The two fields' broad pulses are not half a frame apart.
    bool has_odd_fields = false;
    int lost_lines = 0;
    /// Within the picture, by more than where a tape's heads change.
    bool jumps = false;
};

/// The run is one frame long, and may start anywhere in it. If it `is_steady`, the lines of a field
/// are evenly spaced.
Sync find_sync(const Run& run, const System& system, bool is_steady = false);

/// An echo of sync or of the picture may lie on the back porch or on the tip. The long pulses of
/// field sync outlast it, so where they disagree with line sync, its levels are put right by them.
void discount_echoes(const Run& run, const Scanning& scanning, Sync& sync);

/// The samples in a line of a signal of unknown rate and raster; nothing if it has no sync.
std::optional<double> find_line_length(std::span<const std::int16_t> codes);

} // namespace bp::analogue
