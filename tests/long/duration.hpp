// How long the runs last that go by the clock.
#pragma once

#include <cstdlib>
#include <string>

namespace bp::test {

inline int seconds_or(int usual) {
    const char* given = std::getenv("BACKPORCH_LONG_SECONDS");
    return given != nullptr ? std::stoi(given) : usual;
}

} // namespace bp::test
