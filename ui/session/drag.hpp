// Clips being dragged on the timeline: one step of the history, which snaps to what is near.
#pragma once

#include "project/trims.hpp"
#include "session/session.hpp"

namespace bp::session {

class Drag {
public:
    enum class Kind { move, trim, ripple, roll, slip };

    /// `held` is under the pointer. A trim takes those of `clips` that are linked to it.
    Drag(Session& session, Kind kind, Id held, const Ids& clips, project::Edge edge);

    /// Both count from where the drag began. An edge snaps to anything within `reach` frames.
    void update(std::int64_t frames, int tracks, std::int64_t reach);

    /// How far it has really gone.
    [[nodiscard]] std::int64_t frames() const { return frames_; }
    /// Where it has snapped to.
    [[nodiscard]] std::optional<std::int64_t> snap() const { return snap_; }
    [[nodiscard]] const char* name() const;

private:
    [[nodiscard]] std::int64_t snapped(std::int64_t frames, std::int64_t reach);
    [[nodiscard]] std::int64_t apply(Project& project, std::int64_t frames, int tracks) const;

    Session& session_;
    Kind kind_;
    project::Edge edge_;
    Ids clips_;
    project::Track::Kind track_kind_;
    std::vector<std::int64_t> own_edges_;
    std::vector<std::int64_t> targets_;
    std::optional<std::pair<std::int64_t, int>> asked_;
    std::int64_t frames_ = 0;
    std::optional<std::int64_t> snap_;
};

/// What edges snap to, in order: other clips' edges, markers, marks and the playhead.
std::vector<std::int64_t> snap_points(const Session& session, const Ids& except);
/// The nearest of them within reach.
std::optional<std::int64_t> nearest(const std::vector<std::int64_t>& points, std::int64_t frame,
                                    std::int64_t reach);

} // namespace bp::session
