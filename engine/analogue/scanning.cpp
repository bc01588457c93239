#include "analogue/scanning.hpp"

#include "signal/standards.hpp"

namespace bp::analogue {

Pulse Scanning::pulse(int line, int half) const {
    const int place = (2 * (line - 1)) + half;
    for (const int first : first_broad) {
        // As many equalising pulses go before and after as there are broad ones.
        const int since = (place - first + broad_pulses + (2 * lines)) % (2 * lines);
        if (since < 3 * broad_pulses) {
            return since / broad_pulses == 1 ? Pulse::broad : Pulse::equalising;
        }
    }
    return half == 0 ? Pulse::line : Pulse::none;
}

double Scanning::width_us(Pulse pulse) const {
    const std::array widths{0.0, sync_us, equalising_us, (line_us() / 2) - sync_us};
    return widths.at(static_cast<std::size_t>(pulse));
}

int Scanning::line_of(int row) const {
    return fields.at((row + top_field) % 2).first + (row / 2);
}

std::optional<int> Scanning::row_of(int line) const {
    for (const int field : {0, 1}) {
        if (fields.at(field).contains(line)) {
            return (2 * (line - fields.at(field).first)) + (field == top_field ? 0 : 1);
        }
    }
    return std::nullopt;
}

Interval Scanning::picture_on(int line) const {
    return {line == line_of(0) ? halves.from : picture.from,
            line == line_of(rows() - 1) ? halves.to : picture.to};
}

PictureFormat Scanning::digital_picture() const {
    return signal::standard_named(std::to_string(lines)).picture();
}

} // namespace bp::analogue
