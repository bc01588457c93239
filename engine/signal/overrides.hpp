// What a reader assumes where a file is silent, and the parameters that overrule a file.
#pragma once

#include <backporch/call.hpp>

#include <vector>

namespace bp::signal {

/// The display aspect of untagged pictures: that of the television raster of this size, else that
/// of square samples.
Rational usual_aspect(int width, int height);

/// `matrix`, `range`, `scan` and `aspect`.
std::vector<Parameter> override_parameters();
/// `format` with those of them that the user gave, marked as overridden.
PictureFormat with_overrides(PictureFormat format, const Context& context);

} // namespace bp::signal
