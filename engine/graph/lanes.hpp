// Decides which instance of a sequential node makes which frame. It runs nothing itself.
#pragma once

#include "graph/node.hpp"

#include <deque>

namespace bp::graph {

/// A cue brings a lane to a frame that will be wanted soon, and leaves it standing there.
enum class Priority { sound, viewer, scopes, cue, background };

struct Want {
    Task task;
    Priority priority = Priority::viewer;
    /// The frames on its way will hardly be wanted.
    bool is_far_jump = false;
};

/// One instance of a sequential node, and where it stands.
struct Lane {
    /// Nothing until its first turn forks one.
    std::optional<Instance> instance;
    /// The frame that it can make without a reset, once it is free; nothing after a failure.
    std::optional<std::int64_t> next = 0;
    bool busy = false;
    /// 0 if it has had no turn.
    std::uint64_t last_turn = 0;
    /// What its last turn led towards.
    Want goal;
    /// How often its state has gone with a process since it last made a frame.
    int losses = 0;
};

class Lanes {
public:
    struct Turn {
        Lane* lane = nullptr;
        Task task;
        bool reset_first = false;
    };

    /// The node owns its lanes.
    explicit Lanes(const Node& node);

    /// Gives free lanes their next step towards the wanted tasks, which come most urgent first.
    /// Those lanes are then busy. A step may be a frame that only lies on the way.
    std::vector<Turn> plan(const std::vector<Want>& wanted);
    /// Nothing but their positions would be lost with them.
    [[nodiscard]] bool can_be_dropped() const;

    /// Whether the frame cannot be reached without making `earlier`.
    [[nodiscard]] bool depends_on(std::int64_t frame, std::int64_t earlier) const;

private:
    /// For each busy lane, how far the frames already left to it will take it.
    using Reach = std::map<const Lane*, std::int64_t>;

    [[nodiscard]] std::int64_t restart_point(std::int64_t frame) const;
    [[nodiscard]] bool stands_alone(std::int64_t frame) const;
    [[nodiscard]] std::int64_t step_towards(const Want& want, std::int64_t next) const;
    bool leave_to_busy_lane(const Want& want, Reach& reach) const;
    std::optional<Turn> turn_towards(const Want& want);
    Lane* lane_to_restart(bool any_will_do, Priority priority);
    Lane& sound_lane();

    const Node& node_;
    std::deque<Lane> frame_lanes_;
    Lane sound_lane_;
    std::uint64_t turns_ = 0;
};

} // namespace bp::graph
