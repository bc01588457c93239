// backporch measure
#include "cli/findings.hpp"
#include "cli/insight.hpp"
#include "cli/material.hpp"
#include "graph/runs.hpp"
#include "report/formats.hpp"

#include <cstdio>

namespace bp::cli {

Exit measure(const MeasureOptions& options, const std::stop_token& stop) {
    const Spec meter = Spec::parse(options.meter);
    Material material(options.chain, stop);
    const graph::NodeRef subject = material.subject_for(BP_KIND_METER, meter);
    const bool is_of_material = subject == material.last;
    if (is_of_material) {
        require_playable(material.programme, *material.last, material.frames);
    }
    Insight insight(options.insight, material.last, options.force);
    const report::Dossier dossier{
        .stream = subject->stream(),
        .report = graph::measure(
            material.engine, subject, is_of_material ? material.frames : std::nullopt, meter,
            insight.following(material.console.watch(stop)), material.point(options.against))};
    insight.conclude();
    const graph::Report& found = dossier.report;
    material.console.print_new(found.messages);
    if (options.json) {
        std::fputs(report::json_line(dossier, false).c_str(), stdout);
    } else {
        print_values(dossier);
        print_events(dossier);
    }
    // Where there are checks, an event that belongs to none of them only informs.
    const bool is_clean = found.checks.empty() ? found.events.empty() : !found.has_failed_checks();
    return is_clean && !found.met_damage() ? Exit::done : Exit::faults_found;
}

} // namespace bp::cli
