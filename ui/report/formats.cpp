#include "report/formats.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include "base/quoting.hpp"
#include <cmath>
#include <filesystem>

namespace bp::report {
namespace {

using base::csv_text;
using project::OrderedJson;

OrderedJson number_json(double number) {
    constexpr double largest_exact = 9e15;
    const bool is_count = number == std::floor(number) && std::abs(number) < largest_exact;
    // The library writes infinity and NaN as null.
    return is_count ? OrderedJson(static_cast<std::int64_t>(number)) : OrderedJson(number);
}

OrderedJson figure_json(const host::Findings::Figure& figure) {
    if (const auto* list = std::get_if<std::vector<double>>(&figure)) {
        OrderedJson array = OrderedJson::array();
        std::ranges::transform(*list, std::back_inserter(array), number_json);
        return array;
    }
    const double* number = std::get_if<double>(&figure);
    if (number == nullptr) {
        return std::get<std::string>(figure);
    }
    return number_json(*number);
}

/// A list under a key such as "name[a,b]" is a table, and becomes an array of objects.
void add_value(const std::string& key, const host::Findings::Figure& figure, OrderedJson& values) {
    const std::size_t bracket = key.find('[');
    const auto* const list = std::get_if<std::vector<double>>(&figure);
    if (list == nullptr || bracket == std::string::npos || bracket + 2 >= key.size() ||
        !key.ends_with(']')) {
        values[key] = figure_json(figure);
        return;
    }
    const std::vector<std::string> columns =
        base::split(key.substr(bracket + 1, key.size() - bracket - 2), ',');
    OrderedJson& rows = values[key.substr(0, bracket)] = OrderedJson::array();
    for (std::size_t index = 0; index < list->size(); ++index) {
        rows[index / columns.size()][columns[index % columns.size()]] = number_json((*list)[index]);
    }
}

OrderedJson event_json(const Dossier& dossier, const Event& event) {
    OrderedJson json{
        {"type", event.type},           {"first", event.frames.first},
        {"last", event.frames.end - 1}, {"timecode", dossier.timecode_of(event.frames.first)},
        {"detail", event.detail},       {"worst_frame", event.worst_frame}};
    for (const auto& [key, figure] :
         {std::pair("worst", event.worst), {"limit", event.limit}, {"area_pct", event.area}}) {
        if (figure) {
            json[key] = figure_json(*figure);
        }
    }
    if (!event.unit.empty()) {
        json["unit"] = event.unit;
    }
    if (const project::Acceptance* acceptance = dossier.acceptance_of(event)) {
        json["accepted"] = acceptance->note;
    }
    return json;
}

std::string csv_number(std::optional<double> number) {
    return number ? fmt::format("{:.6g}", *number) : "";
}

std::string csv_rows(const Dossier& dossier) {
    const std::string input = csv_text(dossier.input);
    std::string rows = fmt::format("{},verdict,,{},,,,,,{},,,,,\r\n", input, dossier.verdict(),
                                   csv_text(dossier.summary()));
    for (const Check& check : dossier.report.checks) {
        rows += fmt::format("{},check,{},{},,,,,,{},,{},,,\r\n", input, csv_text(check.id),
                            name_of(check.outcome), csv_text(check.found), csv_text(check.limit));
    }
    for (const Event& event : dossier.report.events) {
        const project::Acceptance* acceptance = dossier.acceptance_of(event);
        rows += fmt::format("{},event,{},{},{},{},{},{},{},{},{},{},{},{},{}\r\n", input,
                            csv_text(event.type), acceptance != nullptr ? "accepted" : "failed",
                            event.frames.first, event.frames.end - 1,
                            csv_text(dossier.timecode_of(event.frames.first)),
                            csv_text(dossier.timecode_of(event.frames.end - 1)), event.worst_frame,
                            csv_text(event.detail), csv_number(event.worst),
                            csv_number(event.limit), csv_text(event.unit), csv_number(event.area),
                            csv_text(acceptance != nullptr ? acceptance->note : ""));
    }
    return rows;
}

} // namespace

std::string name_of(Check::Outcome outcome) {
    return std::array{"passed", "failed", "not run"}.at(static_cast<std::size_t>(outcome));
}

OrderedJson json_of(const Dossier& dossier) {
    OrderedJson json{{"values", OrderedJson::object()}, {"events", OrderedJson::array()}};
    if (!dossier.failure.empty()) {
        json["values"]["verdict"] = "fail";
        json["error"] = dossier.failure;
    }
    for (const auto& [key, figure] : dossier.report.values) {
        add_value(key, figure, json["values"]);
    }
    for (const Event& event : dossier.report.events) {
        json["events"].push_back(event_json(dossier, event));
    }
    for (const Check& check : dossier.report.checks) {
        json["checks"].push_back({{"id", check.id},
                                  {"outcome", name_of(check.outcome)},
                                  {"limit", check.limit},
                                  {"found", check.found}});
    }
    return json;
}

std::string json_line(const Dossier& dossier, bool names_input) {
    OrderedJson json = OrderedJson::object();
    if (names_input) {
        json["input"] = dossier.input;
    }
    json.update(json_of(dossier));
    if (!dossier.report.checks.empty() && !dossier.proviso().empty()) {
        json["checked"] = dossier.proviso();
    }
    // A file's name need not be valid UTF-8, but the JSON must.
    return json.dump(-1, ' ', false, OrderedJson::error_handler_t::replace) + '\n';
}

std::string csv_of(std::span<const Dossier> dossiers) {
    // Without the byte order mark, Excel misreads all but ASCII.
    std::string text = "\xEF\xBB\xBF"
                       "input,row,type,result,first,last,timecode,last_timecode,worst_frame,detail,"
                       "worst,limit,unit,area_pct,note\r\n";
    for (const Dossier& dossier : dossiers) {
        text += csv_rows(dossier);
    }
    return text;
}

std::optional<Format> format_of(const std::string& path) {
    const std::string extension =
        base::lower_case(std::filesystem::path(path).extension().string());
    for (const auto& [known, format] : {std::pair(".html", Format::html),
                                        {".htm", Format::html},
                                        {".csv", Format::csv},
                                        {".json", Format::json}}) {
        if (extension == known) {
            return format;
        }
    }
    return std::nullopt;
}

std::string text_of(std::span<const Dossier> dossiers, Format format) {
    if (format != Format::json) {
        return format == Format::html ? html_of(dossiers) : csv_of(dossiers);
    }
    std::string lines;
    for (const Dossier& dossier : dossiers) {
        lines += json_line(dossier, true);
    }
    return lines;
}

} // namespace bp::report
