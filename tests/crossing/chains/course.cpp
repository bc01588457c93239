#include "crossing/chains/course.hpp"

#include "draw/views.hpp"
#include "graph/stimulus.hpp"
#include "graph/trim.hpp"
#include "support/files.hpp"

namespace bp::test {
namespace {

constexpr std::int64_t most_measured_frames = 6;
constexpr draw::Size scope_size{480, 270};

/// A plugin that compares gets the chain's own output, unless it names a file.
graph::NodeRef clip_for(const host::Plugin& plugin, const Spec& spec, const graph::NodeRef& node) {
    const host::ParameterInfo* clip = plugin.clip_parameter();
    return clip != nullptr && clip->required && !spec.get(clip->id) ? node : nullptr;
}

} // namespace

std::string Course::to_string() const {
    std::string text = input.path;
    text += input.reader ? " --from " + input.reader->to_string() : "";
    for (const Spec& step : steps) {
        text += " -f " + step.to_string();
    }
    text += scope ? " -s " + scope->to_string() : "";
    text += meter ? " -m " + meter->to_string() : "";
    return text;
}

Course Course::with(std::string_view kind, const Spec& spec) const {
    Course longer = *this;
    if (kind == BP_KIND_STEP) {
        longer.steps.push_back(spec);
    } else {
        (kind == BP_KIND_SCOPE ? longer.scope : longer.meter) = spec;
    }
    return longer;
}

graph::Engine::Options own_plugins_only(int threads) {
    return {.threads = threads,
            .plugins = {.own_folder = build_folder() / "bin/plugins", .places = {}}};
}

Nodes nodes_of(graph::Engine& engine, const Course& course) {
    const graph::Builder builder(engine);
    Nodes nodes{{builder.open(course.input)}};
    for (const Spec& step : course.steps) {
        nodes.points.push_back(builder.add(BP_KIND_STEP, step, nodes.points.back()));
    }
    if (const auto& spec = course.scope) {
        const host::PluginRef plugin = engine.registry.get(BP_KIND_SCOPE, spec->id);
        const graph::NodeRef subject = subject_for(builder, *plugin, *spec, nodes.points);
        nodes.scope = view_of(builder, subject, draw::ScopeView{*spec, {scope_size}},
                              clip_for(*plugin, *spec, subject));
    }
    if (const auto& spec = course.meter) {
        const host::PluginRef plugin = engine.registry.get(BP_KIND_METER, spec->id);
        graph::NodeRef subject = subject_for(builder, *plugin, *spec, nodes.points);
        if (!plugin->is_of_chain() && subject->stream().frames > most_measured_frames) {
            subject = trim(builder, subject, {0, most_measured_frames});
        }
        nodes.meter = builder.make({.plugin = plugin,
                                    .spec = *spec,
                                    .inputs = {subject},
                                    .against = clip_for(*plugin, *spec, subject)});
    }
    return nodes;
}

} // namespace bp::test
