// What `format` may change, and how.
#pragma once

#include "signal/resampler.hpp"

#include <backporch/stream.hpp>

namespace bp::convert {

/// Refuses, naming the step that is missing, unless `format` can turn `input` into `wanted`.
void check_adaptable(const Stream& input, const Stream& wanted);

/// One for each field, or one for a progressive picture.
std::vector<signal::Placement> adapting_placements(const PictureFormat& from,
                                                   const PictureFormat& to);

/// False if only the description changes.
bool changes_samples(const PictureFormat& from, const PictureFormat& to);

} // namespace bp::convert
