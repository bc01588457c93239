#include "graph/runs.hpp"

#include "base/text.hpp"
#include "graph/codecs.hpp"
#include "graph/staging.hpp"
#include "graph/trim.hpp"

#include <backporch/files.h>
#include <backporch/packets.hpp>
#include <fmt/core.h>

#include <set>

namespace bp::graph {

namespace {

Failure no_writer_for(const Engine& engine, const std::string& path) {
    std::set<std::string> known;
    for (const host::PluginRef& sink : engine.registry.of_kind(BP_KIND_SINK)) {
        for (const std::string& extension : sink->extensions) {
            known.insert('.' + extension);
        }
    }
    return Failure::refused("no writer goes by its extension. Use one of " +
                            base::join({known.begin(), known.end()}, " ") +
                            ", or name a sink with --to.")
        .in(path);
}

Report run(Engine& engine, const NodeRef& consumer, std::optional<Span> frames,
           const Watch& watch) {
    return report_of(feed(engine, consumer, watch), consumer, frames ? frames->first : 0);
}

void warn(Report& report, const std::string& path, const std::string& text) {
    report.messages.push_back({Message::Level::warning, path + ": " + text});
}

} // namespace

host::PluginRef sink_for(Engine& engine, const NodeRef& input, const Destination& destination) {
    host::PluginRef sink = destination.sink
                               ? engine.registry.get(BP_KIND_SINK, destination.sink->id)
                               : Builder(engine).best_for(BP_KIND_SINK, destination.path, {input});
    if (destination.path.empty() && (!sink || sink->uses_path())) {
        throw Failure::refused("no output file is named");
    }
    if (!sink) {
        throw no_writer_for(engine, destination.path);
    }
    return sink;
}

bool takes_only_sound(const Node& writer) {
    host::Call call(writer.surroundings, host::Task::frame(0));
    call.request(*writer.plugin, writer.instance.get());
    return writer.inputs.size() == 1 && !call.missing.empty() &&
           std::ranges::all_of(call.missing, &host::Task::is_sound, &host::Need::task);
}

Stream written_by(const NodeRef& writer) {
    const NodeRef& taken = writer->inputs.front();
    Stream written = taken->stream();
    if (taken->plugin->is_encoder() && Packets::of(written)) {
        written.kind = BP_RECORD_PICTURE;
        return written;
    }
    const std::vector<NodeRef> before = nodes_up_to(taken);
    for (const NodeRef& node : nodes_up_to(writer)) {
        const auto picture = node->stream().format<PictureFormat>();
        if (picture && node->plugin->is_adapter() && std::ranges::count(before, node) == 0) {
            written.records[BP_RECORD_PICTURE] = bytes_of(*picture);
        }
    }
    return written;
}

Report render(Engine& engine, const NodeRef& last, std::optional<Span> frames,
              const Destination& destination, const Watch& watch) {
    const Builder builder(engine, watch.stop);
    const NodeRef input = frames ? trim(builder, last, *frames) : last;
    NodePlan plan{.plugin = sink_for(engine, input, destination),
                  .spec = destination.sink.value_or(Spec{}),
                  .inputs = {input},
                  .clip_frames = frames};
    if (!plan.plugin->uses_path()) {
        Report report = run(engine, builder.make(plan), frames, watch);
        if (!destination.path.empty()) {
            warn(report, destination.path,
                 fmt::format("it is not made, as {} writes no file", plan.plugin->id));
        }
        return report;
    }
    std::vector<std::string> inputs = files_read_by(last);
    inputs.insert(inputs.end(), destination.also_read.begin(), destination.also_read.end());
    const Staging staging(destination.path, destination.may_replace, std::move(inputs));
    plan.file = destination.path;
    plan.staged_file = staging.path();
    Watch checking = watch;
    checking.progress = [&](const NodeRef& consumer, std::int64_t done) {
        // The names of a sequence's files are known only once it has begun.
        if (done == 1) {
            staging.check();
        }
        if (watch.progress) {
            watch.progress(consumer, done);
        }
    };
    const NodeRef writer =
        builder.make(plan.plugin->is_encoder() ? container_after(builder, plan) : plan);
    const bool took_only_sound = takes_only_sound(*writer);
    Report report = run(engine, writer, frames, checking);
    report.consumed = written_by(writer);
    report.took_only_sound = took_only_sound;
    if (const int strays = staging.strays(); strays > 0) {
        warn(report, destination.path,
             fmt::format(
                 "{} older file(s) also fit this name, and will look like part of the sequence",
                 strays));
    }
    if (!plan.plugin->extensions.empty() && !plan.plugin->claims_extension_of(destination.path)) {
        warn(report, destination.path,
             fmt::format("its extension is not that of what {} writes", plan.plugin->id));
    }
    staging.commit();
    return report;
}

Report measure(Engine& engine, const NodeRef& last, std::optional<Span> frames, const Spec& meter,
               const Watch& watch, const NodeRef& against) {
    const Builder builder(engine, watch.stop);
    const NodePlan plan{.plugin = engine.registry.get(BP_KIND_METER, meter.id),
                        .spec = meter,
                        .inputs = {frames ? trim(builder, last, *frames) : last},
                        .clip_frames = frames,
                        .against = against};
    return run(engine, builder.make(plan), frames, watch);
}

std::vector<std::string> files_read_by(const NodeRef& last) {
    std::vector<std::string> files;
    for (const NodeRef& node : nodes_up_to(last)) {
        if (!node->file.empty()) {
            files.push_back(node->file);
        }
        const auto& records = node->stream().records;
        if (const auto more = records.find(BP_RECORD_FILES_READ);
            more != records.end() && !node->file.empty()) {
            std::ranges::copy_if(base::split(more->second, '\0'), std::back_inserter(files),
                                 std::not_fn(&std::string::empty));
        }
        for (const auto& [id, setting] : node->surroundings.settings) {
            if (node->plugin->parameter(id)->names_a_file()) {
                files.push_back(setting.text);
            }
        }
    }
    return files;
}

} // namespace bp::graph
