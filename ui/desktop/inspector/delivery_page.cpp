#include "desktop/inspector/pages.hpp"
#include "desktop/widgets/file_browser.hpp"
#include "desktop/widgets/routing_grid.hpp"

#include "project/file_format.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Delivery;

void draw_result(const session::Render& render) {
    const auto* outcome = render.outcome();
    if (outcome == nullptr) {
        return;
    }
    heading("Last render");
    if (!*outcome) {
        wrapped_text("Nothing was written.", colour::text, Face::small);
        message({graph::Message::Level::damage, outcome->error().what()});
        return;
    }
    for (const timeline::Check& check : (*outcome)->checks) {
        fact_row(check.what,
                 check.holds() ? check.found + ", as planned"
                               : check.found + ", not " + check.planned,
                 check.holds() ? colour::good : colour::fault);
    }
    if (const std::string& quality = (*outcome)->quality; !quality.empty()) {
        fact_row("QC", quality, quality == "pass" ? colour::good : colour::caution);
    }
    std::ranges::for_each((*outcome)->messages, message);
}

void draw_file(Workbench& bench, Delivery& delivery) {
    const session::Session& session = bench.session;
    const std::filesystem::path folder = std::filesystem::path(stem_of(session)).parent_path();
    const std::string near = project::relative_path(delivery.path, folder);
    if (const auto typed = text_row("File", near.starts_with("..") ? delivery.path : near);
        typed && !typed->empty()) {
        const bool is_same_kind = std::filesystem::path(*typed).extension() ==
                                  std::filesystem::path(delivery.path).extension();
        delivery.path = project::absolute_path(expanded_path(*typed), folder);
        delivery.sink = is_same_kind ? delivery.sink : std::nullopt;
    }
    tip(delivery.path);
    const graph::NodeRef output = session.node_at(session::Tile::output);
    const auto sink = attempt([&] {
        return output ? sink_for(session.engine, output, {delivery.path, delivery.sink}) : nullptr;
    });
    if (!sink) {
        message({graph::Message::Level::warning, sink.error().what()});
        return;
    }
    if (!*sink) {
        return;
    }
    if (const host::PluginRef other =
            writer_row(session.engine.registry.of_kind(BP_KIND_SINK), *sink, delivery.path)) {
        delivery.sink = Spec{other->id, {}};
    } else if (Spec spec = delivery.sink.value_or(Spec{(*sink)->id, {}});
               parameter_controls(**sink, spec, 0)) {
        delivery.sink = spec;
    }
}

void draw_range(const Workbench& bench, Delivery& delivery) {
    const Project& cut = *bench.session.cut();
    const project::Marks marks = bench.session.marks();
    std::vector<std::string> choices{"All of the timeline"};
    if (marks.in || marks.end) {
        choices.emplace_back("From in to out");
    }
    if (const auto chosen = choice_row("Range", delivery.range ? "A part" : choices[0], choices)) {
        delivery.range =
            *chosen == 0
                ? std::nullopt
                : std::optional(Span{marks.in.value_or(0), marks.end.value_or(cut.length())});
    }
    tip("Mark in and out on the timeline, and then choose them here");
    if (delivery.range) {
        fact_row("", (cut.start + delivery.range->first).to_string() + " – " +
                         (cut.start + (delivery.range->end - 1)).to_string());
    }
}

} // namespace

void inspect_delivery(Workbench& bench, Delivery delivery) {
    session::Session& session = bench.session;
    const Delivery before = delivery;
    const Id id = delivery.id;
    page_title(delivery.name);
    if (const auto name = text_row("Name", delivery.name);
        name && !signal::trimmed(*name).empty() && *name != delivery.name) {
        const bool is_taken =
            std::ranges::count(session.project().deliveries, *name, &Delivery::name) > 0;
        session.remark = is_taken ? "Another delivery has that name" : "";
        delivery.name = is_taken ? delivery.name : *name;
    }
    draw_file(bench, delivery);
    draw_range(bench, delivery);
    if (const auto& failure = session.chain().failure) {
        message({graph::Message::Level::damage, failure->what()});
    }
    const graph::NodeRef source = session.node_at(static_cast<int>(session.project().steps.size()));
    if (source && source->stream().sound) {
        heading("Sound routing");
        routing_grid(delivery.routing, source->stream().sound->channels);
    }
    if (delivery != before) {
        session.document.tune("Change a delivery",
                              [&](Project& project) { *find(project.deliveries, id) = delivery; });
    }
    if (const session::Render* render = session.renders.find(id)) {
        draw_result(*render);
    }
    ImGui::Separator();
    if (tool_button("remove-delivery", "Remove this delivery")) {
        session.renders.remove(id);
        session.document.edit("Remove a delivery", [id](Project& project) {
            std::erase_if(project.deliveries, [id](const Delivery& each) { return each.id == id; });
        });
    }
}

} // namespace bp::desktop
