// What every view of time has: a ruler of timecodes, and the playhead.
#pragma once

#include "desktop/widgets/theme.hpp"

#include <functional>

namespace bp::desktop {

/// `frames` are those in sight, and `start` labels frame 0.
void draw_ruler(const Box& box, Timecode start, Span frames,
                const std::function<float(std::int64_t)>& x_of);
/// The frame under it reaches from `x` to `next_x`.
void draw_playhead(float x, float next_x, const ImRect& area, std::uint32_t rgb = colour::text);

} // namespace bp::desktop
