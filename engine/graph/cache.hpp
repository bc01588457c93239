// Finished frames, kept by content for as long as the memory budget has room.
#pragma once

#include "graph/node.hpp"

#include <list>
#include <set>

namespace bp::graph {

/// Names one result.
struct WorkKey {
    NodeKey node{};
    Task task;

    friend auto operator<=>(const WorkKey&, const WorkKey&) = default;
};

class Cache {
public:
    explicit Cache(const host::Pools& pools) : pools_(pools) {}

    /// An empty frame if there is none.
    Frame find(const WorkKey& key);
    void insert(const WorkKey& key, const Frame& frame);
    void erase(const WorkKey& key);
    /// Drops the least recently used frames until all frames, in flight too, fit the budget.
    void make_room();
    void keep_only(const std::set<NodeKey>& nodes);

private:
    using Entries = std::list<std::pair<WorkKey, Frame>>;

    const host::Pools& pools_;
    Entries by_use_;
    std::map<WorkKey, Entries::iterator> by_key_;
};

} // namespace bp::graph
