// What the writers of composite files share.
#pragma once

#include "composite/grid.hpp"

namespace bp::composite {

/// Returns the input that has the signal at its system's own rate, and warns of what a file of
/// samples cannot hold.
int input_to_write(const Setup& setup, const Input& input, std::string_view format);

} // namespace bp::composite
