// The analogue luma signal, with tri-level sync, that a converter makes of pictures or of a
// digital raster.
#pragma once

#include "analogue/filters.hpp"
#include "scopes/signal/tri_level.hpp"

#include <backporch/frame.hpp>
#include <backporch/stream.hpp>

namespace bp::scopes {

/// The raster that the stream is, or that its pictures go into, if that has tri-level sync.
/// Refuses any other raster.
const sdi::Raster* tri_level_raster_of(const Stream& stream);

class ComponentSignal {
public:
    /// Pictures must be Y'CbCr.
    ComponentSignal(const sdi::Raster& raster, const Stream& input);

    [[nodiscard]] const sdi::Raster& raster() const { return raster_; }
    [[nodiscard]] const TriLevelSync& sync() const { return sync_; }
    [[nodiscard]] double samples_per_us() const;
    [[nodiscard]] double millivolts_per_level() const { return millivolts_per_level_; }
    /// Where a time from a line's 0H lies among the samples of its row.
    [[nodiscard]] double place_in_row(double time) const;

    /// Millivolts, margins and all, from a time as TriLevelSync counts it. Lines before and after
    /// the frame are those of its other end.
    void read(const Frame& frame, std::int64_t first, analogue::Row& row) const;

private:
    [[nodiscard]] int back_porch() const;
    /// The active samples, from 0 at black to 1 at white. None if the line is blanked.
    [[nodiscard]] std::vector<float> levels_of(const Frame& frame, int line) const;
    [[nodiscard]] std::vector<float> widened(const std::vector<float>& levels) const;

    const sdi::Raster& raster_;
    TriLevelSync sync_;
    std::optional<PictureFormat> picture_;
    double millivolts_per_level_;
    analogue::Interpolator between_ = analogue::Interpolator::sinc(24);
};

} // namespace bp::scopes
