#include "desktop/inspector/pages.hpp"
#include "desktop/widgets/routing_grid.hpp"

#include "base/text.hpp"
#include "project/wipes.hpp"
#include "session/keyframe_lanes.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Clip;
using project::Edge;
using project::Transition;

class ClipPage {
public:
    ClipPage(Workbench& bench, const Project& cut, const Clip& clip)
        : bench_(bench), session_(bench.session), cut_(cut), clip_(clip),
          medium_(*find(cut.bin, clip.medium)),
          is_video_(cut.tracks[track_of(cut, clip.id)].is_video()) {}

    void draw() {
        page_title(cut_.name_of(clip_));
        for (const timeline::Fault& fault : session_.programme().faults) {
            if (fault.clip == clip_.id) {
                message({graph::Message::Level::damage, fault.text});
                landmark("clip-fault", fault.text);
            }
        }
        draw_times();
        if (is_video_) {
            draw_conforming();
        } else {
            draw_sound();
        }
        heading("Transitions");
        draw_transition("At its start", Edge::head);
        draw_transition("At its end", Edge::tail);
        draw_steps();
    }

private:
    void change(const std::string& name, const std::function<void(Clip&)>& how) {
        bench_.editor.tune(name, [&](Project& project) { how(*find_clip(project, clip_.id)); });
    }

    void draw_times() {
        const Timecode source(0, cut_.start.base(), medium_.drop_frame);
        const Timecode length(clip_.length, cut_.start.base(), cut_.start.drop_frame());
        const auto range = [](Timecode first, Timecode last) {
            return first.to_string() + " – " + last.to_string();
        };
        fact_row("Record", range(cut_.start + clip_.start, cut_.start + (clip_.end() - 1)));
        fact_row("Source", range(source + clip_.frame_at(clip_.start),
                                 source + clip_.frame_at(clip_.end() - 1)));
        fact_row("Length", fmt::format("{}, {} frames", length.to_string(), clip_.length));
        ImGui::Spacing();
        if (const auto name = text_row("Name", clip_.name, medium_.name)) {
            change("Rename a clip",
                   [&](Clip& clip) { clip.name = *name == medium_.name ? "" : *name; });
        }
        tip("As the timeline and exported lists name it");
        if (const auto typed =
                text_row("Speed (%)", fmt::format("{:.6g}", 100 * clip_.speed.to_double()))) {
            const auto percent =
                base::parse_number(base::trimmed(typed->substr(0, typed->find('%'))));
            if (percent && std::abs(*percent) <= 100 * project::top_speed) {
                bench_.editor.set_speed({std::llround(*percent * 100), 10'000});
            } else {
                session_.remark = "A speed is from -5000 to 5000 percent";
            }
        }
        tip("0 freezes it, and below 0 it runs backwards. What follows moves along. Motion, under "
            "Convert, makes the pictures between.");
    }

    void draw_conforming() {
        const graph::NodeRef node = session_.shelf().node_of(medium_);
        const PictureFormat picture = timeline::picture_of(cut_);
        if (!node || (clip_.conform.values.empty() && clip_.speed == 1 &&
                      !timeline::needs_conforming(node->stream(), picture, *cut_.rate))) {
            return;
        }
        heading("Convert");
        wrapped_text(fmt::format("From {} to the timeline's {}",
                                 signal::raster_name(node->stream()),
                                 timeline::raster_of(picture, *cut_.rate)),
                     colour::dim, Face::small);
        Spec spec = clip_.conform;
        if (step_controls(session_, spec,
                          session::medium_frame_at(cut_, clip_, session_.playhead()),
                          {"to", "aspect", "colours"})) {
            change("Change the conversion", [&](Clip& clip) { clip.conform = spec; });
        }
    }

    void draw_sound() {
        const host::ParameterInfo gain{.id = "gain",
                                       .label = "Gain",
                                       .unit = "dB",
                                       .fallback = "0",
                                       .minimum = session::least_gain_db,
                                       .maximum = session::most_gain_db,
                                       .keyframes = true,
                                       .help = "The level of this clip."};
        const std::string given = clip_.gain_db == Curve() ? "" : clip_.gain_db.to_string();
        const std::int64_t frame =
            std::clamp<std::int64_t>(session_.playhead() - clip_.start, 0, clip_.length - 1);
        if (const auto text = parameter_row(gain, given, frame)) {
            change("Change the gain",
                   [&](Clip& clip) { clip.gain_db = Curve::parse(text->empty() ? "0" : *text); });
        }
        if (signal::Routing routing = clip_.routing; medium_.channels > 0) {
            heading("Channels");
            if (routing_grid(routing, *medium_.channels)) {
                change("Route the sound", [&](Clip& clip) { clip.routing = routing; });
            }
        }
    }

    [[nodiscard]] std::vector<std::pair<std::string, std::optional<Transition>>>
    transitions() const {
        using Kind = Transition::Kind;
        if (!is_video_) {
            return {{"Cut", std::nullopt},
                    {"Cross-fade", Transition{Kind::power}},
                    {"Linear fade", Transition{}}};
        }
        std::vector<std::pair<std::string, std::optional<Transition>>> all{
            {"Cut", std::nullopt}, {"Dissolve", Transition{}}};
        for (const project::Wipe& wipe : project::wipes) {
            all.emplace_back("Wipe: " + base::lower_case(wipe.name),
                             Transition{.kind = Kind::wipe, .pattern = wipe.number});
        }
        return all;
    }

    void draw_transition(const char* label, Edge edge) {
        const std::optional<Transition> now = transition_at(cut_, clip_.id, edge);
        const auto all = transitions();
        std::vector<std::string> names;
        std::string shown = now ? fmt::format("Wipe {}", now->pattern) : "Cut";
        for (const auto& [name, how] : all) {
            names.push_back(name);
            const bool is_it =
                now && how && now->kind == how->kind &&
                (how->kind != Transition::Kind::wipe || now->pattern == how->pattern);
            shown = is_it ? name : shown;
        }
        const auto set = [&](const Transition& how, std::int64_t length) {
            bench_.editor.edit("Change a transition", [&](Project& project) {
                set_transition(project, clip_.id, edge, how.kind, length, how.pattern);
            });
            const auto made = transition_at(*session_.cut(), clip_.id, edge);
            if (made && made->length() < length && session_.remark.empty()) {
                session_.remark =
                    fmt::format("The clips have room for only {} frames", made->length());
            }
        };
        ImGui::PushID(label);
        if (const auto chosen = choice_row(label, shown, names)) {
            const std::optional<Transition>& how = all[*chosen].second;
            set(how.value_or(Transition{}), !how ? 0 : (now ? now->length() : cut_.start.base()));
        }
        tip("How it joins its neighbour there. It needs frames beyond the cut.");
        if (const auto typed =
                now ? text_row("   Frames", std::to_string(now->length())) : std::nullopt) {
            const auto length = base::parse_integer(base::trimmed(*typed));
            set(*now,
                std::clamp<std::int64_t>(length.value_or(now->length()), 0, project::most_frames));
        }
        tip(now ? "The length of the transition" : "");
        ImGui::PopID();
    }

    void draw_steps() {
        for (int index = 0; index < std::ssize(clip_.steps); ++index) {
            project::Step step = clip_.steps[index];
            const host::PluginRef plugin =
                session::find_plugin(session_.engine.registry, BP_KIND_STEP, step.spec.id);
            ImGui::PushID(index);
            heading(plugin ? plugin->title : step.spec.id);
            align_right((2 * tool_width("")) + px(2));
            step.bypassed = tool_button("bypass-clip-step", icon::bypass, "On, or bypassed",
                                        !step.bypassed) != step.bypassed;
            ImGui::SameLine(0, px(2));
            const bool removes = tool_button("remove-clip-step", icon::close, "Remove the step");
            step_controls(session_, step.spec,
                          session::medium_frame_at(cut_, clip_, session_.playhead()));
            ImGui::PopID();
            if (removes || step != clip_.steps[index]) {
                change("Change a clip's step", [&](Clip& clip) {
                    removes ? void(clip.steps.erase(clip.steps.begin() + index))
                            : void(clip.steps[index] = step);
                });
                return;
            }
        }
        ImGui::Separator();
        if (begin_drop_down("add-clip-step", std::string(icon::add) + "  Add a step to this clip",
                            "It works on this clip alone, and moves with it")) {
            if (const auto spec = choose_a_step(session_.engine.registry)) {
                change("Add a step", [&](Clip& clip) { clip.steps.push_back({.spec = *spec}); });
            }
            ImGui::EndPopup();
        }
    }

    Workbench& bench_;
    session::Session& session_;
    const Project& cut_;
    const Clip& clip_;
    const project::Medium& medium_;
    bool is_video_;
};

} // namespace

void inspect_clip(Workbench& bench, const Project& cut, const Clip& clip) {
    ClipPage(bench, cut, clip).draw();
}

} // namespace bp::desktop
