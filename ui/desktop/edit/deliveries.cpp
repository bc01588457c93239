// The project's deliveries, with the state of their renders.
#include "desktop/commands.hpp"
#include "desktop/panels/tile.hpp"

#include "project/finder.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Delivery;

struct State {
    std::string words;
    std::uint32_t rgb = colour::dim;
};

State state_of(session::Render* render, const project::ProjectRef& project) {
    if (render == nullptr) {
        return {};
    }
    const auto* outcome = render->outcome();
    if (outcome == nullptr) {
        return render->is_waiting()
                   ? State{"waiting"}
                   : State{fmt::format("{:.0f}%", 100 * render->progress()), colour::accent};
    }
    if (!*outcome) {
        return outcome->error().cause() == Failure::Cause::cancelled
                   ? State{"stopped"}
                   : State{"failed", colour::fault};
    }
    if (render->is_stale(project)) {
        return {"out of date", colour::caution};
    }
    if ((*outcome)->has_faults) {
        return {"has faults", colour::caution};
    }
    const std::string& quality = (*outcome)->quality;
    if (quality.empty() || quality == "pass") {
        return {"checked", colour::good};
    }
    return {quality.starts_with("fail") ? "fails QC" : "QC not run", colour::caution};
}

void draw_row(const TileSpace& space, const Delivery& delivery) {
    Workbench& bench = space.bench;
    session::Session& session = bench.session;
    session::Render* render = session.renders.find(delivery.id);
    const bool is_busy = render != nullptr && render->outcome() == nullptr;
    const float button = tool_width("") + px(8);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImRect row(corner, corner + ImVec2(ImGui::GetContentRegionAvail().x, px(44)));
    const bool is_shown = session.previewed() != nullptr && session.previewed()->id == delivery.id;
    if (ImGui::InvisibleButton("delivery",
                               {std::max(row.GetWidth() - button, 1.0F), row.GetHeight()})) {
        const bool leaves =
            is_shown && session.selection.of(Selection::Kind::delivery) == delivery.id;
        session.preview(leaves ? Id::none : delivery.id);
        session.selection =
            leaves ? Selection{} : Selection{Selection::Kind::delivery, 0, delivery.id};
    }
    landmark("delivery:" + delivery.name);
    if (bool& was_shown = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID("shown"));
        !std::exchange(was_shown, is_shown) && is_shown) {
        ImGui::SetScrollHereY();
    }
    tip(is_shown ? "Click to go back to the plain output"
                 : "Click to see it in the viewer, and set it up");
    if (is_shown || ImGui::IsItemHovered()) {
        bench.scene.fills.push_back(
            {box_of(row).within(space.body), is_shown ? colour::selected : colour::control});
    }
    const State state = state_of(render, session.document.project());
    landmark("state:" + delivery.name, state.words);
    const float width = row.GetWidth() - button - px(14);
    draw_text(corner + ImVec2(px(10), px(3)), {0, 0},
              shortened(delivery.name, width - size_of(state.words, Face::small).x - px(6)),
              colour::text);
    draw_text({row.Max.x - button - px(4), corner.y + px(5)}, {1, 0}, state.words, state.rgb,
              Face::small);
    draw_text(corner + ImVec2(px(10), px(23)), {0, 0},
              shortened(project::file_name_of(delivery.path), width, Face::small), colour::dim,
              Face::small);
    if (is_busy) {
        ImGui::GetWindowDrawList()->AddRectFilled(
            {row.Min.x, row.Max.y - px(2)},
            {ImLerp(row.Min.x, row.Max.x, render->progress()), row.Max.y}, ink(colour::accent));
    }
    ImGui::SetCursorScreenPos({row.Max.x - button + px(2), corner.y + px(10)});
    if (tool_button("render:" + delivery.name, is_busy ? icon::close : icon::play,
                    is_busy ? "Stop; nothing is written" : "Render it")) {
        is_busy ? render->cancel() : bench.deliver({delivery.id});
    }
    ImGui::SetCursorScreenPos(row.GetBL());
}

} // namespace

void deliveries_header(const TileSpace& space) {
    ImGui::SameLine(0, 0);
    if (begin_drop_down("add-delivery", "Add", "Add a delivery")) {
        for (const timeline::Preset& preset : timeline::presets()) {
            if (choice(preset.name)) {
                add_delivery(space.bench.session, preset);
            }
        }
        ImGui::EndPopup();
    }
    ImGui::SameLine(0, 0);
    command_button(space.bench, space.body.width > pixels(270) ? "Render all" : icon::play,
                   "render-all-deliveries");
}

void deliveries_body(const TileSpace& space) {
    const project::ProjectRef project = space.bench.session.document.project();
    if (project->deliveries.empty()) {
        draw_slate(space.body, "Add a delivery for each version to be made.", false);
    }
    for (const Delivery& delivery : project->deliveries) {
        ImGui::PushID(static_cast<int>(delivery.id));
        draw_row(space, delivery);
        ImGui::PopID();
    }
}

} // namespace bp::desktop
