// backporch render
#include "cli/insight.hpp"
#include "cli/material.hpp"
#include "signal/text.hpp"
#include "timeline/delivery.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace bp::cli {
namespace {

Exit render_delivery(const RenderOptions& options, const std::stop_token& stop) {
    if (options.chain.frames) {
        throw Failure::refused("a delivery has its own range, and takes no --frames");
    }
    Material material(options.chain, stop);
    const std::filesystem::path input =
        options.chain.input.empty() ? material.reader : options.chain.input;
    project::Delivery delivery = timeline::delivery_named(
        *options.delivery, *material.programme.project, input.parent_path() / input.stem());
    delivery.path = options.output.empty() ? delivery.path : options.output;
    delivery.sink = options.sink ? Spec::parse(*options.sink) : delivery.sink;
    Insight insight(options.insight, material.last, options.force, delivery.path);
    const timeline::Outcome outcome =
        deliver(material.engine, material.programme, delivery, options.force,
                insight.following(material.console.watch(stop)));
    insight.conclude();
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

} // namespace

Exit render(const RenderOptions& options, const std::stop_token& stop) {
    if (options.delivery) {
        return render_delivery(options, stop);
    }
    if (options.output.empty() && !options.sink) {
        throw Failure::refused(
            "name the output with -o or --delivery, or use --to null to write nothing");
    }
    graph::Destination destination{.path = options.output, .may_replace = options.force};
    if (options.sink) {
        destination.sink = Spec::parse(*options.sink);
    }
    Material material(options.chain, stop);
    Insight insight(options.insight, material.last, options.force, options.output);
    const graph::Report report =
        timeline::render(material.engine, material.programme, material.last, material.frames,
                         destination, insight.following(material.console.watch(stop)));
    insight.conclude();
    material.console.print_new(messages_up_to(material.last));
    material.console.print_new(report.messages);
    material.console.print_new(damage_messages(report, *material.source, material.last->stream()));
    return report.met_damage() ? Exit::faults_found : Exit::done;
}

} // namespace bp::cli
