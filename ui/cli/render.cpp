// backporch render
#include "cli/material.hpp"
#include "graph/runs.hpp"

namespace bp::cli {

Exit render(const RenderOptions& options, const std::stop_token& stop) {
    if (options.output.empty() && !options.sink) {
        throw host::Failure::refused("name the output with -o, or use --to null to write nothing");
    }
    graph::Destination destination{.path = options.output, .may_replace = options.force};
    if (options.sink) {
        destination.sink = host::Spec::parse(*options.sink);
    }
    Material material(options.chain, stop);
    const graph::Report report = graph::render(material.engine, material.last, material.frames,
                                               destination, material.console.watch(stop));
    material.console.print_new(report.messages);
    material.console.print_new(damage_messages(report, *material.source, material.last->stream()));
    return report.met_damage() ? Exit::faults_found : Exit::done;
}

} // namespace bp::cli
