#include "graph/cache.hpp"

namespace bp::graph {

Frame Cache::find(const WorkKey& key) {
    const auto found = by_key_.find(key);
    if (found == by_key_.end()) {
        return {};
    }
    by_use_.splice(by_use_.end(), by_use_, found->second);
    return found->second->second;
}

void Cache::insert(const WorkKey& key, const Frame& frame) {
    if (!find(key)) {
        by_key_[key] = by_use_.emplace(by_use_.end(), key, frame);
    }
}

void Cache::erase(const WorkKey& key) {
    if (const auto found = by_key_.find(key); found != by_key_.end()) {
        by_use_.erase(found->second);
        by_key_.erase(found);
    }
}

void Cache::make_room() {
    // Each buffer is a mapping, of which Linux allows a process about 65,000.
    constexpr std::size_t most_entries = 8192;
    while (!by_use_.empty() &&
           (pools_.in_use() > pools_.budget() || by_use_.size() > most_entries)) {
        by_key_.erase(by_use_.front().first);
        by_use_.pop_front();
    }
}

void Cache::keep_only(const std::set<NodeKey>& nodes) {
    const auto is_other = [&](const auto& entry) { return !nodes.contains(entry.first.node); };
    std::erase_if(by_key_, is_other);
    by_use_.remove_if(is_other);
}

} // namespace bp::graph
