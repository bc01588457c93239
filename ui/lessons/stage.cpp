#include "lessons/stage.hpp"

#include <algorithm>
#include <utility>

namespace bp::lessons {

Stage::Stage(graph::Engine& engine, playback::Speaker& speaker, const std::function<void()>& wake)
    : player(engine, speaker, wake), engine_(engine), wake_(wake),
      thread_([this](const std::stop_token& closing) { serve(closing); }) {
    player.sound.muted = true;
    player.transport.set_looping(true);
}

void Stage::order(const std::vector<TileView>& views) {
    awaits_order_ = false;
    if (views == ordered_) {
        return;
    }
    ordered_ = views;
    const std::scoped_lock lock(mutex_);
    next_ = views;
    has_order_.notify_one();
}

void Stage::clear() {
    awaits_order_ = true;
    ordered_.clear();
    player.set_feeds(nullptr, {});
    // The nodes stay for now, as the next page may use them and their frames.
    built_.views.clear();
    const std::scoped_lock lock(mutex_);
    next_.reset();
    ready_.reset();
    std::exchange(stop_, {}).request_stop();
}

Stage::Showing Stage::showing(const std::string& name) const {
    const auto found = std::ranges::find(built_.views, name, &TileView::name);
    if (found == built_.views.end()) {
        return {};
    }
    const Result<Painter>& painter = built_.painters[found - built_.views.begin()];
    if (!painter) {
        return {.failure = painter.error().what()};
    }
    const Result<Frame>* shown = player.shown(name);
    if (shown != nullptr && !*shown) {
        return {.failure = shown->error().what()};
    }
    return {.image = shown != nullptr ? **shown : Frame(), .painter = *painter};
}

bool Stage::update(double now) {
    std::unique_lock lock(mutex_);
    std::optional<Set> set = std::exchange(ready_, std::nullopt);
    lock.unlock();
    const bool is_rebuilt = set.has_value();
    if (set) {
        adopt(*std::move(set));
    }
    const bool has_frames = player.update(now);
    // A redraw now would only take time from the workers.
    return has_frames || (is_rebuilt && is_settled());
}

bool Stage::is_settled() const {
    return !awaits_order_ && built_.views == ordered_ &&
           (player.transport.stream().frames == 0 || player.is_settled());
}

void Stage::require_all() const {
    for (const TileView& view : built_.views) {
        if (const std::string failure = showing(view.name).failure; !failure.empty()) {
            throw Failure::refused(failure).in("the tile " + view.name);
        }
    }
}

std::vector<graph::Message> Stage::warnings() const {
    std::vector<graph::NodeRef> ends;
    for (std::size_t index = 0; index < built_.views.size(); ++index) {
        if (const Result<Painter>& painter = built_.painters[index]) {
            ends.push_back(painter->node);
        }
    }
    std::vector<graph::Message> all = graph::messages_up_to(ends);
    std::erase_if(
        all, [](const graph::Message& each) { return each.level == graph::Message::Level::note; });
    return all;
}

void Stage::adopt(Set set) {
    graph::NodeRef clock;
    std::vector<playback::Feed> feeds;
    for (std::size_t index = 0; index < set.views.size(); ++index) {
        if (const Result<Painter>& painter = set.painters[index]) {
            clock = clock ? clock : painter->subject;
            feeds.push_back({set.views[index].name, painter->node});
        }
    }
    player.set_feeds(clock, std::move(feeds));
    built_ = std::move(set);
}

void Stage::serve(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (has_order_.wait(lock, closing, [this] { return next_.has_value(); }) &&
           !closing.stop_requested()) {
        Set set{std::exchange(next_, std::nullopt).value_or(std::vector<TileView>()), {}};
        std::stop_source stop = stop_;
        lock.unlock();
        const std::stop_callback stop_on_closing(closing, [&stop] { stop.request_stop(); });
        const graph::Builder builder(engine_, stop.get_token());
        for (const TileView& view : set.views) {
            set.painters.push_back(attempt([&] { return painter_of(builder, view); }));
        }
        lock.lock();
        if (!stop.stop_requested()) {
            ready_ = std::move(set);
            wake_();
        }
    }
}

} // namespace bp::lessons
