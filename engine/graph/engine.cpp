#include "graph/engine.hpp"

namespace bp::graph {

Engine::Engine(const Options& options)
    : registry(options.plugins), pools(std::make_shared<host::Pools>(options.budget_bytes)),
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

std::shared_ptr<host::Readings> Engine::readings_of(const NodeKey& key) {
    constexpr std::size_t most_kept = 256;
    const std::lock_guard lock(nodes_mutex_);
    const auto found = std::ranges::find(readings_, key, [](auto& each) { return each.first; });
    if (found != readings_.end()) {
        readings_.splice(readings_.end(), readings_, found);
    } else {
        readings_.emplace_back(key, std::make_shared<host::Readings>());
    }
    if (readings_.size() > most_kept) {
        readings_.pop_front();
    }
    return readings_.back().second;
}

void Engine::forget_unused() {
    std::set<NodeKey> used;
    {
        const std::lock_guard lock(nodes_mutex_);
        for (const auto& [key, node] : nodes_) {
            if (!node.expired()) {
                used.insert(key);
            }
        }
        readings_.remove_if([&](const auto& each) { return !used.contains(each.first); });
    }
    scheduler.keep_only(used);
}

} // namespace bp::graph
