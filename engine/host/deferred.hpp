// The installation's plugins. Loading FFmpeg's libraries takes longer than many a command, so a
// file whose contents are known is loaded only when one of its plugins is used.
#pragma once

#include "host/library.hpp"
#include "host/places.hpp"

namespace bp::host {

/// Throws a Failure.
Contents load_own(const std::string& path, const Loading& loading);

} // namespace bp::host
