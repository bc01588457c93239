// Keeps the tiles of a page painted. One thread uses it, and never waits.
#pragma once

#include "lessons/painting.hpp"
#include "playback/player.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace bp::lessons {

class Stage {
public:
    /// `wake` asks for an update(); it is called on any thread.
    Stage(graph::Engine& engine, playback::Speaker& speaker, const std::function<void()>& wake);

    /// What there is of a tile: an image, or the reason why not, or so far nothing.
    struct Showing {
        Frame image;
        std::string failure;
        Painter painter;
    };

    /// The last images stay until those of these views are made.
    void order(const std::vector<TileView>& views);
    /// What is on show is out of date until the next order.
    void expect_order() { awaits_order_ = true; }
    /// Takes all away at once.
    void clear();
    [[nodiscard]] Showing showing(const std::string& name) const;
    /// True if there is something new to draw.
    bool update(double now);

    [[nodiscard]] bool is_settled() const;
    /// Throws the Failure of the first tile that has one.
    void require_all() const;
    /// What the plugins of the tiles have warned of.
    [[nodiscard]] std::vector<graph::Message> warnings() const;

    playback::Player player;

private:
    struct Set {
        std::vector<TileView> views;
        std::vector<Result<Painter>> painters;
    };

    void serve(const std::stop_token& closing);
    void adopt(Set set);

    graph::Engine& engine_;
    std::function<void()> wake_;
    std::vector<TileView> ordered_;
    Set built_;
    bool awaits_order_ = true;

    std::mutex mutex_;
    std::condition_variable_any has_order_;
    std::optional<std::vector<TileView>> next_;
    std::optional<Set> ready_;
    /// Of the page that is being built.
    std::stop_source stop_;
    std::jthread thread_;
};

} // namespace bp::lessons
