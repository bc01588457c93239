// The gallery's pictures, which the lessons' own chains make in the background.
#pragma once

#include "lessons/lesson.hpp"
#include "lessons/painting.hpp"

#include <atomic>
#include <mutex>
#include <thread>

namespace bp::lessons {

class Covers {
public:
    /// `wake` is called on another thread for each picture.
    Covers(graph::Engine& engine, std::function<void()> wake)
        : engine_(engine), wake_(std::move(wake)) {}

    /// Starts on those that are missing, unless it is at work on them.
    void order(const std::vector<Entry>& entries, draw::Size size);
    /// Leaves the workers to the lesson that has been opened.
    void pause();
    /// An earlier one while the new one is being made. Null before that.
    [[nodiscard]] std::optional<Result<Frame>> of(const std::string& id) const;
    /// True once for each batch of new pictures.
    bool take_news() { return has_news_.exchange(false); }
    [[nodiscard]] bool is_complete() const { return !is_at_work_ && !has_news_; }

private:
    struct Cover {
        TileView view;
        std::int64_t frame = 0;
        friend bool operator==(const Cover&, const Cover&) = default;
    };

    void paint(const std::vector<Cover>& covers, const std::stop_token& stop);

    graph::Engine& engine_;
    std::function<void()> wake_;
    std::vector<Cover> ordered_;
    std::atomic<bool> has_news_ = false;
    std::atomic<bool> is_at_work_ = false;
    mutable std::mutex mutex_;
    std::map<std::string, std::pair<Cover, Result<Frame>>> painted_;
    std::jthread thread_;
};

} // namespace bp::lessons
