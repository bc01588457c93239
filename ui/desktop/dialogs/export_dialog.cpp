#include "desktop/dialogs/file_dialogs.hpp"
#include "desktop/widgets/parameters.hpp"

#include "base/text.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

namespace fs = std::filesystem;

std::string proposed_name(const Workbench& bench) {
    const char* ending =
        bench.session.player.transport.stream().has_frames() ? "-export.mov" : "-export.wav";
    return stem_of(bench.session) +
           (bench.export_extension.empty() ? ending : bench.export_extension);
}

std::optional<int> closing_buttons(std::initializer_list<const char*> labels,
                                   bool is_main_enabled = true) {
    ImGui::Spacing();
    ImGui::Dummy({0, 0});
    return dialog_buttons(labels, is_main_enabled);
}

void draw_progress(Workbench& bench, session::Render& render) {
    text(shortened(render.path, ImGui::GetContentRegionAvail().x));
    ImGui::ProgressBar(render.progress(), {-FLT_MIN, px(8)}, "");
    text(render.is_waiting()
             ? "It waits for another render."
             : fmt::format("{} of {} frames", render.frames_done(), render.frames()),
         colour::dim, Face::small);
    landmark("export", "running");
    const std::optional<int> pressed = closing_buttons({"Stop", "Hide"});
    if (pressed == 0) {
        render.cancel();
    } else if (pressed) {
        close_dialog(bench);
    }
}

void draw_outcome(Workbench& bench, const session::Render& render) {
    const auto& outcome = *render.outcome();
    if (outcome) {
        wrapped_text(render.frames() > 1
                         ? fmt::format("Wrote {} frames to {}", render.frames(), render.path)
                         : "Wrote " + render.path);
        std::ranges::for_each(outcome->messages, message);
    } else if (outcome.error().cause() == Failure::Cause::cancelled) {
        wrapped_text("The export was stopped. Nothing was written.");
    } else {
        wrapped_text("Nothing was written.");
        message({host::Notice::Level::damage, outcome.error().what()});
    }
    landmark("export", outcome ? "done" : outcome.error().what());
    if (const std::optional<int> pressed = closing_buttons({"Back", "Close"})) {
        bench.session.renders.remove(Id::none);
        bench.dialog = pressed == 0 ? Dialog::export_file : Dialog::none;
    }
}

} // namespace

void ExportDialog::draw(Workbench& bench) {
    session::Render* render = bench.session.renders.find(Id::none);
    const bool has_ended = render != nullptr && render->outcome() != nullptr;
    if (has_ended && bench.dialog == Dialog::none) {
        bench.dialog = Dialog::export_file; // Nobody must miss how it ended.
    }
    if (!begin_dialog(bench, "export", bench.dialog == Dialog::export_file ? "Export" : nullptr,
                      640)) {
        if (has_ended && bench.dialog == Dialog::none) {
            bench.session.renders.remove(Id::none);
        }
        return;
    }
    if (render == nullptr) {
        draw_form(bench);
    } else if (has_ended) {
        draw_outcome(bench, *render);
    } else {
        draw_progress(bench, *render);
    }
    ImGui::EndPopup();
}

void ExportDialog::choose_sink(session::Session& session) {
    const std::string extension = base::lower_case(fs::path(browser_.path()).extension().string());
    if (!can_export(session) || extension == extension_) {
        return;
    }
    extension_ = extension;
    try {
        sink_ = graph::Builder(session.engine)
                    .best_for(BP_KIND_SINK, browser_.path(), {session.chain().output()});
    } catch (const Failure&) {
        sink_.reset(); // The export itself gives the reason.
    }
}

void ExportDialog::draw_form(Workbench& bench) {
    session::Session& session = bench.session;
    if (ImGui::IsWindowAppearing()) {
        const bool is_new = std::exchange(proposed_, proposed_name(bench)) != proposed_;
        browser_.start(is_new ? proposed_ : browser_.path());
        extension_.reset();
        sink_.reset();
        may_replace_ = false;
    }
    const bool entered = browser_.draw(7);
    choose_sink(session);
    if (const std::string id = std::exchange(bench.picked_plugin, {}); extension_ && !id.empty()) {
        sink_ = session.engine.registry.get(BP_KIND_SINK, id);
    }
    const playback::Transport& transport = session.player.transport;
    const Span frames = only_marked_ ? transport.marked() : Span{0, transport.stream().frames};
    row_label("Contents");
    wrapped_text(fmt::format("{}, {}", signal::raster_name(transport.stream()),
                             graph::describe_frames(frames, transport.stream())));
    if (transport.has_marks()) {
        row_label("");
        ImGui::Checkbox("Only from in to out", &only_marked_);
        tip("The out frame is included, and the timecode starts at that of the in point");
    }
    if (can_export(session)) {
        const auto sinks = session.engine.registry.of_kind(BP_KIND_SINK);
        if (const host::PluginRef other = writer_row(sinks, sink_, browser_.path())) {
            sink_ = other;
        }
    }
    if (sink_) {
        Spec& spec = settings_[*extension_];
        spec = spec.id == sink_->id ? spec : Spec{sink_->id, {}};
        parameter_controls(*sink_, spec, 0);
    }
    std::error_code unknown;
    const bool exists = fs::exists(browser_.path(), unknown);
    if (exists) {
        row_label("");
        ImGui::Checkbox("Replace the file that is there", &may_replace_);
        landmark("replace");
        tip("The old file stays until the new one is complete");
    }
    if (const auto& failure = session.chain().failure) {
        message({host::Notice::Level::damage, failure->what()});
    }
    const bool can_start = can_export(session) && (!exists || may_replace_);
    const std::optional<int> pressed = closing_buttons({"Cancel", "Export"}, can_start);
    if (pressed == 0) {
        close_dialog(bench);
    } else if (pressed || (entered && can_start)) {
        const auto sink = sink_ ? std::optional(settings_[*extension_]) : std::nullopt;
        queue_export(session, frames, {browser_.path(), sink, std::exchange(may_replace_, false)});
    }
}

} // namespace bp::desktop
