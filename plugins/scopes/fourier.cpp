#include "scopes/fourier.hpp"

#include "scopes/marks.hpp"

namespace bp::scopes {

int height_of(double power) {
    const double share =
        ((10 * std::log10(std::max(power, 1e-20))) - decibels.low) / (decibels.high - decibels.low);
    return std::max(static_cast<int>(std::ceil(share * decibels.cells)), 1);
}

Axis frequencies_shown(const Setup& setup, double highest, double usual_centre) {
    const double span =
        setup.has(span_parameter) ? std::min(setup.number(span_parameter), highest) : highest;
    const double centre =
        setup.has(centre_parameter) ? setup.number(centre_parameter) : usual_centre;
    const double lowest = std::clamp(centre - (span / 2), 0.0, highest - span);
    return {lowest, lowest + span, "MHz"};
}

std::vector<PlotMark> spectrum_graticule(const Axis& frequencies) {
    std::vector<PlotMark> marks;
    for (int level = 0; level > decibels.low; level -= 10) {
        marks.push_back({Shape::line, level == 0 ? Weight::major : Weight::minor,
                         frequencies.minimum, 1.0 * level, frequencies.maximum, 1.0 * level});
        marks.push_back(words_at(Shape::y_tick, level % 20 == 0 ? Weight::major : Weight::minor, 0,
                                 level, number_text(level)));
    }
    append(marks, upright_divisions(frequencies, {decibels.low, decibels.high}));
    return marks;
}

} // namespace bp::scopes
