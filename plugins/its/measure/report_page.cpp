// The report as HTML.
#include "its/measure/charts.hpp"
#include "its/measure/report.hpp"

#include "base/quoting.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

namespace bp::its {
namespace {

using base::html_text;

constexpr const char* style = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: #1d2127; max-width: 980px; margin: 2em auto;
       padding: 0 1em }
h1 { font-size: 22px; margin: 0 } h2 { font-size: 16px; margin: 1.6em 0 .4em }
table { border-collapse: collapse; width: 100% }
th, td { padding: 2px 10px; border-bottom: 1px solid #e3e6ea; text-align: left }
th { padding-top: 12px; border-color: #9aa0aa }
.figure { text-align: right; font-variant-numeric: tabular-nums }
tr.caution { background: #fff3cf } tr.alarm { background: #ffdcd8 }
svg { width: 49%; break-inside: avoid; font-size: 11px } text { fill: #454b54 }
.caption { font-size: 13px; font-weight: 600 }
path { fill: none } .minor { stroke: #e3e6ea } .major { stroke: #9aa0aa }
.limit { stroke: #c8402f; stroke-dasharray: 4 3 } .trace { stroke: #0b7a4b; stroke-width: 1.6 }
)";

std::string svg_of(const Chart& chart) {
    constexpr double left = 48;
    constexpr double top = 44;
    constexpr double width = 400;
    constexpr double height = 200;
    const PlotAxes& axes = chart.plot.axes;
    const auto part = [](double value, const Axis& axis) {
        return std::clamp((value - axis.minimum) / (axis.maximum - axis.minimum), 0.0, 1.0);
    };
    const auto x_of = [&](double x) { return left + (width * part(x, axes.x)); };
    const auto y_of = [&](double y) { return top + (height * (1 - part(y, axes.y))); };
    std::string body;
    const auto write = [&](double x, double y, const char* more, std::string_view words) {
        body +=
            fmt::format("<text x='{:.1f}' y='{:.1f}' {}>{}</text>", x, y, more, html_text(words));
    };
    write(left, top - 12, "class='caption'", axes.caption.view());
    write(left - 6, top - 12, "text-anchor='end'", axes.y.unit.view());
    write(left + width, top + height + 28, "text-anchor='end'", axes.x.unit.view());
    for (const PlotMark& mark : chart.plot.marks) {
        if (mark.shape == PlotMark::Shape::x_tick) {
            write(x_of(mark.x0), top + height + 15, "text-anchor='middle'", mark.text.view());
        } else if (mark.shape == PlotMark::Shape::y_tick) {
            write(left - 6, y_of(mark.y0) + 4, "text-anchor='end'", mark.text.view());
        } else {
            constexpr std::array weights{"minor", "major", "limit"};
            body += fmt::format(
                "<path class='{}' d='M{:.1f} {:.1f}L{:.1f} {:.1f}'/>",
                mark.colour != 0 ? "trace" : weights.at(static_cast<std::size_t>(mark.weight)),
                x_of(mark.x0), y_of(mark.y0), x_of(mark.x1), y_of(mark.y1));
        }
    }
    std::string points;
    for (std::size_t index = 0; index < chart.course.places.size(); ++index) {
        const double place = chart.course.places[index];
        if (place >= axes.x.minimum && place <= axes.x.maximum) {
            points += fmt::format("{}{:.1f} {:.1f}", points.empty() ? 'M' : 'L', x_of(place),
                                  y_of(chart.course.heights[index]));
        }
    }
    return fmt::format("<svg viewBox='0 0 {} {}' role='img'>{}<path class='trace' d='{}'/></svg>\n",
                       left + width + 16, top + height + 34, body, points);
}

std::string figure_cell(std::string_view words, const char* tag = "td") {
    return fmt::format("<{0} class='figure'>{1}</{0}>", tag, html_text(words));
}

std::string table_of(const Report& report) {
    std::string rows;
    std::string_view group;
    for (const Quantity& quantity : quantities()) {
        if (std::exchange(group, quantity.group) != quantity.group) {
            rows += fmt::format("<tr><th>{}</th>{}<th></th>{}{}{}<th></th></tr>\n", group,
                                figure_cell("Found", "th"),
                                report.reference
                                    ? figure_cell("Reference", "th") + figure_cell("Change", "th")
                                    : "",
                                figure_cell("Caution", "th"), figure_cell("Alarm", "th"));
        }
        const double value = report.results[quantity.key];
        const double stored = report.reference[quantity.key];
        const Limit limit = report.limits[quantity.key];
        const std::string_view standing = standing_name(limit, value);
        rows += fmt::format(
            "<tr class='{}'><td>{}</td>{}<td>{}</td>{}{}{}<td>{}</td></tr>\n", standing,
            report.results.title_of(quantity), figure_cell(text_of(value, quantity)), quantity.unit,
            report.reference ? figure_cell(text_of(stored, quantity)) +
                                   figure_cell(text_of(value - stored, quantity))
                             : "",
            figure_cell(limit.caution.to_string()), figure_cell(limit.alarm.to_string()),
            standing == "fine" ? "" : standing);
    }
    return "<table>\n" + rows + "</table>\n";
}

std::string events_of(const Report& report) {
    std::string rows;
    for (const Event& event : report.events) {
        rows += fmt::format(
            "<tr><td>{} to {}</td><td>{}</td>{}</tr>\n",
            report.stream.label_of(event.frames.first).to_string(),
            report.stream.label_of(event.frames.end - 1).to_string(), html_text(event.detail),
            figure_cell(event.worst ? base::figure_text(*event.worst, 1) + " " + event.unit : ""));
    }
    return rows.empty() ? "" : "<h2>Events</h2>\n<table>\n" + rows + "</table>\n";
}

} // namespace

std::string Report::html() const {
    std::string plots;
    for (const std::string& name : base::split(chart_choices, '|')) {
        plots += svg_of(chart_of(name, results, limits));
    }
    return fmt::format("<!DOCTYPE html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
                       "<title>{0}</title>\n<style>{1}</style>\n<h1>{0}</h1>\n"
                       "<p>{2} · limits: {3}</p>\n{4}{5}<h2>Plots</h2>\n{6}</html>\n",
                       html_text(title.empty() ? "Test lines" : "Test lines of " + title), style,
                       html_text(results.summary()), html_text(limits.title()), table_of(*this),
                       events_of(*this), plots);
}

} // namespace bp::its
