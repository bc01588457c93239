#include "graph/engine.hpp"

namespace bp::graph {

Engine::Engine(const Options& options)
    : registry(options.plugin_folders), pools(std::make_shared<host::Pools>(options.budget_bytes)),
      workers(options.threads), scheduler(*pools, workers, options.retention) {}

NodeRef Engine::find_node(const NodeKey& key) const {
    const std::lock_guard lock(nodes_mutex_);
    const auto found = nodes_.find(key);
    return found == nodes_.end() ? nullptr : found->second.lock();
}

NodeRef Engine::share_node(const NodeRef& node) {
    const std::lock_guard lock(nodes_mutex_);
    // Sweeping only at powers of two keeps the cost of a large graph in proportion.
    if (std::has_single_bit(nodes_.size())) {
        std::erase_if(nodes_, [](const auto& entry) { return entry.second.expired(); });
    }
    std::weak_ptr<const Node>& shared = nodes_[node->key];
    if (NodeRef earlier = shared.lock()) {
        return earlier;
    }
    shared = node;
    return node;
}

} // namespace bp::graph
