// What the levels of a block cost as an intra block of ITU-T H.262.
#pragma once

#include "dct/settings.hpp"

namespace bp::dct {

/// Calls `visit` with each level after the first that is not 0, and the run of zeros before it.
template <typename Visit>
void for_each_pair(const Levels& levels, const Settings& settings, const Visit& visit) {
    int last = 0;
    for (int turn = 1; turn < settings.keep; ++turn) {
        if (const int level = levels[settings.scan[turn]]; level != 0) {
            visit(turn - last - 1, level);
            last = turn;
        }
    }
}

/// With tables B.12 to B.14. The first level is sent as its difference from `predicted`.
int bits_of(const Levels& levels, int predicted, bool is_chroma, const Settings& settings);

} // namespace bp::dct
