#include "session/editor.hpp"
#include "timeline/clip_chains.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

using project::Clip;
using project::Edge;
using project::Track;
using Selected = Selection::Kind;

void each_clip(Project& project, const Ids& clips, const std::function<void(Clip&)>& visit) {
    for (Track& track : project.tracks) {
        for (Clip& clip : track.clips) {
            if (clips.contains(clip.id)) {
                visit(clip);
            }
        }
    }
}

Ids place(Project& project, const project::Cutting& cutting, std::int64_t at, Placing how) {
    return how == Placing::insert ? insert(project, cutting, at) : overwrite(project, cutting, at);
}

/// From the medium's own frames to source times.
project::Marks source_marks(const playback::Transport& transport, std::int64_t first,
                            Rational rate) {
    const auto time_of = [&](std::int64_t frame) {
        return transport.stream().time_of(frame) * rate;
    };
    const project::Marks marks = transport.marks();
    return {marks.in ? std::optional(first + time_of(*marks.in).floor()) : std::nullopt,
            marks.end ? std::optional(first + time_of(*marks.end).ceil()) : std::nullopt};
}

/// A timeline takes pictures and sound, but no signals.
void require_editable(const graph::NodeRef& source) {
    if (source && source->stream().has_frames()) {
        timeline::require_pictures(*source);
    }
}

} // namespace

bool Editor::edit(const std::string& name, const Change& change) {
    return session_.attempt_to([&] { session_.document.edit(name, change, session_.cut()); });
}

void Editor::tune(const std::string& name, const Change& change) {
    session_.attempt_to([&] { session_.document.tune(name, change, session_.cut()); });
}

Ids Editor::selected() const {
    const Selection& selection = session_.selection;
    const bool exists = find_clip(*session_.cut(), selection.of(Selected::clips)) != nullptr;
    return exists ? selection.clips : Ids();
}

void Editor::select(Id clip, bool alone, bool adds) {
    const Ids group = alone ? Ids{clip} : with_linked(*session_.cut(), {clip});
    Ids clips = adds ? selected() : Ids();
    const bool removes = clips.contains(clip);
    for (const Id each : group) {
        removes ? void(clips.erase(each)) : void(clips.insert(each));
    }
    select_new(clips);
    session_.selection.item = removes ? session_.selection.item : clip;
}

void Editor::select_new(const Ids& clips) {
    session_.selection =
        clips.empty() ? Selection{} : Selection{Selected::clips, 0, *clips.begin(), clips};
}

void Editor::select_all() {
    Ids clips;
    for (const Track& track : session_.cut()->tracks) {
        for (const Clip& clip : track.clips) {
            clips.insert(clip.id);
        }
    }
    select_new(clips);
}

void Editor::select_at_playhead() {
    session_.selection = {};
    select_new(at_playhead());
}

Ids Editor::at_playhead() const {
    const Project& cut = *session_.cut();
    const Ids chosen = selected();
    const Clip* top = clip_on_show(cut, session_.playhead());
    Ids here;
    for (const Track& track : cut.tracks) {
        const Clip* clip = track.clip_at(session_.playhead());
        top = top != nullptr ? top : clip;
        if (clip != nullptr && chosen.contains(clip->id)) {
            here.insert(clip->id);
        }
    }
    return !here.empty() || top == nullptr ? here : with_linked(cut, {top->id});
}

void Editor::put(Id medium, const project::Marks& record, std::int64_t at, project::Targets where,
                 Placing how) {
    Ids added;
    std::int64_t end = 0;
    const bool is_made =
        edit(how == Placing::insert ? "Insert" : "Overwrite", [&](Project& project) {
            const project::Medium* chosen = find(project.bin, medium);
            const graph::NodeRef node =
                chosen != nullptr ? session_.shelf().node_of(*chosen) : nullptr;
            if (!node) {
                throw Failure::refused(chosen == nullptr ? "choose a clip in the bin first"
                                                         : chosen->name + " is not open");
            }
            require_editable(node);
            timeline::adopt_format(project, node->stream());
            project = *timeline::informed(std::make_shared<Project>(std::move(project)),
                                          session_.shelf());
            const project::Medium& seen = *find(project.bin, medium);
            Span extent = *seen.extent;
            extent.end =
                seen.is_endless && record.in && record.end ? project::most_frames : extent.end;
            const bool is_marked = session_.node_at(Tile::monitor) == node &&
                                   session_.monitored() != nullptr && !seen.is_endless;
            const project::Marks marks = is_marked ? source_marks(session_.monitor_player.transport,
                                                                  extent.first, *project.rate)
                                                   : project::Marks{};
            const auto [source, start] = three_points(marks, extent, record, at);
            added = session::place(project, cutting_of(project, medium, source, where), start, how);
            end = start + source.count();
        });
    if (is_made) {
        session_.player.transport.clear_marks();
        session_.seek(end);
    }
}

void Editor::place(Placing how) {
    const project::Medium* monitored = session_.monitored();
    const Id chosen = session_.selection.of(Selected::medium);
    put(chosen != Id::none || monitored == nullptr ? chosen : monitored->id, session_.marks(),
        session_.playhead(), targets, how);
}

void Editor::place_at(Id medium, std::int64_t frame, int track, Placing how) {
    const int video = session_.cut()->count_of(Track::Kind::video);
    const int place = std::max(track < video ? track : track - video, 0);
    put(medium, {}, std::max<std::int64_t>(frame, 0), {place, place}, how);
    session_.focus(false);
}

void Editor::split() {
    const Ids here = at_playhead();
    const bool is_chosen = !here.empty() && selected().contains(*here.begin());
    edit("Split", [&](Project& project) {
        if (const project::Medium* sole = find(project.bin, project.sole)) {
            require_editable(session_.shelf().node_of(*sole));
        }
        project::split(project, session_.playhead(), is_chosen ? here : Ids());
    });
}

void Editor::remove(bool closes_gap) {
    const Ids clips = selected();
    const project::Marks marks = session_.marks();
    if (clips.empty() && !marks.in && !marks.end) {
        session_.remark = "Select a clip, or mark in and out";
        return;
    }
    const Span frames{marks.in.value_or(0), marks.end.value_or(session_.cut()->length())};
    const bool is_made = edit(closes_gap ? "Ripple delete" : "Lift", [&](Project& project) {
        if (clips.empty()) {
            closes_gap ? extract(project, frames) : lift(project, frames);
        } else {
            closes_gap ? ripple_delete(project, clips) : lift(project, clips);
        }
    });
    if (is_made && clips.empty()) {
        session_.player.transport.clear_marks();
        session_.seek(frames.first);
    }
}

void Editor::copy() {
    clipboard_ = project::copy(*session_.cut(), selected());
    clipboard_video_tracks_ = session_.cut()->count_of(Track::Kind::video);
}

void Editor::paste(Placing how) {
    Ids added;
    std::int64_t end = session_.playhead();
    const bool is_made = edit("Paste", [&](Project& project) {
        project::Cutting cutting = clipboard_;
        for (auto& [track, clip] : cutting) {
            const bool is_video = track < clipboard_video_tracks_;
            track = track_for(project, is_video ? Track::Kind::video : Track::Kind::sound,
                              is_video ? track : track - clipboard_video_tracks_);
            end = std::max(end, session_.playhead() + clip.end());
        }
        added = session::place(project, cutting, session_.playhead(), how);
    });
    if (is_made) {
        select_new(added);
        session_.seek(end);
    }
}

void Editor::nudge(std::int64_t frames) {
    edit("Move", [&, clips = selected()](Project& project) { move(project, clips, frames); });
}

void Editor::trim_to_playhead(Edge edge, bool ripples) {
    const Ids clips = at_playhead();
    const Clip* clip = clips.empty() ? nullptr : find_clip(*session_.cut(), *clips.begin());
    if (clip == nullptr) {
        session_.remark = "There is no clip at the playhead";
        return;
    }
    const std::int64_t start = clip->start;
    const std::int64_t frames =
        edge == Edge::head ? session_.playhead() - start : session_.playhead() + 1 - clip->end();
    std::int64_t moved = 0;
    edit("Trim", [&](Project& project) {
        moved = (ripples ? project::ripple : project::trim)(project, clips, edge, frames);
    });
    if (moved != frames) {
        session_.remark = "A clip on another track is in the way";
    } else if (ripples && edge == Edge::head) {
        session_.seek(start);
    }
}

void Editor::set_speed(Rational speed) {
    const Ids group = with_linked(*session_.cut(), {session_.selection.of(Selected::clips)});
    Ids clips;
    std::ranges::set_intersection(group, selected(), std::inserter(clips, clips.end()));
    edit("Change the speed", [&](Project& project) { project::set_speed(project, clips, speed); });
}

void Editor::freeze() {
    const Clip* clip = clip_on_show(*session_.cut(), session_.playhead());
    edit("Freeze", [&, id = clip != nullptr ? clip->id : Id::none](Project& project) {
        project::freeze(project, id, session_.playhead());
    });
}

void Editor::toggle_enabled() {
    if (const Clip* first = find_clip(*session_.cut(), session_.selection.of(Selected::clips))) {
        edit("Switch a clip", [&, enabled = !first->enabled](Project& project) {
            each_clip(project, session_.selection.clips,
                      [&](Clip& clip) { clip.enabled = enabled; });
        });
    }
}

void Editor::toggle_link() {
    if (const Clip* first = find_clip(*session_.cut(), session_.selection.of(Selected::clips))) {
        edit("Link or unlink", [&, unlinks = first->link != Id::none](Project& project) {
            const Id link = unlinks ? Id::none : project::IdSource(project)();
            each_clip(project, session_.selection.clips, [&](Clip& clip) { clip.link = link; });
        });
    }
}

void Editor::add_transition() {
    const Project& cut = *session_.cut();
    const Ids chosen = selected();
    std::multimap<std::pair<std::int64_t, std::int64_t>, std::tuple<Id, Edge, bool>> by_distance;
    for (const Track& track : cut.tracks) {
        for (const Clip& clip : track.clips) {
            for (const auto& [edge, frame] :
                 {std::pair(Edge::head, clip.start), {Edge::tail, clip.end()}}) {
                if (chosen.empty() || chosen.contains(clip.id)) {
                    by_distance.insert({{std::abs(frame - session_.playhead()), frame},
                                        {clip.id, edge, track.is_video()}});
                }
            }
        }
    }
    edit("Add a dissolve", [&](Project& project) {
        using How = project::Transition::Kind;
        for (auto each = by_distance.begin();
             each != by_distance.end() && each->first == by_distance.begin()->first; ++each) {
            const auto [clip, edge, is_video] = each->second;
            set_transition(project, clip, edge, is_video ? How::dissolve : How::power,
                           project.start.base());
        }
    });
}

void Editor::add_marker() {
    const std::vector<project::Marker>& markers = session_.cut()->markers;
    const auto there = std::ranges::find(markers, session_.playhead(), &project::Marker::frame);
    Id id = there != markers.end() ? there->id : Id::none;
    if (id == Id::none) {
        edit("Add a marker", [&](Project& project) {
            id = project::IdSource(project)();
            put_marker(project, {.id = id, .frame = session_.playhead()});
        });
    }
    session_.selection = {Selected::marker, 0, id};
}

void Editor::go_to_edit(int direction) {
    const std::vector<std::int64_t> points = edit_points(*session_.cut());
    const auto next = direction > 0 ? std::ranges::upper_bound(points, session_.playhead())
                                    : std::ranges::lower_bound(points, session_.playhead());
    if (direction > 0 ? next != points.end() : next != points.begin()) {
        session_.focus(false);
        session_.player.transport.stop();
        session_.seek(direction > 0 ? *next : *std::prev(next));
    }
}

void Editor::go_to_marker(int direction) {
    const std::vector<project::Marker>& markers = session_.cut()->markers;
    const auto frame_of = &project::Marker::frame;
    auto next = direction > 0
                    ? std::ranges::upper_bound(markers, session_.playhead(), {}, frame_of)
                    : std::ranges::lower_bound(markers, session_.playhead(), {}, frame_of);
    if (direction > 0 ? next != markers.end() : next != markers.begin()) {
        next -= direction > 0 ? 0 : 1;
        session_.focus(false);
        session_.player.transport.stop();
        session_.seek(next->frame);
        session_.selection = {Selected::marker, 0, next->id};
    }
}

} // namespace bp::session
