// backporch render
#include "cli/render.hpp"

#include "cli/insight.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace bp::cli {
namespace {

Exit render_delivery(const RenderOptions& options, const std::stop_token& stop) {
    Material material(options.chain, stop);
    const project::Delivery delivery = delivery_of(options, material);
    Insight insight(options.insight, material.last, options.force, delivery.path);
    const timeline::Outcome outcome =
        deliver(material.engine, material.programme, delivery, options.force,
                insight.following(material.console.watch(stop)));
    insight.conclude();
    return conclude_delivery(material, outcome);
}

} // namespace

void check_render_call(const RenderOptions& options) {
    if (options.delivery && options.chain.frames) {
        throw Failure::refused("a delivery has its own range, and takes no --frames");
    }
    if (!options.delivery && options.output.empty() && !options.sink) {
        throw Failure::refused(
            "name the output with -o or --delivery, or use --to null to write nothing");
    }
}

graph::Destination destination_of(const RenderOptions& options) {
    graph::Destination destination{.path = options.output, .may_replace = options.force};
    if (options.sink) {
        destination.sink = Spec::parse(*options.sink);
    }
    return destination;
}

project::Delivery delivery_of(const RenderOptions& options, const Material& material) {
    const std::filesystem::path input =
        options.chain.input.empty() ? material.reader : options.chain.input;
    project::Delivery delivery = timeline::delivery_named(
        *options.delivery, *material.programme.project, input.parent_path() / input.stem());
    delivery.path = options.output.empty() ? delivery.path : options.output;
    delivery.sink = options.sink ? Spec::parse(*options.sink) : delivery.sink;
    return delivery;
}

Exit conclude_render(Material& material, const graph::Report& report) {
    material.console.print_new(messages_up_to(material.last));
    material.console.print_new(report.messages);
    material.console.print_new(damage_messages(report, *material.source, material.last->stream()));
    return report.met_damage() ? Exit::faults_found : Exit::done;
}

Exit conclude_delivery(Material& material, const timeline::Outcome& outcome) {
    material.console.print_new(outcome.messages);
    for (const timeline::Check& check : outcome.checks) {
        fmt::print("{:<10}{:<13}{}\n", check.what, check.found,
                   check.holds() ? "as planned" : "not " + check.planned);
    }
    if (!outcome.quality.empty()) {
        fmt::print("{:<10}{}\n", "QC", outcome.quality);
    }
    return outcome.has_faults ? Exit::faults_found : Exit::done;
}

Exit render(const RenderOptions& options, const std::stop_token& stop) {
    check_render_call(options);
    if (options.delivery) {
        return render_delivery(options, stop);
    }
    const graph::Destination destination = destination_of(options);
    Material material(options.chain, stop);
    Insight insight(options.insight, material.last, options.force, options.output);
    const graph::Report report =
        timeline::render(material.engine, material.programme, material.last, material.frames,
                         destination, insight.following(material.console.watch(stop)));
    insight.conclude();
    return conclude_render(material, report);
}

} // namespace bp::cli
