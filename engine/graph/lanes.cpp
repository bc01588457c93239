#include "graph/lanes.hpp"

namespace bp::graph {

namespace {

/// Enough for the two sides of a dissolve and for work in the background.
constexpr std::size_t most_lanes_with_state = 3;
/// Each lane may be a decoder, with buffers that the memory budget does not see.
constexpr int most_parallel_lanes = 8;

} // namespace

Lanes::Lanes(const Node& node) : node_(node), frame_lanes_{Lane{.instance = node.instance}} {}

std::vector<Lanes::Turn> Lanes::plan(const std::vector<Task>& wanted) {
    std::vector<Turn> turns;
    Reach reach;
    for (const Task& task : wanted) {
        std::optional<Turn> turn;
        if (task.is_sound()) {
            turn = sound_lane().busy ? std::nullopt : std::optional(Turn{&sound_lane(), task});
        } else if (!leave_to_busy_lane(task.span.first, reach)) {
            turn = turn_towards(task.span.first);
        }
        if (!turn) {
            continue;
        }
        turn->lane->busy = true;
        turn->lane->last_turn = ++turns_;
        if (!task.is_sound()) {
            turn->lane->next = turn->task.span.end;
            reach[turn->lane] = task.span.end;
        }
        turns.push_back(*turn);
    }
    return turns;
}

bool Lanes::depends_on(std::int64_t frame, std::int64_t earlier) const {
    return earlier < frame && restart_point(frame) <= earlier;
}

std::int64_t Lanes::restart_point(std::int64_t frame) const {
    const std::int64_t point = node_.plugin->sequential->restart_point(node_.instance.get(), frame);
    return std::clamp<std::int64_t>(point, 0, frame);
}

/// Neither the frame nor the one after it needs any before it, so lanes can work side by side.
bool Lanes::stands_alone(std::int64_t frame) const {
    const std::int64_t following = std::min(frame + 1, node_.stream().frames - 1);
    return restart_point(frame) == frame && restart_point(following) == following;
}

bool Lanes::leave_to_busy_lane(std::int64_t frame, Reach& reach) const {
    if (stands_alone(frame)) {
        return false;
    }
    for (const Lane& lane : frame_lanes_) {
        if (!lane.busy || !lane.next || *lane.next > frame) {
            continue;
        }
        std::int64_t& end = reach.try_emplace(&lane, *lane.next).first->second;
        if (restart_point(frame) <= end) {
            end = std::max(end, frame + 1);
            return true;
        }
    }
    return false;
}

std::optional<Lanes::Turn> Lanes::turn_towards(std::int64_t frame) {
    const Span approach{restart_point(frame), frame + 1};
    Lane* nearest = nullptr;
    for (Lane& lane : frame_lanes_) {
        const bool on_the_way = !lane.busy && lane.next && approach.contains(*lane.next);
        if (on_the_way && (nearest == nullptr || lane.next > nearest->next)) {
            nearest = &lane;
        }
    }
    if (nearest != nullptr) {
        return Turn{nearest, Task::frame(*nearest->next)};
    }
    if (Lane* lane = lane_to_restart(stands_alone(frame))) {
        return Turn{lane, Task::frame(approach.first), lane->next != approach.first};
    }
    return std::nullopt;
}

/// Unless any will do, a lane's position is worth keeping for whoever brought it there.
Lane* Lanes::lane_to_restart(bool any_will_do) {
    Lane* longest_unused = nullptr;
    for (Lane& lane : frame_lanes_) {
        if (!lane.busy &&
            (longest_unused == nullptr || lane.last_turn < longest_unused->last_turn)) {
            longest_unused = &lane;
        }
    }
    if (longest_unused != nullptr && (any_will_do || longest_unused->last_turn == 0)) {
        return longest_unused;
    }
    const std::size_t most = any_will_do
                                 ? std::min(node_.surroundings.workers.count(), most_parallel_lanes)
                                 : most_lanes_with_state;
    const bool can_fork = node_.plugin->sequential->fork != nullptr && frame_lanes_.size() < most;
    return can_fork ? &frame_lanes_.emplace_back() : longest_unused;
}

Lane& Lanes::sound_lane() {
    const bool has_its_own =
        node_.plugin->sequential->fork != nullptr && node_.stream().has_frames();
    return has_its_own ? sound_lane_ : frame_lanes_.front();
}

} // namespace bp::graph
