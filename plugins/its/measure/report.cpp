#include "its/measure/report.hpp"

#include "base/quoting.hpp"
#include "project/json.hpp"

#include <fmt/core.h>

namespace bp::its {
namespace {

std::string csv_number(double number) {
    return std::isfinite(number) ? fmt::format("{:.6g}", number) : "";
}

} // namespace

const char* standing_name(const Limit& limit, double value) {
    constexpr std::array names{"fine", "caution", "alarm"};
    return std::isnan(value) ? "not measured"
                             : names.at(static_cast<std::size_t>(limit.standing_of(value)));
}

std::vector<std::pair<std::string, Report::Value>> Report::values() const {
    const auto or_null = [](const auto& value) {
        return value.empty() ? Value(std::nan("")) : Value(value);
    };
    std::vector<std::pair<std::string, Value>> all{{"set", or_null(results.set)},
                                                   {"chroma_bar", or_null(results.chroma_bar)},
                                                   {"test_lines", or_null(results.lines)},
                                                   {"noise_line", results.noise_line},
                                                   {"frames_measured", results.frames}};
    for (const Quantity& quantity : quantities()) {
        all.emplace_back(quantity.key, results[quantity.key]);
    }
    all.insert(all.end(), {{"multiburst_mhz", or_null(results.packets_mhz)},
                           {"multiburst_db", or_null(results.packets_db)},
                           {"multiburst_pct", or_null(results.packets_pct)},
                           {"risers_mv", or_null(results.risers_mv)},
                           {"tread_gains_pct", or_null(results.tread_gains_pct)},
                           {"tread_phases_deg", or_null(results.tread_phases_deg)}});
    for (const Quantity& quantity : reference ? quantities() : std::span<const Quantity>()) {
        all.emplace_back(fmt::format("change_{}", quantity.key),
                         results[quantity.key] - reference[quantity.key]);
    }
    return all;
}

std::string Report::csv() const {
    using base::csv_text;
    // Without the byte order mark, Excel misreads all but ASCII.
    std::string text = "\xEF\xBB\xBF"
                       "input,row,key,title,value,unit,standing,caution_low,caution_high,alarm_low,"
                       "alarm_high,reference,change,timecode,last_timecode\r\n";
    for (const Quantity& quantity : quantities()) {
        const double value = results[quantity.key];
        const Limit limit = limits[quantity.key];
        text +=
            fmt::format("{},result,{},{},{},{},{},{},{},{},{},{},{},,\r\n", csv_text(title),
                        quantity.key, csv_text(results.title_of(quantity)), csv_number(value),
                        quantity.unit, standing_name(limit, value), csv_number(limit.caution.low),
                        csv_number(limit.caution.high), csv_number(limit.alarm.low),
                        csv_number(limit.alarm.high), csv_number(reference[quantity.key]),
                        csv_number(value - reference[quantity.key]));
    }
    for (const Event& event : events) {
        text += fmt::format("{},event,{},{},{},{},,,,,,,,{},{}\r\n", csv_text(title), event.type,
                            csv_text(event.detail), csv_number(event.worst.value_or(std::nan(""))),
                            event.unit, csv_text(stream.label_of(event.frames.first).to_string()),
                            csv_text(stream.label_of(event.frames.end - 1).to_string()));
    }
    return text;
}

std::string Report::json() const {
    project::OrderedJson json{{"input", title},
                              {"limits", limits.title()},
                              {"values", project::OrderedJson::object()},
                              {"events", project::OrderedJson::array()}};
    for (const auto& [key, value] : values()) {
        json["values"][key] =
            std::visit([](const auto& each) { return project::OrderedJson(each); }, value);
    }
    for (const Event& event : events) {
        json["events"].push_back({{"type", event.type},
                                  {"first", event.frames.first},
                                  {"last", event.frames.end - 1},
                                  {"timecode", stream.label_of(event.frames.first).to_string()},
                                  {"detail", event.detail}});
    }
    // The library writes infinity and NaN as null. A file's name need not be valid UTF-8.
    return json.dump(2, ' ', false, project::OrderedJson::error_handler_t::replace) + '\n';
}

} // namespace bp::its
