// What one program has once: the plugins, the memory, the threads and the scheduler.
#pragma once

#include "graph/scheduler.hpp"
#include "host/registry.hpp"

namespace bp::graph {

class Engine {
public:
    struct Options {
        /// 0 means one for each processor.
        int threads = 0;
        /// For all frames, cached or in flight.
        std::size_t budget_bytes = std::size_t{128} << 20;
        Retention retention = Retention::what_is_read_twice;
        host::Loading plugins;
    };

    explicit Engine(const Options& options);

    host::Registry registry;
    const std::shared_ptr<host::Pools> pools;
    host::Workers workers;
    Scheduler scheduler;

    /// The node with this key, if somebody still holds one.
    [[nodiscard]] NodeRef find_node(const NodeKey& key) const;
    /// Returns the one to use, which is another if another thread was quicker.
    NodeRef share_node(const NodeRef& node);
    /// A node that is made again finds its numbers, as it finds its frames in the cache.
    [[nodiscard]] std::shared_ptr<host::Readings> readings_of(const NodeKey& key);
    /// Drops the cached frames of the nodes that nobody holds.
    void forget_unused();

private:
    mutable std::mutex nodes_mutex_;
    std::map<NodeKey, std::weak_ptr<const Node>> nodes_;
    /// The longest unused first.
    std::list<std::pair<NodeKey, std::shared_ptr<host::Readings>>> readings_;
};

} // namespace bp::graph
