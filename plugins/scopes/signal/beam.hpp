// A beam that sweeps across a layer, as on an oscilloscope.
#pragma once

#include "scopes/scope.hpp"

namespace bp::scopes {

/// The hits that a beam leaves in a column for each point.
inline constexpr int beam_hits = 64;

/// The points are evenly spaced from the left edge to the right, with values in the unit of
/// `extent`. What is off the scale is not drawn.
void draw_points(std::span<const float> values, const Extent& extent, const Cells& cells);
/// The same with each point joined to the next. The beam is dimmer where it is faster.
void draw_beam(std::span<const float> values, const Extent& extent, const Cells& cells);

} // namespace bp::scopes
