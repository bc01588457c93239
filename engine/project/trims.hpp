// Edits that change where a clip starts and ends, how fast it runs, and how it meets the next.
//
// A trim takes at most one clip of each track, and moves as far towards `frames` as media and
// neighbours allow. It returns how far that was.
#pragma once

#include "project/project.hpp"

namespace bp::project {

enum class Edge { head, tail };

std::int64_t trim(Project& project, const Ids& clips, Edge edge, std::int64_t frames);
/// What follows moves along, on every track.
std::int64_t ripple(Project& project, const Ids& clips, Edge edge, std::int64_t frames);
/// The neighbour at that edge gives or takes the frames.
std::int64_t roll(Project& project, const Ids& clips, Edge edge, std::int64_t frames);
/// The clips stay, and their contents come so much later.
std::int64_t slip(Project& project, const Ids& clips, std::int64_t frames);

/// The clips keep their contents, and what follows moves along. At 0 they keep their length and
/// hold their first frame. Throws a Failure if something is in the way.
void set_speed(Project& project, const Ids& clips, Rational speed);
/// From this frame to its end, the clip holds that picture.
void freeze(Project& project, Id clip, std::int64_t frame);

/// As near to the middle of the cut as the media allow; at a free edge, inside the clip. No length
/// removes it. Throws a Failure if the media have nothing to spare.
void set_transition(Project& project, Id clip, Edge edge, Transition::Kind kind,
                    std::int64_t length, int pattern = 1);
/// The one at that edge, whichever clip holds it.
std::optional<Transition> transition_at(const Project& project, Id clip, Edge edge);

} // namespace bp::project
