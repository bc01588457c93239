#include "graph/job.hpp"

#include "graph/results.hpp"

namespace bp::graph {

Job::Job(NodeRef of, const Task& task, Urgency asked)
    : node(std::move(of)), call(node->surroundings, task), urgency(asked) {
    call.is_cancelled = [this] { return cancelled.load(); };
}

void Job::run(std::function<void(std::optional<Result<Frame>>)> then) {
    const auto start = std::chrono::steady_clock::now();
    auto conclude = [this, start, then = std::move(then)](bp_status status) {
        if (status == BP_OK && !call.work.is_sound()) {
            node->count_frame(call.time_spent.value_or(std::chrono::steady_clock::now() - start));
        }
        then(outcome_of(status));
    };
    if (const bp_status status = prepare_lane(); status != BP_OK) {
        conclude(status);
        return;
    }
    const Instance& instance = lane == nullptr ? node->instance : *lane->instance;
    call.run(*node->plugin, instance.get(), std::move(conclude));
}

bp_status Job::prepare_lane() {
    if (lane == nullptr) {
        return BP_OK;
    }
    const bp_sequential& sequential = *node->plugin->sequential;
    if (!lane->instance) {
        void* twin = nullptr;
        const bp_status status = sequential.fork(node->instance.get(), &call, &twin);
        if (status != BP_OK) {
            return status;
        }
        lane->instance = host::own_instance(node->plugin, twin);
    }
    const bp_status status = reset_first ? sequential.reset(lane->instance->get(), &call) : BP_OK;
    reset_first = status != BP_OK;
    return status;
}

std::optional<Result<Frame>> Job::outcome_of(bp_status status) const {
    const std::optional<Failure> failure = call.failure_of(status);
    if (!failure && status == BP_AGAIN) {
        return std::nullopt;
    }
    const Result<Frame> result = failure ? tl::unexpected(*failure) : publish(*node, call);
    return result ? result : tl::unexpected(result.error().in(node->place_of(call.work)));
}

} // namespace bp::graph
