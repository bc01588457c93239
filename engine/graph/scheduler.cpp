#include "graph/scheduler.hpp"

#include "graph/results.hpp"

#include <future>

namespace bp::graph {

struct Ticket::State {
    explicit State(Scheduler& owner) : scheduler(owner) {}
    ~State() {
        const std::lock_guard lock(scheduler.mutex_);
        scheduler.withdraw(interest);
    }

    Scheduler& scheduler;
    Interest interest;
    Result<Frame> result;
    std::atomic<bool> done = false;
    bool is_awaited = false;
};

const Result<Frame>* Ticket::result() const {
    return state_ && state_->done ? &state_->result : nullptr;
}

Frame Ticket::wait(const std::stop_token& stop) const {
    std::unique_lock lock(state_->scheduler.mutex_);
    state_->is_awaited = true;
    state_->scheduler.changed_.wait(lock, stop, [this] { return state_->done.load(); });
    if (stop.stop_requested()) {
        throw Failure::cancelled();
    }
    return value_or_throw(state_->result);
}

namespace {

/// Narrows a task to the sound that exists, and has the answer padded with silence.
void pad_outside_stream(Interest& interest, const NodeRef& node, Task& task) {
    const std::int64_t length = node->stream().sound->samples;
    const Span wanted = task.span;
    const Span inside{std::clamp<std::int64_t>(wanted.first, 0, length),
                      std::clamp<std::int64_t>(wanted.end, 0, length)};
    if (inside == wanted && inside.count() > 0) {
        return;
    }
    task.span = inside;
    interest.answer = [=, answer = std::move(interest.answer)](const Result<Frame>& sound) {
        answer(sound ? padded_sound(*node, *sound, inside, wanted) : sound);
    };
}

/// The answer may destroy the interest.
void answer(Interest& interest, const Result<Frame>& result) {
    interest.job = nullptr;
    std::exchange(interest.answer, nullptr)(result);
}

void note_reading(const Node& node, const Task& task, Priority priority) {
    constexpr std::int64_t recent_frames = 4;
    if (task.is_sound()) {
        return;
    }
    Node::Scheduling& state = node.scheduling;
    const std::int64_t frame = task.span.first;
    state.is_read_twice = state.is_read_twice || frame <= state.furthest_frame;
    state.furthest_frame = std::max(state.furthest_frame, frame);
    if (priority == Priority::background) {
        const std::int64_t back = std::exchange(state.latest_in_background, frame) - frame;
        state.is_read_twice_in_background |=
            back >= 0 && back < std::max(recent_frames, state.widest_reading);
    }
}

void note_width_of_reading(const Job& job) {
    std::map<int, std::int64_t> counts;
    for (const host::Need& need : job.call.missing) {
        std::int64_t& widest = job.node->inputs[need.input]->scheduling.widest_reading;
        widest = std::max(widest, need.task.is_sound() ? 0 : ++counts[need.input]);
    }
}

bool is_worth_keeping(const Job& job, Retention retention) {
    const Node::Scheduling& state = job.node->scheduling;
    // One that nobody waits for lay on a lane's way, and may well be asked for next.
    const bool is_on_the_way = job.interests.empty();
    switch (job.urgency.priority) {
    case Priority::cue:
        return false;
    case Priority::background:
        // A pass over a whole clip would push out everything else.
        return !job.call.work.is_sound() && state.is_read_twice_in_background;
    default:
        return retention == Retention::everything || state.is_read_twice || is_on_the_way;
    }
}

} // namespace

Scheduler::Scheduler(host::Pools& pools, host::Workers& workers, Retention retention)
    : workers_(workers), retention_(retention), cache_(pools) {}

Scheduler::~Scheduler() {
    std::unique_lock lock(mutex_);
    for (const auto& [key, job] : jobs_) {
        job->cancelled = true;
    }
    for (const JobRef& job : twins_) {
        job->cancelled = true;
    }
    changed_.wait(lock, [this] { return under_way_ == 0; });
}

Ticket Scheduler::request(const NodeRef& node, const Task& task, Priority priority,
                          std::function<void()> on_done) {
    auto state = std::make_shared<Ticket::State>(*this);
    state->interest.answer = [this, &waiting = *state,
                              on_done = std::move(on_done)](const Result<Frame>& result) {
        waiting.result = result;
        waiting.done = true;
        if (waiting.is_awaited) {
            changed_.notify_all();
        }
        if (on_done) {
            on_done();
        }
    };
    const std::lock_guard lock(mutex_);
    if (const auto why = host::why_not_in(node->stream(), task)) {
        answer(state->interest, tl::unexpected(Failure::refused(*why).in(node->name())));
    } else {
        subscribe(state->interest, node, task, {priority, ++requests_});
    }
    return Ticket(std::move(state));
}

void Scheduler::expect_far_jumps(bool are_expected) {
    const std::lock_guard lock(mutex_);
    expects_far_jumps_ = are_expected;
}

void Scheduler::keep_only(const std::set<NodeKey>& nodes) {
    const std::lock_guard lock(mutex_);
    cache_.keep_only(nodes);
}

void Scheduler::subscribe(Interest& interest, NodeRef node, Task task, Urgency urgency) {
    while (node->passes_on(task)) {
        node = NodeRef(node->inputs.front());
    }
    if (task.is_sound()) {
        pad_outside_stream(interest, node, task);
    }
    note_reading(*node, task, urgency.priority);
    const WorkKey key{node->key, task};
    if (const Frame cached = cache_.find(key); cached || task.span.count() == 0) {
        answer(interest, cached);
        return;
    }
    const auto [entry, is_new] = jobs_.try_emplace(key);
    if (is_new) {
        entry->second = std::make_shared<Job>(node, task, urgency);
    }
    const JobRef job = entry->second;
    interest.job = job;
    job->interests.push_back(&interest);
    hasten(*job, urgency);
    if (is_new) {
        start(job);
        plan_lanes(node);
    }
}

void Scheduler::withdraw(Interest& interest) {
    const JobRef job = std::exchange(interest.job, nullptr);
    if (!job) {
        return;
    }
    std::erase(job->interests, &interest);
    if (job->interests.empty() && job->lane == nullptr) {
        job->cancelled = true;
        finish(job, tl::unexpected(Failure::cancelled()));
    }
}

void Scheduler::hasten(Job& job, Urgency urgency) {
    if (urgency >= job.urgency) {
        return;
    }
    job.urgency = urgency;
    for (const Interest& input : job.inputs) {
        if (input.job) {
            hasten(*input.job, urgency);
        }
    }
}

void Scheduler::start(const JobRef& job) {
    const Node& node = *job->node;
    const bp_status status = job->call.request(*node.plugin, node.instance.get());
    if (const auto failure = job->call.failure_of(status)) {
        conclude(job, tl::unexpected(failure->in(node.place_of(job->call.work))));
    } else {
        gather_inputs(job);
    }
}

void Scheduler::gather_inputs(const JobRef& job) {
    // The extra one keeps the job from running until all its needs have been named.
    job->inputs_to_come = 1;
    note_width_of_reading(*job);
    for (const host::Need& need : std::exchange(job->call.missing, {})) {
        if (job->finished) {
            return;
        }
        ++job->inputs_to_come;
        Interest& input = job->inputs.emplace_back();
        input.answer = [this, &waiting = *job, need](const Result<Frame>& result) {
            if (result) {
                waiting.call.held[need] = *result;
                input_arrived(waiting);
            } else {
                conclude(waiting.shared_from_this(), result);
            }
        };
        subscribe(input, job->node->inputs[need.input], need.task, job->urgency);
    }
    input_arrived(*job);
}

void Scheduler::input_arrived(Job& job) {
    if (--job.inputs_to_come > 0 || job.finished) {
        return;
    }
    if (job.lane != nullptr) {
        ++under_way_;
        const bool can_wait = job.urgency.priority == Priority::cue;
        io_threads_.post_when_done([this, can_wait, started = job.shared_from_this()] {
            can_wait ? run_in_spare_time(started) : run(started);
        });
    } else if (!job.node->plugin->sequential) {
        ++under_way_;
        ready_.push_back(job.shared_from_this());
        workers_.post([this] { run_most_urgent(); });
    }
}

std::vector<JobRef> Scheduler::waiting_for_a_lane(const Node& node) const {
    std::vector<JobRef> waiting;
    auto entry = jobs_.lower_bound({node.key, {}});
    for (; entry != jobs_.end() && entry->first.node == node.key; ++entry) {
        if (entry->second->lane == nullptr && entry->second->node.get() == &node) {
            waiting.push_back(entry->second);
        }
    }
    std::ranges::stable_sort(waiting, {}, [](const JobRef& job) { return job->urgency.priority; });
    return waiting;
}

void Scheduler::plan_lanes(const NodeRef& node) {
    if (!node->plugin->sequential) {
        return;
    }
    if (!node->scheduling.lanes) {
        node->scheduling.lanes = std::make_shared<Lanes>(*node);
    }
    const std::shared_ptr<Lanes> lanes = node->scheduling.lanes;
    const std::vector<JobRef> waiting = waiting_for_a_lane(*node);
    std::vector<Want> wanted;
    std::ranges::transform(waiting, std::back_inserter(wanted), [this](const JobRef& job) {
        const Priority priority = job->urgency.priority;
        return Want{job->call.work, priority,
                    expects_far_jumps_ || priority == Priority::background};
    });
    for (const Lanes::Turn& turn : lanes->plan(wanted)) {
        begin_turn(node, turn, {turn.lane->goal.priority, waiting.front()->urgency.order});
    }
    note_use_of_lanes(node);
}

void Scheduler::note_use_of_lanes(const NodeRef& node) {
    // A long timeline would otherwise end up with a decoder for each of its files.
    constexpr std::size_t most_nodes = 12;
    std::erase_if(with_lanes_, [&](const auto& each) {
        return each.expired() || (!each.owner_before(node) && !node.owner_before(each));
    });
    with_lanes_.push_back(node);
    if (with_lanes_.size() <= most_nodes) {
        return;
    }
    const NodeRef oldest = with_lanes_.front().lock();
    if (oldest && oldest->scheduling.lanes->can_be_dropped()) {
        oldest->scheduling.lanes.reset();
    }
    std::ranges::rotate(with_lanes_, with_lanes_.begin() + 1);
    if (!oldest || !oldest->scheduling.lanes) {
        with_lanes_.pop_back();
    }
}

void Scheduler::begin_turn(const NodeRef& node, const Lanes::Turn& turn, Urgency urgency) {
    const auto [entry, is_new] = jobs_.try_emplace({node->key, turn.task});
    const bool is_waiting =
        !is_new && entry->second->lane == nullptr && entry->second->node == node;
    const JobRef job = is_waiting ? entry->second : std::make_shared<Job>(node, turn.task, urgency);
    if (is_new) {
        entry->second = job;
    } else if (!is_waiting) {
        twins_.insert(job);
    }
    job->lane = turn.lane;
    job->reset_first = turn.reset_first;
    if (is_waiting) {
        ++job->inputs_to_come;
        input_arrived(*job);
    } else {
        start(job);
    }
}

void Scheduler::run_most_urgent() {
    std::unique_lock lock(mutex_);
    if (ready_.empty()) {
        --under_way_;
        changed_.notify_all();
        return;
    }
    const auto first =
        std::ranges::min_element(ready_, {}, [](const JobRef& job) { return job->urgency; });
    const JobRef job = std::move(*first);
    ready_.erase(first);
    job->call.urgency = {static_cast<int>(job->urgency.priority), job->urgency.order};
    lock.unlock();
    run(job);
}

void Scheduler::run(const JobRef& job) {
    job->run([this, job](const Outcome& outcome) { take_outcome(job, outcome); });
}

/// A thread hands its low priority on to those that it starts, so it does nothing but the call.
void Scheduler::run_in_spare_time(const JobRef& job) {
    const auto ended = std::make_shared<std::promise<Outcome>>();
    std::future<Outcome> outcome = ended->get_future();
    humble_threads_.post([&started = *job, ended] {
        host::lower_this_threads_priority();
        started.run([ended](const Outcome& result) { ended->set_value(result); });
    });
    take_outcome(job, outcome.get());
}

void Scheduler::take_outcome(const JobRef& job, const Outcome& outcome) {
    const std::lock_guard lock(mutex_);
    constexpr int most_losses = 4;
    if (outcome && std::exchange(job->call.has_lost_state, false) && job->lane != nullptr &&
        ++job->lane->losses <= most_losses) {
        start_over(job);
    } else if (outcome) {
        job->call.held.clear();
        job->call.delivered = {};
        conclude(job, *outcome);
    } else if (!job->finished) {
        gather_inputs(job);
    }
    if (--under_way_ == 0) {
        changed_.notify_all();
    }
}

/// The job waits for a lane again, and its own has to be reset.
void Scheduler::start_over(const JobRef& job) {
    Lane& lane = *std::exchange(job->lane, nullptr);
    lane.next.reset();
    lane.busy = false;
    if (job->interests.empty()) {
        finish(job, tl::unexpected(Failure::cancelled()));
    }
    plan_lanes(job->node);
}

/// A single pass comes back only to the neighbours of a frame, so its memory can stay level.
void Scheduler::forget_what_has_passed(const Job& job) {
    constexpr std::int64_t fewest = 16;
    const std::int64_t recent_results =
        fewest + (2 * std::max<std::int64_t>(job.node->scheduling.widest_reading - 4, 0));
    std::deque<Task>& kept = kept_lately_[job.node->key];
    kept.push_back(job.call.work);
    if (std::ssize(kept) > recent_results) {
        cache_.erase({job.node->key, kept.front()});
        kept.pop_front();
    }
}

void Scheduler::conclude(const JobRef& job, const Result<Frame>& result) {
    if (result && is_worth_keeping(*job, retention_)) {
        cache_.insert(job->key(), *result);
        if (retention_ == Retention::what_is_read_twice && !job->interests.empty()) {
            forget_what_has_passed(*job);
        }
    }
    cache_.make_room();
    finish(job, result);
    if (Lane* lane = job->lane) {
        if (!result && !job->call.work.is_sound()) {
            lane->next.reset();
            fail_dependants(*job, result);
        }
        lane->losses = 0;
        lane->busy = false;
        plan_lanes(job->node);
    }
}

void Scheduler::finish(const JobRef& job, const Result<Frame>& result) {
    if (std::exchange(job->finished, true)) {
        return;
    }
    if (const auto entry = jobs_.find(job->key()); entry != jobs_.end() && entry->second == job) {
        jobs_.erase(entry);
    }
    std::erase(ready_, job);
    twins_.erase(job);
    for (Interest& input : job->inputs) {
        withdraw(input);
    }
    while (!job->interests.empty()) {
        Interest& first = *job->interests.front();
        job->interests.erase(job->interests.begin());
        answer(first, result);
    }
}

void Scheduler::fail_dependants(const Job& failed, const Result<Frame>& failure) {
    const Lanes& lanes = *failed.node->scheduling.lanes;
    for (const JobRef& job : waiting_for_a_lane(*failed.node)) {
        const Task& task = job->call.work;
        if (!task.is_sound() && lanes.depends_on(task.span.first, failed.call.work.span.first)) {
            finish(job, failure);
        }
    }
}

} // namespace bp::graph
