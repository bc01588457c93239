#include "desktop/inspector/pages.hpp"
#include "desktop/widgets/file_browser.hpp"
#include "desktop/widgets/routing_grid.hpp"

#include "base/text.hpp"
#include "project/file_format.hpp"
#include "sdi/descriptions.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

#include <cctype>

namespace bp::desktop {
namespace {

using project::Delivery;

struct StepNotice {
    int link;
    host::Notice notice;
};

/// What the delivery's own steps have to say.
std::vector<StepNotice> own_notices(const session::Session& session) {
    std::vector<StepNotice> notices;
    for (auto link = static_cast<int>(session.project().steps.size()) + 1;
         link <= session.step_count(); ++link) {
        const graph::NodeRef node = session.node_at(link);
        if (node && node != session.node_at(link - 1)) {
            for (const host::Notice& notice : node->notices.all()) {
                notices.push_back({link, notice});
            }
        }
    }
    return notices;
}

/// It leaves out what the plan below it says.
void draw_messages_of_render(const session::Session& session, const timeline::Outcome& outcome) {
    const std::vector<StepNotice> planned = own_notices(session);
    for (graph::Message each : outcome.messages) {
        const auto is_same = [&](const StepNotice& own) {
            return each.text.ends_with(": " + own.notice.text);
        };
        // A file is known here by its name alone.
        if (each.text.starts_with('/')) {
            each.text.erase(0, each.text.rfind('/', each.text.find(": ")) + 1);
        }
        if (std::ranges::none_of(planned, is_same)) {
            message(each);
        }
    }
}

void draw_result(const session::Session& session, session::Render& render) {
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
    if (render.is_stale(session.document.project())) {
        message({graph::Message::Level::warning, "The project has changed since."});
    }
    if (const std::string& quality = (*outcome)->quality; !quality.empty()) {
        fact_row("QC", quality, quality == "pass" ? colour::good : colour::caution);
        landmark("delivery-qc", quality);
    }
    for (const timeline::Check& check : (*outcome)->checks) {
        std::string what = check.what;
        what[0] = static_cast<char>(std::toupper(what[0]));
        fact_row(what,
                 check.holds() ? check.found + ", as planned"
                               : check.found + ", not " + check.planned,
                 check.holds() ? colour::good : colour::fault);
    }
    draw_messages_of_render(session, **outcome);
}

/// Null until the chain has been built.
Result<host::PluginRef> writer_of(const session::Session& session, const Delivery& delivery) {
    const graph::NodeRef output = session.node_at(session::Tile::output);
    return attempt([&] {
        return output ? sink_for(session.engine, output, {delivery.path, delivery.sink}) : nullptr;
    });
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
    if (const auto sink = writer_of(session, delivery); !sink) {
        message({graph::Message::Level::warning, sink.error().what()});
    }
}

void draw_writer(const session::Session& session, Delivery& delivery) {
    const auto sink = writer_of(session, delivery);
    if (!sink || !*sink) {
        return;
    }
    heading("Coding");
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
    std::vector<std::string> choices{"Everything"};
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

/// A file of pictures keeps line 23 only among the rows of the vertical interval.
void draw_wide_screen_switch(const Project& project, Delivery& delivery) {
    const auto is_part = [](const project::Step& step) {
        return step.spec.id == "wss" || step.spec.id == "vbi-rows";
    };
    const bool is_on = std::ranges::count_if(delivery.steps, is_part) >= 2;
    if (!check_row("WSS", is_on,
                   "Signals the picture's shape on line 23. The file then has 608 "
                   "rows, with the vertical interval above the picture.")) {
        return;
    }
    std::erase_if(delivery.steps, is_part);
    if (!is_on) {
        project::IdSource ids(project);
        delivery.steps.push_back({ids(), Spec{"wss", {}}});
        delivery.steps.push_back({ids(), Spec{"vbi-rows", {}}});
    }
}

/// What the delivery's own steps make of the picture.
void draw_plan(session::Session& session, Delivery& delivery) {
    const graph::NodeRef output = session.node_at(session::Tile::output);
    const auto picture = output ? output->stream().format<PictureFormat>() : std::nullopt;
    if (!picture) {
        return;
    }
    heading("Picture");
    if (picture->height == 576 || picture->height == 608) {
        draw_wide_screen_switch(session.project(), delivery);
    }
    fact_row("Format",
             fmt::format("{}, {}, {}", signal::raster_name(output->stream()),
                         picture->aspect.to_string(':'), signal::name_of(picture->matrix)));
    const Frame frame =
        session.look({"delivery", session.step_count(), session::View::Raw::frames}).frame;
    if (const auto afd = frame ? frame.side<Afd>() : std::nullopt) {
        const std::string words = fmt::format("{:04b}, {}", afd->code, sdi::afd_meaning(afd->code));
        fact_row("AFD", words);
        landmark("delivery-afd", words);
    }
    for (const auto& [link, notice] : own_notices(session)) {
        message(notice);
        landmark(fmt::format("delivery-note{}", link), notice.text);
    }
}

} // namespace

void inspect_delivery(Workbench& bench, Delivery delivery) {
    session::Session& session = bench.session;
    const Delivery before = delivery;
    const Id id = delivery.id;
    page_title(delivery.name);
    if (const auto name = text_row("Name", delivery.name);
        name && !base::trimmed(*name).empty() && *name != delivery.name) {
        const bool is_taken =
            std::ranges::count(session.project().deliveries, *name, &Delivery::name) > 0;
        session.remark = is_taken ? "Another delivery has that name" : "";
        delivery.name = is_taken ? delivery.name : *name;
    }
    tip("`backporch render --delivery` takes this name");
    draw_file(bench, delivery);
    draw_range(bench, delivery);
    if (const auto& failure = session.chain().failure) {
        message({graph::Message::Level::damage, failure->what()});
    }
    if (session::Render* render = session.renders.find(id)) {
        draw_result(session, *render);
    }
    const graph::NodeRef source = session.node_at(static_cast<int>(session.project().steps.size()));
    if (source && source->stream().sound) {
        heading("Sound routing");
        routing_grid(delivery.routing, source->stream().sound->channels);
    }
    draw_plan(session, delivery);
    draw_writer(session, delivery);
    if (delivery != before) {
        session.document.tune("Change a delivery",
                              [&](Project& project) { *find(project.deliveries, id) = delivery; });
    }

    ImGui::Separator();
    if (tool_button("remove-delivery", "Remove this delivery", "Its file stays")) {
        session.renders.remove(id);
        session.document.edit("Remove a delivery", [id](Project& project) {
            std::erase_if(project.deliveries, [id](const Delivery& each) { return each.id == id; });
        });
    }
}

} // namespace bp::desktop
