// What plugin code throws. The C++ layer turns these into statuses; none crosses the ABI.
#pragma once

#include <stdexcept>

namespace bp {

/// A parameter or an input is wrong. Any other exception means that the work failed.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Unwinds a call that must wait for a frame, or has been cancelled. Do not catch it.
struct Interruption {
    bool cancelled = false;
};

} // namespace bp
