// Chooses the page for what is selected.
#include "desktop/inspector/pages.hpp"
#include "desktop/panels/tile.hpp"

#include "base/text.hpp"
#include "graph/facts.hpp"
#include "playback/timecode_entry.hpp"
#include "signal/names.hpp"
#include "signal/stages.hpp"

#include <fmt/core.h>

namespace bp::desktop {

namespace {

std::optional<std::string> stages_of(const graph::NodeRef& node) {
    if (!node || !node->stream().records.contains(signal::stages_record)) {
        return std::nullopt;
    }
    return node->stream().records.at(signal::stages_record);
}

/// On one line, so that the controls below never move.
void draw_stages(const std::string& stages) {
    std::vector<std::string> names;
    for (const std::string& stage : base::split(stages, '\n')) {
        names.push_back(stage.substr(0, stage.find(' ')));
    }
    const std::string line = names.empty() ? "nothing to change" : base::join(names, " » ");
    text(shortened(line, ImGui::GetContentRegionAvail().x, Face::small), colour::accent,
         Face::small);
    landmark("stages", line);
    tip(stages);
}

} // namespace

void page_title(std::string_view words) {
    heading(shortened(words, ImGui::GetContentRegionAvail().x, Face::strong));
}

void fact_row(std::string_view name, std::string_view value, std::uint32_t rgb) {
    const float column = ImGui::GetCursorPosX() +
                         std::floor(std::min(ImGui::GetContentRegionAvail().x * 0.44F, px(140)));
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(6), px(3)});
    text(shortened(name, column - ImGui::GetCursorPosX() - px(4), Face::small), colour::dim,
         Face::small);
    tip(name);
    ImGui::SameLine(column);
    wrapped_text(value, rgb, Face::small);
    ImGui::PopStyleVar();
}

void draw_facts(const Stream& stream) {
    for (const auto& [name, value, origin] : graph::facts_of(stream)) {
        fact_row(name, value);
        if (origin && origin != Origin::made) {
            const std::string word = signal::name_of(*origin);
            draw_text({ImGui::GetWindowPos().x + ImGui::GetContentRegionMax().x,
                       ImGui::GetItemRectMin().y},
                      {1, 0}, word, origin == Origin::from_file ? colour::faint : colour::caution,
                      Face::small);
            landmark("origin:" + name, word);
        }
    }
}

void draw_messages(const session::Session& session) {
    constexpr std::size_t most = 60;
    std::vector<const graph::Message*> messages;
    for (const auto* list : {&session.list_messages, &session.messages()}) {
        std::ranges::transform(*list, std::back_inserter(messages),
                               [](const auto& each) { return &each; });
    }
    const std::optional<Failure>& failure = session.chain().failure;
    const bool has_failed =
        failure && (session.project().sole != Id::none || session.project().length() > 0);
    if (messages.empty() && !has_failed) {
        return;
    }
    heading("Messages");
    if (has_failed) {
        message({graph::Message::Level::damage, failure->what()});
    }
    std::ranges::stable_sort(messages, std::greater(), &graph::Message::level);
    for (const graph::Message* each : std::span(messages).first(std::min(messages.size(), most))) {
        // A file is known here by its name alone.
        const std::size_t folder =
            each->text.starts_with('/') ? each->text.rfind('/', each->text.find(": ")) + 1 : 0;
        message({each->level, each->text.substr(folder)});
    }
    if (messages.size() > most) {
        wrapped_text(
            fmt::format("and {} more, which `backporch info` lists", messages.size() - most),
            colour::dim, Face::small);
    }
}

bool step_controls(const session::Session& session, Spec& spec, std::int64_t frame,
                   std::initializer_list<std::string_view> hidden) {
    if (const host::PluginRef plugin =
            session::find_plugin(session.engine.registry, BP_KIND_STEP, spec.id)) {
        return parameter_controls(*plugin, spec, frame, hidden);
    }
    message(
        {graph::Message::Level::warning, "This plugin is not installed. Its settings are kept."});
    for (const auto& [key, value] : spec.values) {
        fact_row(key, value);
    }
    return false;
}

std::optional<std::int64_t> timecode_row(Workbench& bench, const char* label, Timecode zero,
                                         std::int64_t frame) {
    const auto typed = text_row(label, (zero + frame).to_string());
    if (!typed) {
        return std::nullopt;
    }
    const Stream day{.frames = (zero + -1).since(zero) + 1, .rate = zero.base(), .timecode = zero};
    const auto meant = playback::typed_frame(*typed, day, frame);
    bench.session.remark = meant ? "" : meant.error().what();
    return meant ? std::optional(*meant) : std::nullopt;
}

void inspect_link(Workbench& bench, session::Link link) {
    session::Session& session = bench.session;
    const project::ProjectRef project = session.document.project();
    const project::Medium* sole = find(project->bin, project->sole);
    if (link == 0 && sole == nullptr) {
        return inspect_timeline(bench);
    }
    const host::PluginRef plugin = plugin_at(session, link);
    page_title(bench.link_name(link));
    if (plugin && !plugin->summary.empty()) {
        const bool reads_file = link == 0 && !sole->path.empty();
        wrapped_text(reads_file ? "Set these only where the file is silent or wrong."
                                : plugin->summary,
                     colour::dim, Face::small);
    }
    if (link > 0 && plugin && plugin->id == project::conforming_step) {
        const graph::NodeRef node = session.node_at(link);
        draw_stages(node == session.node_at(link - 1) ? "" : stages_of(node).value_or("…"));
    }
    session::Tuning tuning = tuning_at(session, link);
    if (link == 0 ? plugin && parameter_controls(*plugin, tuning.spec, tuning.frame)
                  : step_controls(session, tuning.spec, tuning.frame)) {
        tune(session, link, tuning.spec);
    }
    const bool takes_keys =
        plugin && std::ranges::any_of(plugin->parameters, &host::ParameterInfo::keyframes);
    if (link > 0 && takes_keys && (sole == nullptr || step_at(session, link)->per_clip)) {
        if (check_row(
                "For each clip", step_at(session, link)->per_clip,
                "Each clip keeps its own keyed values, which move with it and jump at its cuts")) {
            toggle_per_clip(session, link);
        }
    }
    draw_messages(session);
    if (const graph::NodeRef node = session.node_at(link); node && !session.is_opening()) {
        heading(link == 0 ? "Format" : "Its output");
        draw_facts(node->stream());
    }
}

void inspector_body(const TileSpace& space) {
    inspect_selection(space.bench);
}

void draw_inspector(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const Panel panel("inspector", box, {px(11), px(7)}, 0);
    inspect_selection(bench);
}

void inspect_selection(Workbench& bench) {
    using Kind = Selection::Kind;
    const Selection selection = bench.session.selection;
    // The pages edit the project while they show it.
    const project::ProjectRef cut = bench.session.cut();
    const session::Link link = selected_link(bench.session);
    ImGui::PushID(selection.kind == Kind::link ? -link : static_cast<int>(selection.item));
    if (const project::Clip* clip = find_clip(*cut, selection.of(Kind::clips))) {
        inspect_clip(bench, *cut, *clip);
    } else if (const project::Medium* medium = find(cut->bin, selection.of(Kind::medium))) {
        inspect_medium(bench, *medium);
    } else if (const project::Marker* marker = find(cut->markers, selection.of(Kind::marker))) {
        inspect_marker(bench, *marker);
    } else if (const project::Delivery* delivery =
                   find(cut->deliveries, selection.of(Kind::delivery))) {
        inspect_delivery(bench, *delivery);
    } else {
        inspect_link(bench, link);
    }
    ImGui::PopID();
}

} // namespace bp::desktop
