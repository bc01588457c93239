#include "scopes/signal/sweep.hpp"

#include "scopes/controls.hpp"
#include "scopes/marks.hpp"

namespace bp::scopes {
namespace {

using analogue::Interval;

constexpr double margin = 0.075;

std::vector<double> round_values(double low, double high) {
    const double step = round_step((high - low) * 0.8);
    std::vector<double> values;
    for (auto index = static_cast<int>(std::ceil((low / step) + 0.1)); index < (high / step) - 0.1;
         ++index) {
        values.push_back(index * step);
    }
    return values;
}

} // namespace

std::string sweep_subject(const std::string& sweep, const std::vector<int>& starts) {
    if (sweep == "field" || sweep == "frame") {
        return fmt::format("the {} from line {}", sweep, starts[0]);
    }
    return fmt::format("line {}{}{}", starts[0], sweep == "line" ? "" : " and the next",
                       starts.size() == 2 ? fmt::format(", and line {} in amber", starts[1]) : "");
}

Interval magnified(const Setup& setup, Interval whole) {
    const double length = whole.length() / setup.number(magnify_parameter);
    const double middle = std::lerp(whole.from, whole.to, setup.number(position_parameter) / 100);
    const double from = std::max(std::min(middle - (length / 2), whole.to - length), whole.from);
    return {from, from + length};
}

VoltScale::VoltScale(const Setup& setup, const analogue::Levels& levels, bool is_in_ire, Of signal)
    : levels_(levels), is_in_ire_(is_in_ire) {
    // Chroma alone and 100% bars both fit.
    const double lowest = setup.text(filter_parameter) == "chroma" ? -490 : -70 - levels.sync;
    const double highest =
        setup.text(filter_parameter) == "chroma" ? 490 : (signal == Of::composite ? 980 : 780);
    const double gain = setup.number(gain_parameter);
    const double kept = setup.number(level_parameter) / 100 * levels.white;
    extent_ = {kept + ((lowest - kept) / gain), kept + ((highest - kept) / gain), 450};
}

Axis VoltScale::axis() const {
    const double unit = millivolts_in(is_in_ire_);
    return {extent_.low / unit, extent_.high / unit, is_in_ire_ ? "IRE" : "mV"};
}

Axis VoltScale::across(Interval time, const char* unit) {
    return {time.from, time.to + (margin * time.length()), unit};
}

PlotLayer VoltScale::layer(Interval time, double full_count, std::uint32_t colour) const {
    return {time.from, axis().minimum, time.to, axis().maximum, full_count, colour};
}

std::vector<PlotMark> VoltScale::marks(Interval time) const {
    const Axis own = axis();
    std::vector<PlotMark> marks = upright_divisions({time.from, time.to}, own);
    const auto add_line = [&](Weight weight, double place) {
        if (place > own.minimum && place < own.maximum) {
            marks.push_back({Shape::line, weight, time.from, place, time.to, place});
        }
    };
    for (const double place : round_values(own.minimum, own.maximum)) {
        add_line(Weight::minor, place);
        marks.push_back(words_at(Shape::y_tick, Weight::major, 0, place, number_text(place)));
    }
    for (const double level : {-levels_.sync, 0.0, levels_.black, levels_.white}) {
        add_line(Weight::major, level / millivolts_in(is_in_ire_));
    }
    const double other = millivolts_in(!is_in_ire_) / millivolts_in(is_in_ire_);
    const double right = time.to + (margin / 2 * time.length());
    marks.push_back(words_at(Shape::label, Weight::major, right,
                             std::lerp(own.minimum, own.maximum, 0.965),
                             is_in_ire_ ? "mV" : "IRE"));
    // The figures stop short of their unit.
    const double highest = std::lerp(own.minimum, own.maximum, 0.94);
    for (const double value : round_values(own.minimum / other, own.maximum / other)) {
        if (value * other > highest) {
            break;
        }
        marks.push_back(
            words_at(Shape::label, Weight::major, right, value * other, number_text(value)));
    }
    return marks;
}

void add_cursors(const Setup& setup, const Axis& x, const Axis& y, bool are_upright,
                 std::vector<PlotMark>& marks, std::vector<std::string>& caption) {
    std::vector<double> places;
    for (const Parameter& cursor : time_cursors) {
        if (setup.has(cursor)) {
            const double at = places.emplace_back(setup.number(cursor));
            marks.push_back(
                are_upright ? PlotMark{Shape::line, Weight::major, at, y.minimum, at, y.maximum}
                            : PlotMark{Shape::line, Weight::major, x.minimum, at, x.maximum, at});
            marks.back().colour = cursor_colour;
        }
    }
    if (places.size() == 2) {
        caption.push_back(fmt::format("cursors {:.4g} {} apart", std::abs(places[1] - places[0]),
                                      (are_upright ? x : y).unit.view()));
    }
}

} // namespace bp::scopes
