// The QC tile: the verdict, the list of events, and what can be done with the selected one.
#include "desktop/commands.hpp"
#include "desktop/panels/tile.hpp"
#include "desktop/widgets/parameters.hpp"
#include "report/formats.hpp"

#include <fmt/format.h>

namespace bp::desktop {
namespace {

using report::Dossier;

void draw_verdict(const TileSpace& space) {
    const session::Review& review = space.bench.session.review;
    const Dossier& dossier = *review.dossier();
    const bool has_passed = dossier.verdict() == "pass";
    if (review.is_complete()) {
        text(fmt::format("{}  {}", has_passed ? icon::passed : icon::fault,
                         has_passed ? "Pass" : "Fail"),
             has_passed ? colour::good : colour::fault);
        landmark("verdict", dossier.verdict());
    } else {
        text(fmt::format("Checking, {}%",
                         100 * review.progress().frames_done / dossier.stream.frames),
             colour::accent);
    }
    if (const auto* profile = std::get_if<std::string>(dossier.report.value("profile"))) {
        ImGui::SameLine();
        text(shortened(*profile, ImGui::GetContentRegionAvail().x), colour::dim);
    }
    if (const auto* seconds = std::get_if<double>(dossier.report.value("errored_seconds"))) {
        ImGui::SameLine();
        text(fmt::format("Errored seconds: {}", *seconds), colour::dim);
        landmark("errored-seconds", fmt::format("{}", *seconds));
    }
    landmark("events", std::to_string(dossier.report.events.size()));
    for (const Check& check : dossier.report.checks) {
        if (check.outcome == Check::Outcome::failed &&
            std::ranges::find(dossier.report.events, check.id, &Event::type) ==
                dossier.report.events.end()) {
            message(
                {graph::Message::Level::damage,
                 fmt::format("{}: {}; the limit is {}", check.title, check.found, check.limit)});
        }
    }
    const session::Render* saving = review.last_report();
    if (const auto* outcome = saving != nullptr ? saving->outcome() : nullptr) {
        message(
            *outcome
                ? graph::Message{graph::Message::Level::note,
                                 "Saved " + std::filesystem::path(saving->path).filename().string()}
                : graph::Message{graph::Message::Level::damage, outcome->error().what()});
        landmark("report", *outcome ? "saved" : "failed");
    }
}

void draw_checks(const Dossier& dossier) {
    float column = px(128);
    for (const Check& check : dossier.report.checks) {
        column = std::max(column, size_of(check.title, Face::small).x + px(12));
    }
    for (const Check& check : dossier.report.checks) {
        constexpr std::array colours{colour::good, colour::fault, colour::faint};
        text(check.title, colour::text, Face::small);
        tip("Limit: " + (check.limit.empty() ? "none" : check.limit));
        ImGui::SameLine(column);
        const std::string outcome = report::name_of(check.outcome);
        wrapped_text(check.found.empty() ? outcome : outcome + ": " + check.found,
                     colours.at(static_cast<int>(check.outcome)), Face::small);
    }
}

void draw_row(session::Review& review, const Dossier& dossier, const Event& event,
              bool is_selected) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImRect row(corner,
                     corner + ImVec2(std::max(ImGui::GetContentRegionAvail().x, 1.0F), px(20)));
    ImGui::PushID(static_cast<int>(&event - dossier.report.events.data()));
    if (ImGui::InvisibleButton("event", row.GetSize())) {
        review.go_to(event);
    }
    ImGui::PopID();
    landmark("event:" + event.type);
    tip(event.detail);
    if (is_selected || ImGui::IsItemHovered()) {
        ImGui::GetWindowDrawList()->AddRectFilled(
            row.Min, row.Max, ink(is_selected ? colour::selected : colour::control));
    }
    const bool is_accepted = dossier.acceptance_of(event) != nullptr;
    const float middle = row.GetCenter().y;
    const std::string length = fmt::format("{} fr", event.frames.count());
    draw_text({row.Min.x + px(3), middle}, {0, 0.5F}, is_accepted ? icon::passed : icon::fault,
              is_accepted ? colour::good : colour::fault, Face::small);
    draw_text({row.Min.x + px(20), middle}, {0, 0.5F}, dossier.timecode_of(event.frames.first),
              colour::dim, Face::mono);
    const float left = px(30) + size_of("00:00:00:00", Face::mono).x;
    draw_text({row.Min.x + left, middle}, {0, 0.5F},
              shortened(dossier.title_of(event),
                        row.GetWidth() - left - size_of(length, Face::small).x - px(8)),
              colour::text);
    draw_text({row.Max.x - px(3), middle}, {1, 0.5F}, length, colour::dim, Face::small);
}

void draw_list(session::Review& review, const Dossier& dossier) {
    const std::vector<Event>& events = dossier.report.events;
    const Event* selected = review.selected();
    const int index = selected != nullptr ? static_cast<int>(selected - events.data()) : -1;
    if (int& followed = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("followed"), -1);
        std::exchange(followed, index) != index && index >= 0) {
        const float top = static_cast<float>(index) * px(20);
        ImGui::SetScrollY(
            std::max(std::min(ImGui::GetScrollY(), top), top + px(20) - ImGui::GetWindowHeight()));
    }
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(events.size()), px(20));
    while (clipper.Step()) {
        for (int each = clipper.DisplayStart; each < clipper.DisplayEnd; ++each) {
            draw_row(review, dossier, events[each], each == index);
        }
    }
    ImGui::PopStyleVar();
    if (review.is_complete()) {
        heading("Checks");
        draw_checks(dossier);
    }
}

void draw_selected(Workbench& bench, const Dossier& dossier, const Event& event) {
    session::Review& review = bench.session.review;
    ImGui::Separator();
    const float width = ImGui::GetContentRegionAvail().x;
    text(shortened(dossier.title_of(event) + ": " + event.detail, width, Face::small), colour::text,
         Face::small);
    tip(event.detail);
    const std::string figures = report::figures_of(event);
    text(shortened(figures.empty() ? "Until " + dossier.timecode_of(event.frames.end - 1) : figures,
                   width, Face::small),
         colour::dim, Face::small);
    landmark("selected-event", event.type);
    const project::Acceptance* acceptance = dossier.acceptance_of(event);
    ImGui::PushID(static_cast<int>(&event - dossier.report.events.data()));
    if (const auto note =
            text_row("Note", acceptance != nullptr ? acceptance->note : "", "why it may pass",
                     std::exchange(bench.wants_event_note, false))) {
        review.accept(*note);
    }
    tip("A note accepts the event, and goes into the report");
    ImGui::PopID();
    if (tool_button("accept", acceptance != nullptr ? "Accepted" : "Accept",
                    "Let it pass, and say so in the report", acceptance != nullptr)) {
        acceptance != nullptr ? review.withdraw_acceptance() : review.accept("");
    }
    if (review.can_legalise()) {
        ImGui::SameLine();
        command_button(bench, "Legalise", "legalise-event");
    }
}

} // namespace

void qc_header(const TileSpace& space) {
    session::Session& session = space.bench.session;
    Spec meter = session.project().quality.meter;
    const host::PluginRef plugin =
        session::find_plugin(session.engine.registry, BP_KIND_METER, meter.id);
    ImGui::SameLine(0, 0);
    if (plugin && session.review.stream_meter.empty() &&
        begin_drop_down("qc-settings", icon::settings, "The profile and the sound channels")) {
        ImGui::Dummy({px(280), 0});
        if (parameter_controls(*plugin, meter, 0)) {
            session.document.edit("Change the QC settings",
                                  [&](Project& project) { project.quality.meter = meter; });
        }
        ImGui::EndPopup();
    }
    ImGui::SameLine(0, 0);
    command_button(space.bench, icon::previous, "previous-event");
    ImGui::SameLine(0, 0);
    command_button(space.bench, icon::next, "next-event");
    if (space.body.width > pixels(240)) {
        ImGui::SameLine(0, 0);
        command_button(space.bench, "Report", "save-report");
    }
}

void qc_body(const TileSpace& space) {
    session::Review& review = space.bench.session.review;
    const std::shared_ptr<const Dossier> dossier = review.dossier();
    if (!dossier) {
        const std::string& failure = review.progress().failure;
        const char* idle = space.bench.has_material()
                               ? "Checking…"
                               : "Open a clip from the File menu, and it is checked here.";
        if (failure.empty()) {
            draw_slate(space.body,
                       review.is_on ? idle : "QC is off. QC > Check the output switches it on.",
                       false);
        } else {
            draw_failure_slate(space.body, failure);
        }
        return;
    }
    draw_verdict(space);
    ImGui::Separator();
    const Event* selected = review.selected();
    ImGui::BeginChild("list", {0, selected != nullptr ? -px(114) : 0}, false,
                      ImGuiWindowFlags_NoBackground);
    draw_list(review, *dossier);
    ImGui::EndChild();
    if (selected != nullptr) {
        draw_selected(space.bench, *dossier, *selected);
    }
}

} // namespace bp::desktop
