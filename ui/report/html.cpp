// The report for people: the verdict, the programme, its checks, its graphs and its events.
#include "base/text.hpp"
#include "graph/facts.hpp"
#include "report/formats.hpp"
#include "report/markup.hpp"
#include "signal/names.hpp"

#include <fmt/format.h>

#include <cmath>

namespace bp::report {
namespace {

constexpr const char* head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 14px/1.45 Inter, system-ui, sans-serif; color: #1c1f24; max-width: 980px;
       margin: 24px auto; padding: 0 16px; print-color-adjust: exact; }
header { padding: 14px 20px; margin-top: 28px; border-radius: 6px; color: #fff; background: #b3261e; }
header.pass { background: #1b7443; }
header.error { background: #7a5600; }
h1 { margin: 0; font-size: 21px; }
h1, td, header p { overflow-wrap: anywhere; }
header p { margin: 4px 0 0; }
h2 { margin: 26px 0 6px; font-size: 16px; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 14px 5px 0; border-top: 1px solid #e1e4e8; text-align: left;
         vertical-align: top; }
th { color: #59616c; font-weight: 500; white-space: nowrap; }
tr { break-inside: avoid; }
img { display: block; border-radius: 3px; }
small, footer, .not { color: #59616c; }
footer { margin-top: 28px; font-size: 12px; }
.pair { display: flex; flex-wrap: wrap; column-gap: 32px; align-items: flex-start; }
.pair > div { flex: 1 1 400px; }
.whole, td.failed, td.passed, td.not, td.fail, td.pass, td.error { white-space: nowrap; }
.thumbnail { width: 256px; }
td.failed, td.fail, td.error, b.failed { color: #b3261e; font-weight: 600; }
td.passed, td.pass, b.passed { color: #1b7443; }
svg text { font-size: 11px; fill: #59616c; }
svg .name { font-size: 13px; fill: #1c1f24; }
.ground { fill: #f1f3f5; }
.event { fill: #d13a30; }
.accepted { fill: #8b949e; }
.trace { stroke: #3f7fc4; stroke-width: 1.5; }
.limit { stroke: #b07a00; stroke-dasharray: 4 3; }
</style>
)";

std::string row(std::string_view name, std::string_view value) {
    return fmt::format("<tr><th>{}<td>{}\n", html_text(name), html_text(value));
}

std::string capitalised(std::string word) {
    word[0] = static_cast<char>(std::toupper(word[0]));
    return word;
}

std::string banner(const std::string& verdict, std::string_view title, std::string_view words) {
    const char* word = verdict == "pass" ? "PASS" : (verdict == "fail" ? "FAIL" : "NOT CHECKED");
    return fmt::format("<header class='{}'><h1>{} · {}</h1><p>{}</p></header>\n", verdict, word,
                       html_text(title), html_text(words));
}

std::string programme_table(const Dossier& dossier) {
    std::string rows = row("File", dossier.input);
    rows += dossier.md5.empty() ? "" : row("MD5", dossier.md5);
    for (const std::string& step : dossier.steps) {
        rows += row("After the step", step);
    }
    for (const graph::Fact& fact : graph::facts_of(dossier.stream)) {
        const bool is_doubtful =
            fact.origin == Origin::assumed || fact.origin == Origin::overridden;
        rows += row(capitalised(fact.name),
                    is_doubtful ? fmt::format("{} ({})", fact.value, signal::name_of(*fact.origin))
                                : fact.value);
    }
    return "<div><h2>Programme</h2><table>\n" + rows + "</table></div>\n";
}

std::string figures_table(const Dossier& dossier) {
    struct Figure {
        const char* key;
        const char* name;
        const char* unit = "";
    };
    constexpr std::array figures{
        Figure{"profile", "Profile"},
        Figure{"loudness_lufs", "Loudness", "LUFS"},
        Figure{"loudness_range_lu", "Loudness range", "LU"},
        Figure{"max_momentary_lufs", "Highest momentary", "LUFS"},
        Figure{"max_short_term_lufs", "Highest short-term", "LUFS"},
        Figure{"loudness_channels", "In channels"},
        Figure{"true_peak_dbtp", "True peak", "dBTP"},
        Figure{"true_peak_channels", "In channels"},
        Figure{"max_out_of_range_pct", "Out of range, at worst", "% of a picture"}};
    const graph::Report& report = dossier.report;
    std::string rows =
        row("Checked",
            graph::describe_frames(
                {report.first_frame, report.first_frame + report.consumed.frames}, dossier.stream));
    for (const auto& [key, name, unit] : figures) {
        const auto* value = report.value(key);
        if (const auto* words = std::get_if<std::string>(value)) {
            rows += row(name, *words);
        } else if (const auto* number = std::get_if<double>(value);
                   number != nullptr && !std::isnan(*number)) {
            rows += row(name, base::figure_text(*number, 1) + ' ' + unit);
        }
    }
    // The other meters' figures go by their keys.
    for (const auto& [key, value] :
         report.value("profile") == nullptr ? report.values : decltype(report.values)()) {
        if (const auto* words = std::get_if<std::string>(&value);
            words != nullptr && words->size() < 400) {
            rows += row(key, *words);
        } else if (const auto* number = std::get_if<double>(&value);
                   number != nullptr && !std::isnan(*number)) {
            rows += row(key, fmt::format("{:.8g}", *number));
        }
    }
    for (const graph::Message& message : report.messages) {
        rows +=
            row(message.level == graph::Message::Level::note ? "Note" : "Warning", message.text);
    }
    return "<div><h2>Measurements</h2><table>\n" + rows + "</table></div>\n";
}

std::string checks_table(const Dossier& dossier) {
    std::string html = "<h2>Checks</h2><table><tr><th>Check<th>Result<th>Found<th>Limit\n";
    for (const auto outcome :
         {Check::Outcome::failed, Check::Outcome::passed, Check::Outcome::not_run}) {
        for (const Check& check : dossier.report.checks) {
            if (check.outcome == outcome) {
                html += fmt::format("<tr><td class='whole'>{0}<td class='{1}'>{1}<td>{2}<td>{3}\n",
                                    html_text(check.title), name_of(outcome),
                                    html_text(check.found), html_text(check.limit));
            }
        }
    }
    return html + "</table>\n";
}

std::string event_row(const Dossier& dossier, std::size_t index) {
    const Event& event = dossier.report.events[index];
    const project::Acceptance* acceptance = dossier.acceptance_of(event);
    std::string html = "<tr>";
    if (!dossier.thumbnails.empty()) {
        const bool has_picture =
            index < dossier.thumbnails.size() && !dossier.thumbnails[index].empty();
        html += "<td class='thumbnail'>" +
                (has_picture ? png_image(dossier.thumbnails[index],
                                         fmt::format("Frame {}", event.worst_frame))
                             : "");
    }
    html += fmt::format("<td class='whole'>{} to {}<br><small>frames {} to {}; worst at {}</small>",
                        dossier.timecode_of(event.frames.first),
                        dossier.timecode_of(event.frames.end - 1), event.frames.first,
                        event.frames.end - 1, event.worst_frame);
    html +=
        fmt::format("<td><b class='{}'>{}</b>: {}<br><small>{}</small>",
                    acceptance != nullptr ? "passed" : "failed", html_text(dossier.title_of(event)),
                    html_text(event.detail), html_text(figures_of(event)));
    if (acceptance != nullptr) {
        html +=
            "<p>Accepted" + (acceptance->note.empty() ? "" : ": " + html_text(acceptance->note));
    }
    return html + '\n';
}

std::string section(const Dossier& dossier) {
    std::string html =
        banner(dossier.verdict(), std::filesystem::path(dossier.input).filename().string(),
               dossier.summary());
    if (!dossier.failure.empty()) {
        return html;
    }
    html += "<div class='pair'>" + programme_table(dossier) + figures_table(dossier) + "</div>\n";
    html += checks_table(dossier) + "<h2>Over time</h2>\n" + timeline_svg(dossier);
    const std::size_t events = dossier.report.events.size();
    html += events == 0 ? "<h2>No events</h2>" : fmt::format("<h2>Events ({})</h2>", events);
    if (events > most_thumbnails && !dossier.thumbnails.empty()) {
        html += fmt::format("<p>The first {} have thumbnails.</p>", most_thumbnails);
    }
    html += "<table>\n";
    for (std::size_t index = 0; index < events; ++index) {
        html += event_row(dossier, index);
    }
    return html + "</table>\n";
}

std::string overview(std::span<const Dossier> dossiers) {
    const auto passed = std::ranges::count(dossiers, "pass", &Dossier::verdict);
    std::string html = banner(passed == std::ssize(dossiers) ? "pass" : "fail",
                              fmt::format("{} files", dossiers.size()), tally_of(dossiers)) +
                       "<h2>Files</h2><table>\n";
    for (std::size_t index = 0; index < dossiers.size(); ++index) {
        const Dossier& dossier = dossiers[index];
        html += fmt::format("<tr><td class='{0}'>{0}<td><a href='#file{1}'>{2}</a><td>{3}\n",
                            dossier.verdict(), index, html_text(dossier.input),
                            html_text(dossier.summary()));
    }
    return html + "</table>\n";
}

} // namespace

std::string tally_of(std::span<const Dossier> dossiers) {
    const auto count = [&](const char* verdict) {
        return std::ranges::count(dossiers, verdict, &Dossier::verdict);
    };
    return fmt::format("{} passed, {} failed, {} could not be checked", count("pass"),
                       count("fail"), count("error"));
}

std::string html_of(std::span<const Dossier> dossiers) {
    const bool is_one = dossiers.size() == 1;
    std::string html =
        head + fmt::format("<title>QC: {}</title></head><body>\n",
                           html_text(is_one ? dossiers[0].input : tally_of(dossiers)));
    html += is_one ? "" : overview(dossiers);
    for (std::size_t index = 0; index < dossiers.size(); ++index) {
        html +=
            fmt::format("<section id='file{}'>\n{}</section>\n", index, section(dossiers[index]));
    }
    return html + "<footer>Made by Backporch " BACKPORCH_VERSION
                  ". Frames count from 0.</footer></body></html>\n";
}

} // namespace bp::report
