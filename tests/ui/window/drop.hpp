// Drops a file on a window as a file manager would, by the XDND protocol.
#pragma once

#include <string>

namespace bp::test {

void drop_on(const std::string& display_name, unsigned long window, const std::string& address);

} // namespace bp::test
