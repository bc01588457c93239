#include "desktop/panels/file_dialogs.hpp"
#include "desktop/widgets/parameters.hpp"

#include "signal/names.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

namespace fs = std::filesystem;

std::string proposed_name(const Workbench& bench) {
    std::error_code unknown;
    const fs::path source = bench.session.document.recipe().input.path;
    const fs::path folder =
        source.empty() ? fs::current_path(unknown) : fs::absolute(source, unknown).parent_path();
    const char* ending = bench.transport().stream().has_frames() ? "-export.mov" : "-export.wav";
    return folder / (fs::path(bench.material_name()).stem().string() + ending);
}

/// Puts two buttons at the right. True if the first was pressed; the second comes next.
bool other_button(const char* label) {
    ImGui::Spacing();
    ImGui::Dummy({0, 0});
    align_right(px((2 * 96) + 6));
    const bool pressed = ImGui::Button(label, {px(96), 0});
    landmark(std::string("button:") + label);
    ImGui::SameLine();
    return pressed;
}

} // namespace

void ExportDialog::draw(Workbench& bench) {
    const session::Export* exporting = bench.session.exporting.get();
    const auto* outcome = exporting != nullptr ? exporting->outcome() : nullptr;
    if (outcome != nullptr && !bench.shows_dialog()) {
        bench.shows_export_dialog = true; // Nobody must miss how it ended.
    }
    if (!begin_dialog("Export", bench.shows_export_dialog, 640)) {
        if (outcome != nullptr && !bench.shows_dialog()) {
            bench.session.exporting.reset();
        }
        return;
    }
    if (exporting == nullptr) {
        draw_form(bench);
    } else if (outcome == nullptr) {
        draw_progress(bench);
    } else {
        draw_outcome(bench);
    }
    ImGui::EndPopup();
}

void ExportDialog::choose_sink(const session::Session& session) {
    const std::string extension =
        signal::lower_case(fs::path(browser_.path()).extension().string());
    if (!session.can_export() || extension == extension_) {
        return;
    }
    extension_ = extension;
    try {
        sink_ = graph::Builder(session.engine)
                    .best_for(BP_KIND_SINK, browser_.path(), {session.chain().output()});
    } catch (const host::Failure&) {
        sink_.reset(); // The export itself gives the reason.
    }
}

void ExportDialog::draw_form(Workbench& bench) {
    session::Session& session = bench.session;
    if (ImGui::IsWindowAppearing()) {
        const bool is_new =
            std::exchange(proposed_for_, bench.material_name()) != bench.material_name();
        browser_.start(is_new ? proposed_name(bench) : browser_.path());
        extension_.reset();
        sink_.reset();
        may_replace_ = false;
    }
    const bool entered = browser_.draw(7);
    choose_sink(session);
    const playback::Transport& transport = bench.transport();
    const Span frames = only_marked_ ? transport.marked() : Span{0, transport.stream().frames};
    row_label("Contents");
    wrapped_text(fmt::format("{}, {}", signal::raster_name(transport.stream()),
                             graph::describe_frames(frames, transport.stream())));
    if (transport.has_marks()) {
        row_label("");
        ImGui::Checkbox("Only from in to out", &only_marked_);
    }
    if (session.can_export()) {
        row_label("Writer");
        text(sink_ ? sink_->title : "None goes by this extension",
             sink_ ? colour::text : colour::caution);
    }
    if (sink_) {
        parameter_controls(
            *sink_, settings_.try_emplace(*extension_, host::Spec{sink_->id, {}}).first->second, 0);
    }
    std::error_code unknown;
    const bool exists = fs::exists(browser_.path(), unknown);
    if (exists) {
        row_label("");
        ImGui::Checkbox("Replace the file that is there", &may_replace_);
        landmark("replace");
    }
    if (const auto& failure = session.chain().failure) {
        message({host::Notice::Level::damage, failure->what()});
    }
    bench.shows_export_dialog = !other_button("Cancel");
    const bool can_start = session.can_export() && (!exists || may_replace_);
    ImGui::BeginDisabled(!can_start);
    if (main_button("Export") || (entered && can_start)) {
        const auto sink = sink_ ? std::optional(settings_[*extension_]) : std::nullopt;
        session.start_export(frames, {browser_.path(), sink, std::exchange(may_replace_, false)});
    }
    ImGui::EndDisabled();
}

void ExportDialog::draw_progress(Workbench& bench) {
    session::Export& exporting = *bench.session.exporting;
    const std::int64_t done = exporting.frames_done();
    const std::int64_t all = exporting.job().frames.count();
    text(shortened(exporting.job().destination.path, ImGui::GetContentRegionAvail().x));
    ImGui::ProgressBar(static_cast<float>(done) / static_cast<float>(all), {-FLT_MIN, px(8)}, "");
    text(fmt::format("{} of {} frames", done, all), colour::dim, Face::small);
    landmark("export", "running");
    if (other_button("Stop")) {
        exporting.cancel();
    }
    bench.shows_export_dialog = !main_button("Hide");
}

void ExportDialog::draw_outcome(Workbench& bench) {
    const session::Export& exporting = *bench.session.exporting;
    const auto& outcome = *exporting.outcome();
    if (outcome) {
        wrapped_text(fmt::format("Wrote {} frames to {}", exporting.frames_done(),
                                 exporting.job().destination.path));
        std::ranges::for_each(*outcome, message);
    } else if (outcome.error().cause() == host::Failure::Cause::cancelled) {
        wrapped_text("The export was stopped. Nothing was written.");
    } else {
        wrapped_text("Nothing was written.");
        message({host::Notice::Level::damage, outcome.error().what()});
    }
    landmark("export", outcome ? "done" : outcome.error().what());
    const bool again = other_button("Back");
    const bool close = main_button("Close");
    if (again || close) {
        bench.session.exporting.reset();
        bench.shows_export_dialog = again;
    }
}

} // namespace bp::desktop
