// backporch measure
#include "cli/json.hpp"
#include "cli/material.hpp"
#include "graph/runs.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::cli {

namespace {

using Figure = host::Findings::Figure;

Json figure_json(const Figure& figure) {
    const double* number = std::get_if<double>(&figure);
    if (number == nullptr) {
        return std::get<std::string>(figure);
    }
    constexpr double largest_exact = 9e15;
    const bool is_count = *number == std::floor(*number) && std::abs(*number) < largest_exact;
    // The library writes infinity and NaN as null.
    return is_count ? Json(static_cast<std::int64_t>(*number)) : Json(*number);
}

Json report_json(const graph::Report& report, const Stream& stream) {
    Json json{{"values", Json::object()}, {"events", Json::array()}};
    for (const auto& [key, figure] : report.values) {
        json["values"][key] = figure_json(figure);
    }
    for (const host::Event& event : report.events) {
        json["events"].push_back({{"type", event.type},
                                  {"first", event.frames.first},
                                  {"last", event.frames.end - 1},
                                  {"timecode", stream.label_of(event.frames.first).to_string()},
                                  {"detail", event.detail}});
    }
    return json;
}

std::string figure_text(const Figure& figure) {
    const double* number = std::get_if<double>(&figure);
    if (number == nullptr) {
        return std::get<std::string>(figure);
    }
    if (std::isinf(*number)) {
        return *number > 0 ? "infinite" : "minus infinite";
    }
    return fmt::format("{:.{}f}", *number, *number == std::floor(*number) ? 0 : 3);
}

void print_report(const graph::Report& report, const Stream& stream) {
    for (const auto& [key, figure] : report.values) {
        fmt::print("{:<23} {}\n", key, figure_text(figure));
    }
    for (const host::Event& event : report.events) {
        fmt::print("{:<23} {}: {}\n", event.type, graph::describe_frames(event.frames, stream),
                   event.detail);
    }
}

} // namespace

Exit measure(const MeasureOptions& options, const std::stop_token& stop) {
    const Spec meter = Spec::parse(options.meter);
    Material material(options.chain, stop);
    require_playable(material.programme, *material.last, material.frames);
    const graph::Report report = graph::measure(material.engine, material.last, material.frames,
                                                meter, material.console.watch(stop));
    material.console.print_new(report.messages);
    if (options.json) {
        print_json(report_json(report, material.last->stream()));
    } else {
        print_report(report, material.last->stream());
    }
    return report.events.empty() && !report.met_damage() ? Exit::done : Exit::faults_found;
}

} // namespace bp::cli
