// backporch farm render
#include "base/text.hpp"
#include "cli/farming.hpp"
#include "cli/render.hpp"
#include "farm/split_render.hpp"
#include "graph/staging.hpp"

#include <fmt/core.h>

namespace bp::cli {
namespace {

timeline::Target farmed_target(const RenderOptions& options, Material& material) {
    timeline::Target target =
        options.delivery
            ? target_of(material.builder, material.programme, delivery_of(options, material),
                        options.force)
            : timeline::Target{material.last, material.frames, destination_of(options)};
    const host::PluginRef sink = sink_for(material.engine, target.last, target.destination);
    if (!sink->uses_path() || sink->is_of_projects()) {
        throw Failure::refused("it writes no frames, so there is nothing to farm; use render")
            .in(sink->id);
    }
    require_playable(material.programme, *target.last, target.frames);
    return target;
}

/// What plugins have written for their authors. All else that a job says is in its piece.
void print_plugin_logs(const farm::WorkFolder& folder, const std::vector<farm::Piece>& pieces) {
    std::set<std::string> printed;
    for (const farm::Piece& piece : pieces) {
        for (const std::string& line : base::split(farm::tail_of(folder.log(piece.name)), '\n')) {
            if (line.starts_with("log: ") && printed.insert(line).second) {
                fmt::print(stderr, "{}\n", printable(line));
            }
        }
    }
}

graph::Report render_in_pieces(const FarmOptions& options, const farm::Scheduling& scheduling,
                               Material& material, const timeline::Target& target,
                               const std::stop_token& stop) {
    farm::Tenancy tenancy(farm::WorkFolder::for_output(target.destination.path, options.work));
    const farm::SplitRender split(material.builder, target, tenancy.folder, options.piece_frames);
    material.console.print_new(split.messages());
    const std::vector<farm::Piece> pieces = split.pieces();
    clear_for(tenancy.folder, pieces);
    try {
        split.require_room(pieces);
        make_missing(options, scheduling, tenancy, pieces, stop);
        print_plugin_logs(tenancy.folder, pieces);
        graph::Report report = split.join(material.console.watch(stop));
        tenancy.finish();
        return report;
    } catch (const Failure& failure) {
        throw with_kept_pieces(failure, tenancy.folder);
    }
}

} // namespace

Exit farm_render(const FarmOptions& options, RenderOptions render, const std::stop_token& stop) {
    check_render_call(render);
    const farm::Scheduling scheduling = scheduling_of(options, render.chain);
    if (options.call.is_job()) {
        render.chain.threads = scheduling.threads_of_job();
        Material material(render.chain, stop);
        farm::SplitRender(material.builder, farmed_target(render, material),
                          farm::WorkFolder(options.call.folder), options.piece_frames)
            .make(options.call.piece, stop);
        return Exit::done;
    }
    scheduling.require_program();
    Material material(render.chain, stop);
    const timeline::Target target = farmed_target(render, material);
    // An output that would be refused at the join is refused now.
    graph::Staging(target.destination.path, render.force, graph::files_read_by(target.last))
        .check();
    const graph::Report report = render_in_pieces(options, scheduling, material, target, stop);
    if (!render.delivery) {
        return conclude_render(material, report);
    }
    return conclude_delivery(material, review(material.engine, material.programme, target, report,
                                              material.console.watch(stop)));
}

} // namespace bp::cli
