// What the writers of composite files share.
#pragma once

#include "composite/grid.hpp"

namespace bp::composite {

/// Returns the input that has the signal at its system's own rate, and warns of what a file of
/// samples cannot hold.
int input_to_write(const Setup& setup, const Input& input, std::string_view format);

/// Nearer to 16:9 than to 4:3.
inline bool is_wide(const Input& input) {
    return input.facts.aspect > Rational(14, 9);
}

} // namespace bp::composite
