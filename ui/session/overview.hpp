// A clip at a glance, made in the background: thumbnails, and the outline of its sound.
#pragma once

#include "draw/nodes.hpp"
#include "graph/engine.hpp"

#include <thread>

namespace bp::session {

class Overview {
public:
    /// The outline has this many columns, however long the clip is.
    static constexpr int columns = 4096;

    struct Order {
        graph::NodeRef node;
        draw::Size thumbnail;
        /// Spread evenly over the clip.
        int thumbnails = 0;

        friend bool operator==(const Order&, const Order&) = default;
    };
    struct Content {
        /// Null where one has not been made, or could not be.
        std::vector<Frame> thumbnails;
        /// The largest magnitude in any channel, for the columns read so far.
        std::vector<float> peaks;
        bool is_complete = true;
    };

    /// `wake` is called on another thread when the content has grown.
    Overview(graph::Engine& engine, std::function<void()> wake)
        : engine_(engine), wake_(std::move(wake)) {}

    /// Does nothing if that is the present order.
    void order(const Order& order);
    [[nodiscard]] Content content() const;

private:
    void make(const Order& order, const std::stop_token& stop);
    void make_thumbnails(const Order& order, const std::stop_token& stop);
    void outline_sound(const graph::NodeRef& node, const std::stop_token& stop);

    graph::Engine& engine_;
    std::function<void()> wake_;
    Order order_;
    mutable std::mutex mutex_;
    Content content_;
    std::jthread thread_;
};

} // namespace bp::session
