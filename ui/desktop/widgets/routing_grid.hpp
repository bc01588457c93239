// A grid of crossings: a column for each input channel, and a row for each output.
#pragma once

#include "signal/routing.hpp"

namespace bp::desktop {

/// True if it was changed. It names the channels that are dropped.
bool routing_grid(signal::Routing& routing, int inputs);

} // namespace bp::desktop
