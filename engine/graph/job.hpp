// One frame or run of sound that is being made, and those who wait for it.
#pragma once

#include "graph/cache.hpp"
#include "graph/lanes.hpp"

#include <list>

namespace bp::graph {

/// The lesser goes first: by priority, then in the order of asking.
struct Urgency {
    Priority priority = Priority::viewer;
    std::uint64_t order = 0;

    friend auto operator<=>(Urgency, Urgency) = default;
};

struct Job;
using JobRef = std::shared_ptr<Job>;

/// Somebody's wait for a job: a ticket's, or that of a job further down the chain.
struct Interest {
    /// Null once it is answered or withdrawn.
    JobRef job;
    std::function<void(const Result<Frame>&)> answer;
};

/// The scheduler's lock guards all of it, except the call while the plugin runs.
struct Job : std::enable_shared_from_this<Job> {
    Job(NodeRef of, const Task& task, Urgency asked);

    NodeRef node;
    host::Call call;
    Urgency urgency;

    std::vector<Interest*> interests;
    std::list<Interest> inputs;
    int inputs_to_come = 0;

    /// Only on a sequential node, once an instance has been chosen. The job then runs to its end.
    Lane* lane = nullptr;
    bool reset_first = false;

    bool finished = false;
    std::atomic<bool> cancelled = false;

    [[nodiscard]] WorkKey key() const { return {node->key, call.work}; }

    /// Runs the plugin, without the lock. `then` gets a frame or a failure, or nothing if the call
    /// has new needs. It may be called later, on any thread.
    void run(std::function<void(std::optional<Result<Frame>>)> then);

private:
    [[nodiscard]] bp_status prepare_lane();
    [[nodiscard]] std::optional<Result<Frame>> outcome_of(bp_status status) const;
};

} // namespace bp::graph
