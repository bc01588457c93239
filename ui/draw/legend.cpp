#include "draw/legend.hpp"

#include "draw/typeface.hpp"

#include <algorithm>

namespace bp::draw {

void paint_legend(const Legend& legend, double ui_scale, const Pixels& image) {
    if (legend.entries.empty()) {
        return;
    }
    const Typeface typeface(Font::medium, static_cast<int>(std::lround(11 * ui_scale)));
    const int line = typeface.height();
    const int pitch = line * 7 / 4;
    const auto indent = [&](const LegendEntry& entry) {
        return line + (entry.colour == 0 ? 0 : pitch);
    };
    int width = 0;
    for (const LegendEntry& entry : legend.entries) {
        width = std::max(width, indent(entry) + typeface.width_of(entry.text.view()) + line);
    }
    const Size size{
        std::min(width, image.width),
        std::min((pitch * static_cast<int>(legend.entries.size())) + line, image.height)};
    Canvas plate(size, 0x16171A);
    int baseline = pitch;
    for (const LegendEntry& entry : legend.entries) {
        if (entry.colour != 0) {
            const double middle = baseline - (line / 2.0);
            plate.line({line * 1.25, middle}, {line * 1.75, middle}, {entry.colour, line});
        }
        typeface.write(plate, entry.text.view(), indent(entry), baseline, 0xE2E5EA);
        baseline += pitch;
    }
    plate.copy_to({&image.at(image.width - size.width, image.height - size.height), image.stride,
                   size.width, size.height});
}

} // namespace bp::draw
