// backporch scope
#include "base/text.hpp"
#include "cli/material.hpp"
#include "draw/png.hpp"
#include "draw/views.hpp"
#include "graph/runs.hpp"
#include "graph/staging.hpp"
#include "graph/trim.hpp"

#include <backporch/table.hpp>
#include <fmt/core.h>

namespace bp::cli {

namespace {

std::int64_t frame_among(const std::string& text, const Stream& stream, Span range) {
    const std::int64_t frame = graph::parse_frame(text, stream);
    if (!range.contains(frame)) {
        throw Failure::refused(fmt::format("there is no frame {} among {}", frame,
                                           graph::describe_frames(range, stream)));
    }
    return frame;
}

std::int64_t frame_to_show(const ScopeOptions& options, const Material& material) try {
    const Stream& stream = material.last->stream();
    const Span range = material.frames.value_or(Span{0, stream.frames});
    return frame_among(options.frame.value_or(std::to_string(range.first)), stream, range);
} catch (const Failure& failure) {
    throw failure.in(material.source->name());
}

/// A line for each row, with tabs between its cells.
std::string text_of(const Tables& tables) {
    std::string text(tables.map.caption.view());
    for (const TableCell& cell : tables.cells) {
        constexpr std::array separators{"\n\n", "\n", "\t", "\t"};
        text += separators.at(std::min(static_cast<std::size_t>(cell.role), separators.size() - 1));
        text += cell.text.view();
    }
    return text + '\n';
}

graph::NodeRef tables_behind(const graph::NodeRef& painted) {
    const graph::NodeRef& scope = painted->inputs.front();
    if (!draw::holds_tables(scope->stream())) {
        throw Failure::refused("it shows no tables, and can be saved only as .png")
            .in(scope->name());
    }
    return scope;
}

} // namespace

Exit scope(const ScopeOptions& options, const std::stop_token& stop) {
    const bool wants_text = base::lower_case(options.output).ends_with(".txt");
    if (!wants_text && !base::lower_case(options.output).ends_with(".png")) {
        throw Failure::refused("a scope is saved as PNG, so the name must end in .png, or in .txt "
                               "for one that shows tables")
            .in(options.output);
    }
    const draw::Size size = parse_size(options.size);
    constexpr double lines_at_normal_scale = 540;
    const draw::PlotStyle style{size, std::max(1.0, size.height / lines_at_normal_scale)};

    const Spec spec = Spec::parse(options.scope);
    Material material(options.chain, stop, spec.id);
    const std::int64_t frame = frame_to_show(options, material);
    const graph::NodeRef subject = material.subject_for(BP_KIND_SCOPE, spec);
    const bool is_of_material = subject == material.last;
    if (!is_of_material && (options.stored || options.against)) {
        throw Failure::refused("it measures the chain, and takes no --stored or --against")
            .in(spec.id);
    }
    graph::NodeRef against = material.point(options.against);
    std::optional<draw::StoredTrace> stored;
    // A scope that takes no second clip shows the other point as a stored trace.
    if (against &&
        material.engine.registry.get(BP_KIND_SCOPE, spec.id)->clip_parameter() == nullptr) {
        const std::int64_t same_time =
            against->stream().frame_at(material.last->stream().time_of(frame));
        stored = {std::exchange(against, nullptr), same_time};
    }
    if (options.stored) {
        const graph::NodeRef input = stored ? stored->input : material.last;
        stored = {input,
                  frame_among(*options.stored, input->stream(), {0, input->stream().frames})};
    }
    draw::ScopeView view{spec, style, stored};
    const graph::NodeRef painted = view_of(material.builder, subject, view, against);
    const graph::Staging staging(options.output, options.force, graph::files_read_by(painted));
    const auto make = [&](const graph::NodeRef& node) {
        return material.engine.scheduler
            .request(node, host::Task::frame(is_of_material ? frame : 0))
            .wait(stop);
    };
    Frame image = make(wants_text ? tables_behind(painted) : painted);
    // A file cannot be scrolled, so it grows until its tables are whole.
    while (const int hidden =
               image.side<draw::TableArea>().value_or(draw::TableArea()).most_scroll) {
        view.style.size.height += hidden;
        image = make(view_of(material.builder, subject, view, against));
    }
    staging.write(wants_text ? text_of(Tables::of(image))
                             : draw::png_of(image.plane<std::uint32_t>(0)));
    staging.commit();

    material.console.print_new(messages_up_to(painted));
    if (const auto damage = image.damage()) {
        print_message({graph::Message::Level::damage,
                       fmt::format("{}: frame {}: {}", material.source->name(), frame, *damage)});
    }
    return Exit::done;
}

} // namespace bp::cli
