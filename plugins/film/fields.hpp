// Frames made of fields. Chroma rows alternate between the fields as luma rows do, in 4:2:0 too.
#pragma once

#include "signal/pictures.hpp"

namespace bp::film {

using signal::parity_of;

/// That of the interlaced standard with this many lines; otherwise top field first.
Scan usual_order(const PictureFormat& format);

/// The first field of one frame and the second of another, which may be the same.
NewFrame woven(const Call& call, Scan order, const Frame& first, const Frame& second);

/// The rows of one field as they are, and those between them interpolated.
NewFrame filled_in(const Call& call, const PictureFormat& format, const Frame& frame, int parity);

} // namespace bp::film
