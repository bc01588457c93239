// The selected link of the chain: its parameters, what it makes, and what there is to be told.
#include "desktop/panels/tile.hpp"
#include "desktop/widgets/parameters.hpp"

#include "graph/facts.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

void draw_facts(const Stream& stream) {
    const float column = ImGui::GetCursorPosX() +
                         std::floor(std::min(ImGui::GetContentRegionAvail().x * 0.38F, px(130)));
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(6), px(3)});
    for (const auto& [name, value, origin] : graph::facts_of(stream)) {
        text(shortened(name, column - ImGui::GetCursorPosX() - px(4), Face::small), colour::dim,
             Face::small);
        ImGui::SameLine(column);
        wrapped_text(value, colour::text, Face::small);
        if (origin && origin != Origin::made) {
            const std::string word = signal::name_of(*origin);
            align_right(size_of(word, Face::small).x);
            text(word, origin == Origin::from_file ? colour::faint : colour::caution, Face::small);
        }
    }
    ImGui::PopStyleVar();
}

void draw_messages(const session::Session& session) {
    std::vector<graph::Message> messages = session.messages();
    if (const auto& failure = session.chain().failure) {
        messages.push_back({graph::Message::Level::damage, failure->what()});
    }
    if (messages.empty()) {
        return;
    }
    std::ranges::stable_sort(messages, std::greater(), &graph::Message::level);
    heading("Messages");
    const std::string prefix = session.document.recipe().input.path + ": ";
    for (graph::Message& each : messages) {
        if (each.text.starts_with(prefix)) {
            each.text.replace(0, prefix.size(), "Source: ");
        }
        message(each);
    }
}

} // namespace

void inspector_body(const TileSpace& space) {
    session::Session& session = space.bench.session;
    const session::Link link = session.document.selected();
    const host::PluginRef plugin = session.plugin_of(link);
    heading(shortened(space.bench.link_name(link), ImGui::GetContentRegionAvail().x, Face::strong));
    ImGui::PushID(link);
    if (plugin) {
        const bool reads_file = link == 0 && !session.document.recipe().input.path.empty();
        wrapped_text(reads_file ? "Set these only where the file is silent or wrong."
                                : plugin->summary,
                     colour::dim, Face::small);
        host::Spec spec = session.spec_of(link);
        if (parameter_controls(*plugin, spec, session.frame_at(link))) {
            session.document.tune(link, spec);
        }
    }
    ImGui::PopID();
    draw_messages(session);
    if (const graph::NodeRef node = session.node_at(link); node && !session.is_opening()) {
        heading(link == 0 ? "Format" : "Its output");
        draw_facts(node->stream());
    }
}

} // namespace bp::desktop
