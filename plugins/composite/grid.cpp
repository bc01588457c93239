#include "composite/grid.hpp"

namespace bp::composite {

double Grid::first_column(int line) const {
    const Scanning& scanning = *system_->scanning;
    if (!is_own()) {
        return system_->clock(line).column(scanning.digital_start / digital_samples_per_us);
    }
    const LineClock middle = system_->clock(scanning.lines / 4);
    return std::round(middle.column(scanning.picture.middle()) - ((width() - 1) / 2.0));
}

} // namespace bp::composite
