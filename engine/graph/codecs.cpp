#include "graph/codecs.hpp"

#include "base/text.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

namespace bp::graph {
namespace {

Stream holding_codecs_of(const host::Plugin& decoder) {
    Stream wanted;
    wanted.records[BP_RECORD_CODECS_WANTED] = base::join(decoder.codecs, "|");
    return wanted;
}

Ranked best_container(const Builder& builder, std::string_view kind, const NodePlan& job) {
    Ranked best;
    for (const host::PluginRef& plugin : builder.engine().registry.of_kind(kind)) {
        const int rank =
            plugin->is_container() ? builder.rank(plugin, job.file, job.inputs, job.wanted) : 0;
        if (rank > best.rank) {
            best = {plugin, rank};
        }
    }
    return best;
}

/// A container gets those of the codec's parameters that it also declares.
Spec spec_for(const host::Plugin& container, const Spec& codec) {
    Spec spec{container.id, {}};
    for (const host::ParameterInfo& parameter : container.parameters) {
        if (const auto value = codec.get(parameter.id)) {
            spec.set(parameter.id, *value);
        }
    }
    return spec;
}

host::PluginRef encoder_named(const host::Registry& registry, const std::string& id) {
    std::vector<std::string> known;
    for (const host::PluginRef& sink : registry.of_kind(BP_KIND_SINK)) {
        if (sink->is_encoder() && sink->id == id) {
            return sink;
        }
        if (sink->is_encoder()) {
            known.push_back(sink->id);
        }
    }
    throw Failure::refused(fmt::format("there is no codec '{}'; the codec plugins are {}", id,
                                       base::join(known, ", ")));
}

/// The encoder's namesake comes first.
host::PluginRef decoder_after(const host::Registry& registry, const Node& encoder) {
    const std::optional<Packets> packets = Packets::of(encoder.stream());
    const std::string name(packets ? packets->codec.name.view() : encoder.stream().kind_name());
    host::PluginRef found;
    for (const host::PluginRef& source : registry.of_kind(BP_KIND_SOURCE)) {
        if (std::ranges::count(source->codecs, name) > 0 &&
            (!found || source->id == encoder.plugin->id)) {
            found = source;
        }
    }
    if (!found) {
        throw Failure::refused(fmt::format("no plugin decodes '{}'", name));
    }
    return found;
}

} // namespace

Ranked container_to_read(const Builder& builder, const host::Plugin& decoder,
                         const std::string& path) {
    return best_container(builder, BP_KIND_SOURCE,
                          {.file = path, .wanted = holding_codecs_of(decoder)});
}

NodeRef packets_for(const Builder& builder, const NodePlan& decoder) {
    host::PluginRef container = container_to_read(builder, *decoder.plugin, decoder.file).plugin;
    if (!container) {
        // One that reads anything lets the decoder, or itself, say what is wrong with the file.
        container = best_container(builder, BP_KIND_SOURCE, {.file = decoder.file}).plugin;
    }
    if (!container) {
        throw Failure::refused("no plugin takes packets out of such a file").in(decoder.file);
    }
    return builder.make(
        {.plugin = container, .spec = spec_for(*container, decoder.spec), .file = decoder.file});
}

NodePlan container_after(const Builder& builder, const NodePlan& encoder) {
    NodePlan plan = encoder;
    plan.inputs = {
        builder.make({.plugin = encoder.plugin, .spec = encoder.spec, .inputs = encoder.inputs})};
    plan.plugin = best_container(builder, BP_KIND_SINK, plan).plugin;
    if (!plan.plugin) {
        throw Failure::refused(fmt::format("no container goes by its extension; {} writes .{}",
                                           encoder.plugin->id,
                                           base::join(encoder.plugin->extensions, ", .")))
            .in(encoder.file);
    }
    plan.spec = spec_for(*plan.plugin, encoder.spec);
    return plan;
}

NodePlan step_or_codec(const host::Registry& registry, const Spec& spec, const NodeRef& input) {
    if (spec.id == "packets-encode") {
        const Spec encoder = Spec::parse(spec.get("with").value_or(""));
        return {encoder_named(registry, encoder.id), encoder, {input}};
    }
    if (spec.id == "packets-decode") {
        const host::PluginRef decoder = decoder_after(registry, *input);
        return {decoder, {decoder->id, {}}, {input}};
    }
    return {registry.get(BP_KIND_STEP, spec.id), spec, {input}};
}

} // namespace bp::graph
