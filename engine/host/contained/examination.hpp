// Finds out what a shared object holds, without loading it into this process.
#pragma once

#include "host/contained/code.hpp"
#include "host/contained/messages.hpp"

namespace bp::host {

/// The result is kept for as long as the file stays the same, unless `afresh`. Throws a Failure.
wire::Description examine(const std::shared_ptr<const Code>& code, bool afresh);

} // namespace bp::host
