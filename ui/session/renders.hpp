// Renders that run behind the window, one after another.
#pragma once

#include "project/history.hpp"
#include "timeline/delivery.hpp"

#include <list>
#include <thread>

namespace bp::session {

/// Destroying it cancels the work and waits until its files are cleared away.
class Render {
public:
    using Work = std::function<timeline::Outcome(const graph::Watch&)>;

    Render(project::Id of, std::string to, Work work)
        : delivery(of), path(std::move(to)), work_(std::move(work)) {}

    /// None for an export.
    project::Id delivery;
    const std::string path;

    /// `wake` is called on another thread when there is news.
    void start(std::function<void()> wake);
    void cancel();

    [[nodiscard]] bool is_waiting() const { return !thread_.joinable() && !finished_; }
    [[nodiscard]] std::int64_t frames_done() const { return frames_done_; }
    [[nodiscard]] std::int64_t frames() const { return frames_; }
    [[nodiscard]] float progress() const;
    /// Null until it has ended.
    [[nodiscard]] const Result<timeline::Outcome>* outcome() const {
        return finished_ ? &outcome_ : nullptr;
    }

    /// Whether the project has changed, since it was queued, in anything that its file shows.
    bool is_stale(const project::ProjectRef& now);
    /// Only of a delivery.
    project::ProjectRef made_from;

private:
    project::ProjectRef compared_with_;
    bool is_stale_ = false;
    Work work_;
    std::atomic<std::int64_t> frames_done_ = 0;
    std::atomic<std::int64_t> frames_ = 0;
    std::atomic<bool> finished_ = false;
    Result<timeline::Outcome> outcome_;
    std::jthread thread_;
};

class RenderQueue {
public:
    explicit RenderQueue(std::function<void()> wake) : wake_(std::move(wake)) {}

    /// It replaces an earlier one of that delivery.
    Render& add(project::Id delivery, std::string path, Render::Work work);
    void remove(project::Id delivery);
    /// For another project: drops those that have ended, and lets the others run on unnamed.
    void forget_deliveries();
    /// Null if there is none.
    [[nodiscard]] Render* find(project::Id delivery);
    /// Null unless one is at work, or about to be.
    [[nodiscard]] const Render* running() const;
    /// Starts the next if it is its turn.
    void update();

private:
    std::function<void()> wake_;
    std::list<Render> renders_;
};

} // namespace bp::session
