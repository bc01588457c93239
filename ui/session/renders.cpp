#include "session/renders.hpp"

namespace bp::session {

void Render::start(std::function<void()> wake) {
    thread_ = std::jthread([this, wake = std::move(wake)](const std::stop_token& stop) {
        const auto progress = [&](const graph::NodeRef& sink, std::int64_t done) {
            frames_ = sink->inputs.front()->stream().frames;
            frames_done_ = done;
            wake();
        };
        outcome_ = attempt([&] { return work_({stop, graph::Priority::background, progress}); });
        work_ = nullptr;
        finished_ = true;
        wake();
    });
}

void Render::cancel() {
    if (is_waiting()) {
        outcome_ = tl::unexpected(Failure::cancelled());
        finished_ = true;
    }
    thread_.request_stop();
}

float Render::progress() const {
    return static_cast<float>(frames_done_) /
           static_cast<float>(std::max<std::int64_t>(frames_, 1));
}

bool Render::is_stale(const project::ProjectRef& now) {
    const auto essence_of = [this](project::Project whole) {
        whole.markers.clear();
        std::erase_if(whole.deliveries,
                      [this](const project::Delivery& each) { return each.id != delivery; });
        return whole;
    };
    if (made_from && std::exchange(compared_with_, now) != now) {
        is_stale_ = essence_of(*now) != essence_of(*made_from);
    }
    return is_stale_;
}

Render& RenderQueue::add(project::Id delivery, std::string path, Render::Work work) {
    remove(delivery);
    Render& added = renders_.emplace_back(delivery, std::move(path), std::move(work));
    update();
    return added;
}

void RenderQueue::remove(project::Id delivery) {
    renders_.remove_if([delivery](const Render& each) { return each.delivery == delivery; });
}

void RenderQueue::forget_deliveries() {
    renders_.remove_if([](const Render& each) { return each.outcome() != nullptr; });
    for (Render& render : renders_) {
        render.delivery = render.delivery == project::Id::none ? render.delivery : project::Id{-1};
    }
}

Render* RenderQueue::find(project::Id delivery) {
    const auto found = std::ranges::find(renders_, delivery, &Render::delivery);
    return found == renders_.end() ? nullptr : &*found;
}

const Render* RenderQueue::running() const {
    const auto found = std::ranges::find(renders_, nullptr, &Render::outcome);
    return found == renders_.end() ? nullptr : &*found;
}

void RenderQueue::update() {
    const auto next = std::ranges::find(renders_, nullptr, &Render::outcome);
    if (next != renders_.end() && next->is_waiting()) {
        next->start(wake_);
    }
}

} // namespace bp::session
