#include "report/store.hpp"

#include "base/assets.hpp"
#include "graph/staging.hpp"
#include "host/places.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <sstream>

namespace bp::report {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr std::size_t most_kept = 200;

Json flat(std::optional<double> figure) {
    return figure ? Json(*figure) : Json();
}

std::optional<double> figure_from(const Json& json) {
    return json.is_null() ? std::nullopt : std::optional(json.get<double>());
}

Json json_of(const graph::Report& report) {
    Json json = Json::object();
    for (const auto& [key, figure] : report.values) {
        json["values"].push_back(
            Json::array({key, std::visit([](const auto& each) { return Json(each); }, figure)}));
    }
    for (const Event& event : report.events) {
        json["events"].push_back({event.type, event.frames.first, event.frames.end, event.detail,
                                  event.worst_frame, flat(event.worst), flat(event.limit),
                                  event.unit, flat(event.area), event.scope});
    }
    for (const Check& check : report.checks) {
        json["checks"].push_back({check.id, check.title, check.outcome, check.limit, check.found});
    }
    for (const auto& [graph, first, frames_a_point, points] : report.traces) {
        const std::string_view bytes = bytes_of_array(points);
        json["traces"].push_back({graph.title, graph.unit, graph.bottom, graph.top,
                                  flat(graph.low_limit), flat(graph.high_limit), first,
                                  frames_a_point, Json::binary({bytes.begin(), bytes.end()})});
    }
    for (const graph::Message& message : report.messages) {
        json["messages"].push_back(Json::array({message.level, message.text}));
    }
    return json;
}

host::Findings::Figure value_from(const Json& json) {
    if (json.is_string()) {
        return json.get<std::string>();
    }
    if (json.is_array()) {
        return json.get<std::vector<double>>();
    }
    return json.get<double>();
}

graph::Report report_from(Json json) {
    graph::Report report;
    for (const Json& each : json["values"]) {
        report.values.push_back({each.at(0), value_from(each.at(1))});
    }
    for (const Json& each : json["events"]) {
        report.events.push_back({each.at(0),
                                 {each.at(1), each.at(2)},
                                 each.at(3),
                                 each.at(4),
                                 figure_from(each.at(5)),
                                 figure_from(each.at(6)),
                                 each.at(7),
                                 figure_from(each.at(8)),
                                 each.at(9)});
    }
    for (const Json& each : json["checks"]) {
        report.checks.push_back({each.at(0), each.at(1), each.at(2), each.at(3), each.at(4)});
    }
    for (const Json& each : json["traces"]) {
        const auto& bytes = each.at(8).get_binary();
        report.traces.push_back(
            {{each.at(0), each.at(1), each.at(2), each.at(3), figure_from(each.at(4)),
              figure_from(each.at(5))},
             each.at(6),
             each.at(7),
             array_from<host::Trace::Point>(std::string(bytes.begin(), bytes.end()))});
    }
    for (const Json& each : json["messages"]) {
        report.messages.push_back({each.at(0), each.at(1)});
    }
    return report;
}

/// It comes first, so that a damaged file is neither parsed nor believed.
std::string seal_of(std::string_view bytes) {
    return fmt::format("{:x}\n", std::hash<std::string_view>()(bytes));
}

} // namespace

std::string profile_identity(const std::string& name) {
    const auto own = attempt(
        [&] { return base::qc_profiles.find(name.empty() ? base::default_qc_profile : name); });
    return host::file_identity(base::qc_profiles.shipped(base::default_qc_profile)) +
           (own ? host::file_identity(*own) : "");
}

fs::path store_path(const graph::Node& meter) {
    const auto profile = meter.surroundings.settings.find("profile");
    const std::string others =
        host::file_identity("/proc/self/exe") +
        profile_identity(profile != meter.surroundings.settings.end() ? profile->second.text : "");
    return base::user_folder("XDG_CACHE_HOME", ".cache") / "qc" /
           fmt::format("{:02x}-{:x}", fmt::join(meter.key, ""), std::hash<std::string>()(others));
}

std::string stored_form(const graph::Report& report) {
    // Unlike text, CBOR holds infinities.
    std::string bytes;
    Json::to_cbor(json_of(report), bytes);
    return bytes;
}

graph::Report from_stored_form(std::string_view bytes) {
    return report_from(Json::from_cbor(bytes));
}

std::optional<graph::Report> load_stored(const fs::path& path) try {
    std::ostringstream file;
    file << std::ifstream(path, std::ios::binary).rdbuf();
    const std::string_view bytes = file.view().substr(file.view().find('\n') + 1);
    if (!file.view().starts_with(seal_of(bytes))) {
        return std::nullopt;
    }
    return from_stored_form(bytes);
} catch (const Json::exception&) {
    return std::nullopt;
}

void store(const graph::Report& report, const fs::path& path) {
    std::error_code reported_by_staging;
    fs::create_directories(path.parent_path(), reported_by_staging);
    base::keep_the_newest(path.parent_path(), most_kept);
    const graph::Staging staging(path, true, {});
    const std::string bytes = stored_form(report);
    staging.write(seal_of(bytes) + bytes);
    staging.commit();
}

} // namespace bp::report
