// backporch without a command
#include "cli/material.hpp"

namespace bp::cli {

Exit window(const WindowOptions& /*options*/, const std::stop_token& /*stop*/) {
    throw host::Failure::failed("this build has no window");
}

} // namespace bp::cli
