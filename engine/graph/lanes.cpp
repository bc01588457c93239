#include "graph/lanes.hpp"

namespace bp::graph {

namespace {

/// Enough for the two sides of a dissolve and for work in the background.
constexpr std::size_t most_lanes_with_state = 3;
/// Each lane may be a decoder, with buffers that the memory budget does not see.
constexpr int most_parallel_lanes = 8;

/// Work that can wait does not lead a lane away from where others have brought it.
bool may_lead(const Want& want, const Lane& lane) {
    if (want.priority == Priority::cue) {
        return lane.goal.task == want.task;
    }
    return want.priority != Priority::background || lane.goal.priority == Priority::background;
}

} // namespace

Lanes::Lanes(const Node& node) : node_(node), frame_lanes_(1) {
    // Where it can, the node's own instance stays unused, and so holds no decoder.
    if (node.plugin->sequential->fork == nullptr) {
        frame_lanes_.front().instance = node.instance;
    }
}

bool Lanes::can_be_dropped() const {
    return node_.plugin->sequential->fork != nullptr && !sound_lane_.busy &&
           std::ranges::none_of(frame_lanes_, &Lane::busy);
}

std::vector<Lanes::Turn> Lanes::plan(const std::vector<Want>& wanted) {
    std::vector<Turn> turns;
    Reach reach;
    for (const Want& want : wanted) {
        const Task& task = want.task;
        std::optional<Turn> turn;
        if (task.is_sound()) {
            turn = sound_lane().busy ? std::nullopt : std::optional(Turn{&sound_lane(), task});
        } else if (!leave_to_busy_lane(want, reach)) {
            turn = turn_towards(want);
        }
        if (!turn) {
            continue;
        }
        turn->lane->busy = true;
        turn->lane->last_turn = ++turns_;
        turn->lane->goal = want;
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

bool Lanes::leave_to_busy_lane(const Want& want, Reach& reach) const {
    const std::int64_t frame = want.task.span.first;
    if (stands_alone(frame)) {
        return false;
    }
    for (const Lane& lane : frame_lanes_) {
        if (!lane.busy || !lane.next || *lane.next > frame || !may_lead(want, lane)) {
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

std::optional<Lanes::Turn> Lanes::turn_towards(const Want& want) {
    const std::int64_t frame = want.task.span.first;
    const bool has_others = node_.plugin->sequential->fork != nullptr;
    const Span approach{restart_point(frame), frame + 1};
    Lane* nearest = nullptr;
    for (Lane& lane : frame_lanes_) {
        const bool on_the_way = !lane.busy && lane.next && approach.contains(*lane.next) &&
                                (!has_others || may_lead(want, lane));
        if (on_the_way && (nearest == nullptr || lane.next > nearest->next)) {
            nearest = &lane;
        }
    }
    if (nearest != nullptr) {
        return Turn{nearest, Task::frame(step_towards(want, *nearest->next))};
    }
    if (Lane* lane = lane_to_restart(stands_alone(frame), want.priority)) {
        return Turn{lane, Task::frame(approach.first), lane->next != approach.first};
    }
    return std::nullopt;
}

/// It passes over a few frames at a time, so that it can be given up.
std::int64_t Lanes::step_towards(const Want& want, std::int64_t next) const {
    constexpr std::int64_t longest_leap = 24;
    // At a cut, the deinterlacer asks afterwards for a few earlier frames.
    constexpr std::int64_t run_up = 4;
    const auto can_leap = node_.plugin->sequential->can_leap;
    const bool is_cue = want.priority == Priority::cue;
    if ((!is_cue && !want.is_far_jump) || can_leap == nullptr ||
        can_leap(node_.instance.get()) == 0) {
        return next;
    }
    return std::clamp(want.task.span.first - (is_cue ? 0 : run_up), next, next + longest_leap);
}

/// Unless any will do, a lane's position is worth keeping for whoever brought it there.
Lane* Lanes::lane_to_restart(bool any_will_do, Priority priority) {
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
    const std::size_t most =
        any_will_do ? std::min(node_.surroundings.workers.count(), most_parallel_lanes)
                    : (priority == Priority::cue ? most_parallel_lanes : most_lanes_with_state);
    const bool can_fork = node_.plugin->sequential->fork != nullptr && frame_lanes_.size() < most;
    return can_fork ? &frame_lanes_.emplace_back() : longest_unused;
}

Lane& Lanes::sound_lane() {
    const bool has_its_own =
        node_.plugin->sequential->fork != nullptr && node_.stream().has_frames();
    return has_its_own ? sound_lane_ : frame_lanes_.front();
}

} // namespace bp::graph
