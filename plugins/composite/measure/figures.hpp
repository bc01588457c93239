// What can be measured of a frame's sync and burst.
#pragma once

#include "analogue/identify.hpp"
#include "composite/grid.hpp"

namespace bp::composite {

struct Figure {
    const char* key;
    const char* group;
    const char* title;
    const char* unit;
    int decimals;
    /// NaN where there is none.
    double value;
    double nominal;
};

struct Measurement {
    /// The same figures for every frame of a system.
    std::vector<Figure> figures;
    std::string sync_fault;
    Identity identity;
    /// It has the burst or the carrier of the system that it is taken for.
    bool has_colour = false;
};

Measurement measure(const Signal& signal, const System& system);

} // namespace bp::composite
