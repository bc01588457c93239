#include "report/dossier.hpp"

#include "base/text.hpp"
#include "draw/png.hpp"
#include "draw/views.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

extern "C" {
#include <libavutil/md5.h>
#include <libavutil/mem.h>
}

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace bp::report {
namespace {

std::string md5_of(const std::string& path, const std::stop_token& stop) {
    const std::unique_ptr<AVMD5, decltype(&av_free)> hash(av_md5_alloc(), av_free);
    av_md5_init(hash.get());
    std::ifstream file(path, std::ios::binary);
    std::vector<char> bytes(std::size_t{1} << 20);
    while (file.read(bytes.data(), std::ssize(bytes)).gcount() > 0) {
        if (stop.stop_requested()) {
            throw Failure::cancelled();
        }
        av_md5_update(hash.get(), reinterpret_cast<const std::uint8_t*>(bytes.data()),
                      file.gcount());
    }
    if (!file.eof()) {
        throw Failure::failed("it could not be read for its checksum").in(path);
    }
    std::array<std::uint8_t, 16> sum{};
    av_md5_final(hash.get(), sum.data());
    return fmt::format("{:02x}", fmt::join(sum, ""));
}

std::string thumbnail_of(const Event& event, const graph::Builder& builder,
                         const graph::NodeRef& last, const std::stop_token& stop) {
    constexpr int width = 256;
    const double aspect = std::clamp(last->stream().picture().aspect.to_double(), 0.5, 4.0);
    const draw::PictureView view{.size = {width, static_cast<int>(std::lround(width / aspect))},
                                 .ui_scale = 0};
    const graph::NodeRef node =
        draw::view_of(builder, last, view, event.scope.empty() ? Spec{} : Spec::parse(event.scope));
    const Frame image =
        builder.engine()
            .scheduler
            .request(node, graph::Task::frame(event.worst_frame), graph::Priority::background)
            .wait(stop);
    return draw::png_of(image.plane<std::uint32_t>(0));
}

std::string with_unit(double value, const std::string& unit) {
    const int decimals = unit == "%" ? 1 : (value == std::floor(value) && !unit.empty() ? 0 : 2);
    return base::figure_text(value, decimals) + (unit.empty() || unit == "%" ? unit : ' ' + unit);
}

} // namespace

void Dossier::accept(const project::Quality& quality, project::Id delivery) {
    accepted = quality.accepted;
    std::erase_if(accepted, [delivery](const project::Acceptance& each) {
        return each.delivery != delivery && each.delivery != project::Id::none;
    });
    report.judge([this](const Event& event) { return acceptance_of(event) != nullptr; });
}

const project::Acceptance* Dossier::acceptance_of(const Event& event) const {
    const auto found = std::ranges::find_if(accepted, [&](const project::Acceptance& each) {
        return each.frames == event.frames && each.type == event.type &&
               (each.finding.empty() || each.finding == finding_of(event));
    });
    return found == accepted.end() ? nullptr : &*found;
}

std::string Dossier::verdict() const {
    if (!failure.empty()) {
        return "error";
    }
    return report.has_failed_checks() ? "fail" : "pass";
}

std::string Dossier::title_of(const Event& event) const {
    const auto check = std::ranges::find(
        report.checks, event.type == graph::sound_damage_event ? graph::damage_event : event.type,
        &Check::id);
    return check == report.checks.end() ? event.type : check->title;
}

std::string Dossier::summary() const {
    if (!failure.empty()) {
        return failure;
    }
    const std::string start = proviso().empty() ? "" : "Checked " + proviso() + ". ";
    std::vector<std::string> failed;
    for (const Check& check : report.checks) {
        if (check.outcome == Check::Outcome::failed) {
            failed.push_back(check.title);
        }
    }
    if (!failed.empty()) {
        return start + "Failed: " + base::join(failed, ", ");
    }
    const auto count = [this](Check::Outcome outcome) {
        return std::ranges::count(report.checks, outcome, &Check::outcome);
    };
    std::string words =
        start + fmt::format("{} checks passed, and {} did not run", count(Check::Outcome::passed),
                            count(Check::Outcome::not_run));
    return report.events.empty()
               ? words
               : fmt::format("{}; accepted events: {}", words, report.events.size());
}

std::string Dossier::proviso() const {
    std::vector<std::string> parts;
    if (const std::int64_t checked = report.consumed.frames; checked < stream.frames) {
        parts.push_back(fmt::format("only frames {}-{} of {}", report.first_frame,
                                    report.first_frame + checked - 1, stream.frames));
    }
    if (!steps.empty()) {
        parts.push_back("after " + base::join(steps, " and "));
    }
    return base::join(parts, ", ");
}

void illustrate(Dossier& dossier, graph::Engine& engine, const graph::NodeRef& last,
                const std::string& file, const std::stop_token& stop) {
    if (std::error_code unknown; std::filesystem::is_regular_file(file, unknown)) {
        dossier.md5 = md5_of(file, stop);
    }
    if (!last->stream().format<PictureFormat>()) {
        return;
    }
    const graph::Builder builder(engine, stop);
    const std::span events(dossier.report.events);
    for (const Event& event : events.first(std::min(events.size(), most_thumbnails))) {
        dossier.thumbnails.push_back(
            attempt([&] { return thumbnail_of(event, builder, last, stop); }).value_or(""));
        if (stop.stop_requested()) {
            throw Failure::cancelled();
        }
    }
}

std::string figures_of(const Event& event) {
    std::vector<std::string> parts;
    if (event.worst) {
        parts.push_back(with_unit(*event.worst, event.unit));
    }
    if (event.limit) {
        parts.push_back("limit " + with_unit(*event.limit, event.unit));
    }
    if (event.area) {
        parts.push_back(fmt::format("in {:.2f}% of the picture", *event.area));
    }
    return base::join(parts, ", ");
}

std::string finding_of(const Event& event) {
    const std::string figures = figures_of(event);
    return figures.empty() ? event.detail : fmt::format("{} ({})", event.detail, figures);
}

void add_markers(project::Project& project, const Dossier& dossier) {
    project::IdSource ids(project);
    std::set<std::pair<std::int64_t, std::string>> there;
    for (const project::Marker& marker : project.markers) {
        there.emplace(marker.frame, marker.note);
    }
    for (const Event& event : dossier.report.events) {
        const std::int64_t first =
            (dossier.stream.time_of(event.frames.first) * *project.rate).floor();
        const std::int64_t end = (dossier.stream.time_of(event.frames.end) * *project.rate).ceil();
        const project::Acceptance* acceptance = dossier.acceptance_of(event);
        std::string note = fmt::format("QC {}: {}", event.type, event.detail);
        if (acceptance != nullptr) {
            note += acceptance->note.empty() ? " (accepted)"
                                             : fmt::format(" (accepted: {})", acceptance->note);
        }
        if (!there.contains({first, note})) {
            project.markers.push_back(
                {ids(), first, end - first, acceptance != nullptr ? "green" : "red", note});
        }
    }
    std::ranges::stable_sort(project.markers, {}, &project::Marker::frame);
}

} // namespace bp::report
