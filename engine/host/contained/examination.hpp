// Finds out what a shared object holds, without loading it into this process.
#pragma once

#include "host/contained/code.hpp"
#include "host/contained/messages.hpp"

namespace bp::host {

/// What a file holds is kept in the user's cache, for as long as the file stays the same.
std::optional<wire::Description> recall(const Plugin::Home& home, const Loading& loading);
void remember(const Plugin::Home& home, const Loading& loading,
              const wire::Description& description);

/// `afresh` does not believe the cache. Throws a Failure.
wire::Description examine(const std::shared_ptr<const Code>& code, bool afresh);

} // namespace bp::host
