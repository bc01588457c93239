#include "graph/stimulus.hpp"

#include <fmt/core.h>

namespace bp::graph {
namespace {

NodeRef stimulus_for(const Builder& builder, const host::Plugin& plugin, const Spec& spec,
                     const NodeRef& source) {
    const host::PluginRef step =
        builder.engine().registry.get(BP_KIND_STEP, plugin.id + "-stimulus");
    host::checked_settings(plugin, spec);
    Spec own{step->id, spec.values};
    std::erase_if(own.values, [&](const auto& each) { return !step->parameter(each.key); });
    return builder.make({step, own, {source}});
}

/// A test signal has its own time, in which keyframes mean nothing.
NodeRef repeated(const Builder& builder, const Node& step, const NodeRef& input) {
    Spec spec{step.plugin->id, {}};
    std::vector<std::string> held;
    for (const auto& [id, setting] : step.surroundings.settings) {
        const auto& curve = setting.number;
        if (!curve || (curve->keys().empty() && curve->shots().empty())) {
            spec.set(id, setting.text);
            continue;
        }
        const bool is_whole = step.plugin->parameter(id)->type == Type::integer;
        spec.set(id, Curve(is_whole ? std::round(curve->at(0)) : curve->at(0)).to_string());
        held.push_back(id);
    }
    NodeRef node = builder.make({step.plugin, spec, {input}});
    for (const std::string& id : held) {
        node->notices.add({Message::Level::note,
                           fmt::format("the chain is measured with {} held at {}, its first value",
                                       id, *spec.get(id))});
    }
    return node;
}

} // namespace

NodeRef subject_for(const Builder& builder, const host::Plugin& plugin, const Spec& spec,
                    std::span<const NodeRef> points) {
    if (!plugin.is_of_chain()) {
        return points.back();
    }
    NodeRef node = stimulus_for(builder, plugin, spec, points.front());
    for (std::size_t index = 1; index < points.size(); ++index) {
        if (points[index] != points[index - 1]) {
            node = repeated(builder, *points[index], node);
        }
    }
    return node;
}

} // namespace bp::graph
