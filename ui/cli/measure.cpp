// backporch measure
#include "cli/findings.hpp"
#include "cli/material.hpp"
#include "graph/runs.hpp"
#include "report/formats.hpp"

#include <cstdio>

namespace bp::cli {

Exit measure(const MeasureOptions& options, const std::stop_token& stop) {
    const Spec meter = Spec::parse(options.meter);
    Material material(options.chain, stop);
    require_playable(material.programme, *material.last, material.frames);
    const report::Dossier dossier{
        .stream = material.last->stream(),
        .report = graph::measure(material.engine, material.last, material.frames, meter,
                                 material.console.watch(stop), material.point(options.against))};
    const graph::Report& found = dossier.report;
    material.console.print_new(found.messages);
    if (options.json) {
        std::fputs(report::json_line(dossier, false).c_str(), stdout);
    } else {
        print_values(dossier);
        print_events(dossier);
    }
    return found.events.empty() && !found.met_damage() && !found.has_failed_checks()
               ? Exit::done
               : Exit::faults_found;
}

} // namespace bp::cli
