// A picture in brief, and how it differs from the one before.
#pragma once

#include "qc/kernels.hpp"

#include <backporch/call.hpp>

namespace bp::qc {

/// Levels are 0 at black or no colour, and 1 for the nominal swing.
struct PlaneSurvey {
    /// The mean level of each cell of 8 by 16 samples, in which noise evens out.
    std::vector<float> cells;
    double mean = 0;
    /// The mean size of the samples' differences from the picture before.
    double change = 0;
    int least_code = 0;
    int most_code = 0;
};
using Survey = std::array<PlaneSurvey, 3>;

Survey survey_of(const Context& call, const PictureFormat& format, const Frame& picture,
                 const Frame& before);

/// What the motion between two frames shows of how they were shot. Nothing if it is too little or
/// too wild to tell.
std::optional<Scan> scan_seen_in(const PictureFormat& format, const Frame& picture,
                                 const Frame& before);

} // namespace bp::qc
