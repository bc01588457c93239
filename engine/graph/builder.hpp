// Makes nodes, and negotiates the formats between them.
#pragma once

#include "graph/engine.hpp"

#include <backporch/plugin.hpp>

namespace bp::graph {

/// Where a chain starts.
struct Input {
    /// Empty for a generator.
    std::string path;
    /// Left out, the reader is found from the file's content.
    std::optional<Spec> reader;
    /// For a file that has no frame rate of its own.
    std::optional<std::string> rate;

    friend bool operator==(const Input&, const Input&) = default;
};

/// All that a node is made from.
struct NodePlan {
    host::PluginRef plugin;
    Spec spec;
    std::vector<NodeRef> inputs;
    /// As the user named it.
    std::string file;
    /// Where a sink really writes.
    std::string staged_file;
    /// For an adapter: what the next node asked for.
    std::optional<Stream> wanted;
    /// For a sink or a meter: the part of its clip parameters that it is to see.
    std::optional<Span> clip_frames;
    /// They stand in for those parameters of the spec.
    std::map<std::string, Curve> curves;
    /// Another point of the chain, which stands in for the plugin's first clip parameter.
    NodeRef against;
};

/// A node class of the program itself, used like any plugin. `identity` must differ wherever the
/// results could.
host::PluginRef built_in(const PluginPtr& plugin, const std::string& identity);

/// Throws a Failure if the path names nothing that a reader could open.
void check_readable(const std::string& path);

/// Its functions block on files and frames, and throw a Failure. A node that exists is reused.
class Builder {
public:
    explicit Builder(Engine& engine, std::stop_token stop = {})
        : engine_(engine), stop_(std::move(stop)) {}

    [[nodiscard]] NodeRef open(const Input& input) const;
    /// A step or a scope.
    [[nodiscard]] NodeRef add(std::string_view kind, const Spec& spec, const NodeRef& input) const;
    [[nodiscard]] NodeRef make(NodePlan plan) const;
    /// The adapter that turns the input into that.
    [[nodiscard]] NodeRef adapt(const NodeRef& input, const Stream& wanted) const;
    [[nodiscard]] Engine& engine() const { return engine_; }

    /// The plugin of that kind which ranks the file highest, or null.
    [[nodiscard]] host::PluginRef best_for(std::string_view kind, const std::string& path,
                                           const std::vector<NodeRef>& inputs) const;

    /// How well a plugin says that it suits a file.
    [[nodiscard]] int rank(const host::PluginRef& plugin, const std::string& path,
                           const std::vector<NodeRef>& inputs,
                           const std::optional<Stream>& wanted = {}) const;

private:
    void create(Node& node, const NodePlan& plan) const;
    void open_clips(NodePlan& plan, const host::Settings& settings) const;

    Engine& engine_;
    std::stop_token stop_;
};

/// Waits for all that a call has said it needs. Throws a Failure.
void fetch_missing(Scheduler& scheduler, const Node& node, host::Call& call, Priority priority,
                   const std::stop_token& stop);

/// The node itself if it has pictures. Otherwise the step "KIND-decode" on it, as it comes; null if
/// there is no such step.
NodeRef as_pictures(const Builder& builder, const NodeRef& node);

} // namespace bp::graph
