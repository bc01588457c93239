#include "session/overview.hpp"

#include "graph/builder.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

/// The overview then stays partial. Playing the clip reports what is wrong with it.
template <typename Work> bool unless_it_fails(const Work& work) {
    try {
        work();
        return true;
    } catch (const std::exception&) {
        return false;
    }
}

} // namespace

void Overview::order(const Order& order) {
    if (order == order_) {
        return;
    }
    thread_ = {};
    if (order.node != order_.node) {
        content_.peaks.clear();
    }
    order_ = order;
    content_.thumbnails.assign(order.thumbnails, {});
    content_.is_complete = !order.node;
    if (order.node) {
        thread_ = std::jthread([this, order](const std::stop_token& stop) { make(order, stop); });
    }
}

Overview::Content Overview::content() const {
    const std::lock_guard lock(mutex_);
    return content_;
}

void Overview::make(const Order& order, const std::stop_token& stop) {
    unless_it_fails([&] { make_thumbnails(order, stop); });
    unless_it_fails([&] { outline_sound(order.node, stop); });
    if (stop.stop_requested()) {
        return;
    }
    const std::lock_guard lock(mutex_);
    content_.is_complete = true;
    wake_();
}

void Overview::make_thumbnails(const Order& order, const std::stop_token& stop) {
    const Stream& stream = order.node->stream();
    if (!stream.format<PictureFormat>() || order.thumbnails == 0) {
        return;
    }
    const draw::PictureView view{order.thumbnail, draw::PictureView::Fields::first};
    const auto identity = fmt::format("thumbnail {}x{}", view.size.width, view.size.height);
    const graph::NodeRef painter =
        graph::Builder(engine_, stop)
            .make({.plugin = graph::built_in(draw::picture_painter(view), identity),
                   .inputs = {order.node}});
    for (int index = 0; index < order.thumbnails && !stop.stop_requested(); ++index) {
        const Rational time = stream.time_of(stream.frames) * Rational(index, order.thumbnails);
        const auto task = graph::Task::frame(stream.frame_at(time));
        Frame image;
        unless_it_fails([&] {
            image =
                engine_.scheduler.request(painter, task, graph::Priority::background).wait(stop);
        });
        const std::lock_guard lock(mutex_);
        content_.thumbnails[index] = image;
        wake_();
    }
}

void Overview::outline_sound(const graph::NodeRef& node, const std::stop_token& stop) {
    const Stream& stream = node->stream();
    if (!stream.sound) {
        return;
    }
    const std::int64_t length = (stream.time_of(stream.frames) * stream.sound->rate).round();
    const auto start_of = [length](std::int64_t column) { return length * column / columns; };
    // Short reads keep the way clear for the sound that is being played.
    const std::int64_t most_samples = std::max(stream.sound->rate / 2, 1);
    Span held;
    Frame sound;
    for (auto column = std::ssize(content().peaks); column < columns; ++column) {
        float peak = 0;
        for (std::int64_t at = start_of(column); at < start_of(column + 1);) {
            if (!held.contains(at)) {
                held = {at, std::min(at + most_samples, length)};
                sound = engine_.scheduler
                            .request(node, graph::Task::sound(held), graph::Priority::background)
                            .wait(stop);
                wake_();
            }
            const std::int64_t count = std::min(held.end, start_of(column + 1)) - at;
            for (int channel = 0; channel < stream.sound->channels; ++channel) {
                for (const float sample : sound.channel(channel).subspan(at - held.first, count)) {
                    peak = std::max(peak, std::abs(sample));
                }
            }
            at += count;
        }
        const std::lock_guard lock(mutex_);
        content_.peaks.push_back(peak);
    }
}

} // namespace bp::session
