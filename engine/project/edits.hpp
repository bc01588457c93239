// Edits that put clips on the timeline, move them and take them off. One that cannot be made
// throws a Failure, and may leave the project half changed; so edit a copy.
#pragma once

#include "project/project.hpp"

namespace bp::project {

/// A clip that is not on the timeline, and the track that it is for.
struct Placed {
    int track = 0;
    Clip clip;
};
using Cutting = std::vector<Placed>;

/// In and out as the user marked them; `end` follows the last frame.
struct Marks {
    std::optional<std::int64_t> in;
    std::optional<std::int64_t> end;
};

struct ThreePoints {
    Span source;
    std::int64_t at = 0;
};
/// Works out the fourth point. Marks on the timeline decide the length if it has both.
ThreePoints three_points(Marks source, Span extent, Marks record, std::int64_t playhead);

/// Returns the new track's place.
int add_track(Project& project, Track::Kind kind);
/// From its place among its own kind, adding tracks until there is one.
int track_for(Project& project, Track::Kind kind, int place);
void remove_track(Project& project, int track);

/// Tracks by their places among their own kind; nothing to leave that kind out.
struct Targets {
    std::optional<int> video = 0;
    std::optional<int> sound = 0;
};
/// Linked clips that start at 0. It adds the tracks that it needs.
Cutting cutting_of(Project& project, Id medium, Span source, Targets targets);
/// The earliest starts at 0.
Cutting copy(const Project& project, const Ids& clips);

/// These return the new clips. An insert moves all that follows, on every track.
Ids overwrite(Project& project, const Cutting& cutting, std::int64_t at);
Ids insert(Project& project, const Cutting& cutting, std::int64_t at);

/// On a lone track, where IDs play no part.
void overwrite(Track& track, const Clip& clip);

/// With no clips named, it splits all that are there.
void split(Project& project, std::int64_t frame, const Ids& clips);
void lift(Project& project, const Ids& clips);
void lift(Project& project, Span frames);
/// These also close the gap.
void ripple_delete(Project& project, const Ids& clips);
void extract(Project& project, Span frames);
/// Keeps only those frames, with their timecodes.
void crop(Project& project, Span frames);

/// They overwrite what they land on. Clips of one kind also move by so many tracks, as far as
/// there are any. Returns by how many frames they moved.
std::int64_t move(Project& project, const Ids& clips, std::int64_t frames,
                  Track::Kind kind = Track::Kind::video, int tracks = 0);

/// With the clips that use it.
void remove_medium(Project& project, Id medium);
/// Keeps the markers in order.
void put_marker(Project& project, Marker marker);

// For the edits in other files.

/// Moves a clip's start, and leaves its pictures and keys where they are in time.
void move_start(Clip& clip, std::int64_t start);
/// Moves the markers and the deliveries' ranges that lie at or after a frame.
void move_markers(Project& project, std::int64_t from, std::int64_t frames);
void fit_all_transitions(Project& project);

} // namespace bp::project
