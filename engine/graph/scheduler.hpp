// The pull scheduler. A job names its inputs and runs when they exist, so no worker ever waits.
#pragma once

#include "graph/job.hpp"
#include "host/io_threads.hpp"

#include <deque>
#include <stop_token>

namespace bp::graph {

class Scheduler;

/// A request for a frame or a run of sound. Dropping it cancels the work that nobody else wants.
class Ticket {
public:
    Ticket() = default;

    explicit operator bool() const { return state_ != nullptr; }
    /// Null until the work is done. Never blocks.
    [[nodiscard]] const Result<Frame>* result() const;
    /// Throws the Failure, or Failure::cancelled() on a stop.
    [[nodiscard]] Frame wait(const std::stop_token& stop = {}) const;

private:
    friend class Scheduler;
    struct State;
    explicit Ticket(std::shared_ptr<State> state) : state_(std::move(state)) {}

    std::shared_ptr<State> state_;
};

/// Which results go into the cache.
enum class Retention {
    everything,
    /// For a single pass: only those of nodes whose frames have been asked for twice. The few
    /// buffers then in use stay in the processor's caches.
    what_is_read_twice
};

class Scheduler {
public:
    Scheduler(host::Pools& pools, host::Workers& workers, Retention retention);
    /// All tickets must be gone. Waits for the calls that are running.
    ~Scheduler();

    /// From any thread. `on_done` runs under the scheduler's lock, so it may only wake somebody.
    [[nodiscard]] Ticket request(const NodeRef& node, const Task& task,
                                 Priority priority = Priority::viewer,
                                 std::function<void()> on_done = {});
    /// While this holds, decoders need not make the frames that lie on the way to a wanted one.
    /// Otherwise they do, so that going backwards finds those in the cache.
    void expect_far_jumps(bool are_expected);

    /// Drops all other nodes' frames from the cache.
    void keep_only(const std::set<NodeKey>& nodes);

private:
    friend class Ticket;
    /// Nothing if the call has new needs.
    using Outcome = std::optional<Result<Frame>>;

    void subscribe(Interest& interest, NodeRef node, Task task, Urgency urgency);
    void withdraw(Interest& interest);
    void hasten(Job& job, Urgency urgency);

    void start(const JobRef& job);
    void gather_inputs(const JobRef& job);
    void input_arrived(Job& job);
    void plan_lanes(const NodeRef& node);
    void note_use_of_lanes(const NodeRef& node);
    void begin_turn(const NodeRef& node, const Lanes::Turn& turn, Urgency urgency);

    void run_most_urgent();
    void run(const JobRef& job);
    void run_in_spare_time(const JobRef& job);
    void take_outcome(const JobRef& job, const Outcome& outcome);
    void start_over(const JobRef& job);
    void forget_what_has_passed(const Job& job);
    void conclude(const JobRef& job, const Result<Frame>& result);
    void finish(const JobRef& job, const Result<Frame>& result);
    void fail_dependants(const Job& failed, const Result<Frame>& failure);
    [[nodiscard]] std::vector<JobRef> waiting_for_a_lane(const Node& node) const;

    host::Workers& workers_;
    Retention retention_;

    std::mutex mutex_;
    std::condition_variable_any changed_;
    Cache cache_;
    std::map<NodeKey, std::deque<Task>> kept_lately_;
    std::map<WorkKey, JobRef> jobs_;
    /// Turns of a lane for frames that another lane is making too.
    std::set<JobRef> twins_;
    std::vector<JobRef> ready_;
    /// The longest unused first.
    std::vector<std::weak_ptr<const Node>> with_lanes_;
    std::uint64_t requests_ = 0;
    bool expects_far_jumps_ = false;
    /// Work that has been posted to a thread and has not ended.
    int under_way_ = 0;
    host::IoThreads humble_threads_;
    host::IoThreads io_threads_;
};

} // namespace bp::graph
