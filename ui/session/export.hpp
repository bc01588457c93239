// A render that runs behind the window.
#pragma once

#include "graph/runs.hpp"

#include <thread>

namespace bp::session {

/// Destroying it cancels the work and waits until its files are cleared away.
class Export {
public:
    struct Job {
        graph::NodeRef source;
        graph::NodeRef last;
        Span frames;
        graph::Destination destination;
    };

    /// `wake` is called on another thread when there is news.
    Export(graph::Engine& engine, Job job, std::function<void()> wake);

    [[nodiscard]] const Job& job() const { return job_; }
    [[nodiscard]] std::int64_t frames_done() const { return frames_done_; }
    /// Null while it runs; then all that there is to say, or why it failed.
    [[nodiscard]] const graph::Result<std::vector<graph::Message>>* outcome() const {
        return finished_ ? &outcome_ : nullptr;
    }
    void cancel() { thread_.request_stop(); }

private:
    void run(graph::Engine& engine, const std::stop_token& stop);

    Job job_;
    std::function<void()> wake_;
    std::atomic<std::int64_t> frames_done_ = 0;
    std::atomic<bool> finished_ = false;
    graph::Result<std::vector<graph::Message>> outcome_;
    std::jthread thread_;
};

} // namespace bp::session
