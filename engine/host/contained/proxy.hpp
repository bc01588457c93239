// Plugins whose code runs in another process, behind tables that the engine calls like any other.
#pragma once

#include "host/contained/code.hpp"
#include "host/contained/messages.hpp"
#include "host/library.hpp"

namespace bp::host {

/// No process is started until a node is made.
Contents proxies_for(const std::shared_ptr<const Code>& code, const wire::Description& description);

} // namespace bp::host
