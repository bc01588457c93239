#include "lessons/covers.hpp"

#include <algorithm>

namespace bp::lessons {

void Covers::order(const std::vector<Entry>& entries, draw::Size size) {
    constexpr double small_type = 0.6;
    std::vector<Cover> covers;
    for (const Entry& entry : entries) {
        if (entry.lesson) {
            const Scene& scene = entry.lesson->pages[entry.lesson->cover_page].start;
            TileView view = view_of(scene, scene.tile(entry.lesson->cover), size, small_type);
            view.name = entry.id;
            view.fills_tile = true;
            covers.push_back({std::move(view), scene.frame});
        }
    }
    if (covers == ordered_) {
        return;
    }
    thread_.request_stop();
    // The next redraw after it has stopped starts the new work.
    if (!is_at_work_) {
        ordered_ = covers;
        is_at_work_ = true;
        thread_ = std::jthread([this, covers](const std::stop_token& stop) {
            paint(covers, stop);
            has_news_ = true;
            is_at_work_ = false;
            wake_();
        });
    } else {
        ordered_.clear();
    }
}

void Covers::pause() {
    thread_.request_stop();
    ordered_.clear();
}

std::optional<Result<Frame>> Covers::of(const std::string& id) const {
    const std::scoped_lock lock(mutex_);
    const auto found = painted_.find(id);
    return found == painted_.end() ? std::nullopt : std::optional(found->second.second);
}

void Covers::paint(const std::vector<Cover>& covers, const std::stop_token& stop) {
    const graph::Builder builder(engine_, stop);
    for (const Cover& cover : covers) {
        // Only this thread changes the map.
        if (const auto known = painted_.find(cover.view.name);
            known != painted_.end() && known->second.first == cover) {
            continue;
        }
        Result<Frame> image = attempt([&] {
            const graph::NodeRef node = painter_of(builder, cover.view).node;
            const auto task = graph::Task::frame(std::min(cover.frame, node->stream().frames - 1));
            return engine_.scheduler.request(node, task, graph::Priority::scopes).wait(stop);
        });
        if (stop.stop_requested()) {
            return;
        }
        const std::scoped_lock lock(mutex_);
        painted_.insert_or_assign(cover.view.name, std::pair(cover, std::move(image)));
        has_news_ = true;
        wake_();
    }
}

} // namespace bp::lessons
