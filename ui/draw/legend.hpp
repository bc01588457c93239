// The words in the corner of a scope's picture.
#pragma once

#include "draw/image.hpp"

#include <backporch/plot.hpp>

namespace bp::draw {

/// On a dark plate, at the bottom right.
void paint_legend(const Legend& legend, double ui_scale, const Pixels& image);

} // namespace bp::draw
