// A quick look at the display. Xlib's names are kept out of the tests.
#pragma once

#include <string>

namespace bp::test {

int green_at(const std::string& display, int x, int y);

} // namespace bp::test
