// Random chains of all plugins. Each either runs, the same in any order and on any number of
// threads, or is refused with words that tell what to do.
#pragma once

#include <cstdint>
#include <set>
#include <string>

namespace bp::test {

struct Coverage {
    /// Those of the registry that were in no chain that ran, such as "scope dif".
    std::set<std::string> unused;
    int advice_followed = 0;
};

/// Each fault is a failure of the running test. A seed's chain is printed before it runs, so the
/// last line tells which one crashed or hung.
Coverage try_random_chains(std::uint32_t first_seed, std::uint32_t count);

} // namespace bp::test
