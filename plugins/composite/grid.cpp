#include "composite/grid.hpp"

namespace bp::composite {

int Grid::width() const {
    if (!is_own()) {
        return digital_width;
    }
    // A little more than the picture. For NTSC and PAL these are the widths of ld-decode's tools.
    switch (system_->row_samples()) {
    case 1135:
        return 928;
    case 1128:
        return 940;
    case 917:
        return 750;
    default:
        return 758;
    }
}

double Grid::first_column(int line) const {
    const Scanning& scanning = *system_->scanning;
    if (!is_own()) {
        return system_->clock(line).column(scanning.digital_start / digital_samples_per_us);
    }
    const LineClock middle = system_->clock(scanning.lines / 4);
    return std::round(middle.column(scanning.picture.middle()) - ((width() - 1) / 2.0));
}

} // namespace bp::composite
