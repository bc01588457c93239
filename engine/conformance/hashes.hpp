// Results as single numbers, which tell whether two runs made the same.
#pragma once

#include "host/findings.hpp"

#include <backporch/plugin.hpp>

namespace bp::conformance {

/// Of its samples, without their padding, and its side data.
std::size_t hash_of(const Frame& frame);
/// Of the values, events and checks.
std::size_t hash_of(const host::Findings& findings);

} // namespace bp::conformance
