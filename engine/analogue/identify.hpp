// Tells the colour system from a signal.
#pragma once

#include "analogue/sync.hpp"

namespace bp::analogue {

struct Identity {
    /// Null if there is no colour. NTSC-J cannot be told from NTSC.
    const System* system = nullptr;
    /// In the colour sequence.
    int place = 0;
};

Identity identify(const Signal& signal, const Sync& sync, const Scanning& scanning);

} // namespace bp::analogue
