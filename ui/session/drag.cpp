#include "session/drag.hpp"

namespace bp::session {

using project::Clip;
using project::Edge;

std::vector<std::int64_t> snap_points(const Session& session, const Ids& except) {
    const project::Marks marks = session.marks();
    std::vector<std::int64_t> points{0, session.playhead(), marks.in.value_or(0),
                                     marks.end.value_or(0)};
    for (const project::Track& track : session.cut()->tracks) {
        for (const Clip& clip : track.clips) {
            if (!except.contains(clip.id)) {
                points.insert(points.end(), {clip.start, clip.end()});
            }
        }
    }
    for (const project::Marker& marker : session.cut()->markers) {
        points.push_back(marker.frame);
    }
    std::ranges::sort(points);
    return points;
}

std::optional<std::int64_t> nearest(const std::vector<std::int64_t>& points, std::int64_t frame,
                                    std::int64_t reach) {
    const auto near = std::ranges::subrange(std::ranges::lower_bound(points, frame - reach),
                                            std::ranges::upper_bound(points, frame + reach));
    const auto distance = [frame](std::int64_t point) { return std::abs(point - frame); };
    return near.empty() ? std::nullopt : std::optional(std::ranges::min(near, {}, distance));
}

Drag::Drag(Session& session, Kind kind, Id held, const Ids& clips, Edge edge)
    : session_(session), kind_(kind), edge_(edge), clips_(clips) {
    const Project& cut = *session.cut();
    const Clip& clip = *find_clip(cut, held);
    track_kind_ = cut.tracks[track_of(cut, held)].kind;
    if (kind == Kind::move) {
        own_edges_ = {clip.start, clip.end()};
    } else {
        const Ids linked = with_linked(cut, {held});
        std::erase_if(clips_, [&](Id each) { return !linked.contains(each); });
        own_edges_.assign(kind == Kind::slip ? 0 : 1, edge == Edge::head ? clip.start : clip.end());
    }
    targets_ = snap_points(session, clips_);
    session.document.end_gesture();
}

const char* Drag::name() const {
    constexpr std::array names{"Move", "Trim", "Ripple", "Roll", "Slip"};
    return names.at(static_cast<int>(kind_));
}

std::int64_t Drag::snapped(std::int64_t frames, std::int64_t reach) {
    snap_.reset();
    std::int64_t best = frames;
    for (const std::int64_t edge : own_edges_) {
        if (const auto point = nearest(targets_, edge + frames, reach); point && reach > 0) {
            best = *point - edge;
            reach = std::abs(best - frames);
            snap_ = point;
        }
    }
    return best;
}

std::int64_t Drag::apply(Project& project, std::int64_t frames, int tracks) const {
    switch (kind_) {
    case Kind::trim:
        return trim(project, clips_, edge_, frames);
    case Kind::ripple:
        return ripple(project, clips_, edge_, frames);
    case Kind::roll:
        return roll(project, clips_, edge_, frames);
    case Kind::slip:
        return slip(project, clips_, frames);
    default:
        return move(project, clips_, frames, track_kind_, tracks);
    }
}

void Drag::update(std::int64_t frames, int tracks, std::int64_t reach) {
    frames = snapped(frames, reach);
    if (std::exchange(asked_, std::pair(frames, tracks)) != asked_) {
        const auto change = [&](Project& project) { frames_ = apply(project, frames, tracks); };
        session_.attempt_to([&] { session_.document.drag(name(), change, session_.cut()); });
    }
    snap_ = frames_ == frames ? snap_ : std::nullopt;
}

} // namespace bp::session
