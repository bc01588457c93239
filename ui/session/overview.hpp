// Clips at a glance, made in the background: thumbnails, and the outlines of sound.
#pragma once

#include "draw/nodes.hpp"
#include "graph/engine.hpp"

#include <thread>

namespace bp::session {

class Overview {
public:
    /// A thumbnail, or with no size a block of sound.
    struct Wish {
        graph::NodeRef node;
        std::int64_t number = 0;
        draw::Size size;
    };
    using Wishes = std::vector<Wish>;

    /// `wake` is called on another thread when something has been made.
    Overview(graph::Engine& engine, std::function<void()> wake);

    /// These give what there is, and add what is missing to `wishes`. A thumbnail is null until
    /// then, and if it cannot be made.
    Frame thumbnail(const graph::NodeRef& node, std::int64_t frame, draw::Size size,
                    Wishes& wishes);
    /// For each column, the largest magnitude of those channels, or of all if none are named, in
    /// 255ths and under a square root. -1 where it is not known.
    std::vector<int> outline(const graph::NodeRef& node, Span samples, int columns,
                             const std::vector<int>& channels, Wishes& wishes);

    /// Replaces the earlier wishes of that name.
    void order(const std::string& name, Wishes wishes);
    /// While it is held, it starts nothing new.
    void hold(bool is_held);
    /// Changes whenever something has been made.
    [[nodiscard]] std::uint64_t version() const { return version_; }
    [[nodiscard]] bool is_complete() const;

private:
    using Key = std::tuple<graph::NodeKey, int, int, std::int64_t>;
    struct Made {
        Frame image;
        /// The peaks of each channel's buckets, and then that of its whole block.
        std::vector<std::vector<std::uint8_t>> peaks;
        std::uint64_t last_use = 0;
    };

    static Key key_of(const Wish& wish);
    const Made* look_up(const Wish& wish, Wishes& wishes);
    void serve(const std::stop_token& stop);
    [[nodiscard]] std::optional<Wish> next_wish();
    [[nodiscard]] Made make(const Wish& wish, const std::stop_token& stop) const;
    void forget_the_oldest(bool of_images);

    graph::Engine& engine_;
    std::function<void()> wake_;
    std::atomic<std::uint64_t> version_ = 0;

    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    std::map<std::string, std::deque<Wish>> orders_;
    std::map<Key, Made> made_;
    std::array<std::size_t, 2> counts_{};
    std::uint64_t uses_ = 0;
    bool is_held_ = false;
    bool is_working_ = false;
    std::jthread thread_;
};

} // namespace bp::session
