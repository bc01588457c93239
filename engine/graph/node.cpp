#include "graph/node.hpp"

#include <fmt/core.h>

#include <set>

namespace bp::graph {

namespace {

void collect(const NodeRef& node, std::set<const Node*>& seen, std::vector<NodeRef>& found) {
    if (!seen.insert(node.get()).second) {
        return;
    }
    for (const NodeRef& input : node->inputs) {
        collect(input, seen, found);
    }
    found.push_back(node);
}

} // namespace

Node::Node(host::PluginRef of, host::Settings settings, host::Pools& pools, host::Workers& workers)
    : plugin(std::move(of)), surroundings{pools, workers, notices, std::move(settings), {}} {}

std::string Node::place_of(const Task& task) const {
    const std::string who = file.empty() ? plugin->id : fmt::format("{} ({})", file, plugin->id);
    switch (task.kind) {
    case Task::Kind::frame:
        return fmt::format("{}, frame {}", who, task.span.first);
    case Task::Kind::sound:
        return fmt::format("{}, sound from sample {}", who, task.span.first);
    default:
        return name();
    }
}

bool Node::passes_on(const Task& task) const {
    if (inputs.empty()) {
        return false;
    }
    return task.is_sound() ? (flags & BP_MAKES_SOUND) == 0 : (flags & BP_PASSES_FRAMES) != 0;
}

void Node::count_frame(std::chrono::nanoseconds spent) const {
    nanoseconds_spent_ += spent.count();
    ++frames_made_;
}

std::optional<double> Node::milliseconds_a_frame() const {
    const auto frames = static_cast<double>(frames_made_);
    if (frames == 0) {
        return std::nullopt;
    }
    return static_cast<double>(nanoseconds_spent_) / frames / 1e6;
}

std::vector<NodeRef> nodes_up_to(const NodeRef& last) {
    std::set<const Node*> seen;
    std::vector<NodeRef> found;
    collect(last, seen, found);
    return found;
}

std::vector<Message> messages_up_to(const NodeRef& last) {
    return messages_up_to(std::vector{last});
}

std::vector<Message> messages_up_to(const std::vector<NodeRef>& ends) {
    std::set<const Node*> seen;
    std::vector<NodeRef> nodes;
    for (const NodeRef& end : ends) {
        collect(end, seen, nodes);
    }
    std::set<std::string> told;
    std::vector<Message> messages;
    for (const NodeRef& node : nodes) {
        for (const host::Notice& notice : node->notices.all()) {
            if (const auto [text, is_new] = told.insert(node->name() + ": " + notice.text);
                is_new) {
                messages.push_back({notice.level, *text});
            }
        }
    }
    return messages;
}

} // namespace bp::graph
