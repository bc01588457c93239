// A track as it plays: stretches of one clip, and of one changing to another.
#pragma once

#include "project/project.hpp"

namespace bp::project {

struct Piece {
    /// In place of a clip: whatever lies under the track.
    static constexpr int nothing = -1;

    Span frames;
    /// Clips, by their places in the track. They are the same outside a transition.
    int from = nothing;
    int to = nothing;
    Transition::Kind kind = Transition::Kind::dissolve;
    int pattern = 0;

    [[nodiscard]] bool is_transition() const { return from != to; }
    /// From 0 at its start to 1 at its end.
    [[nodiscard]] double progress_at(double frame) const {
        return (frame - static_cast<double>(frames.first)) / static_cast<double>(frames.count());
    }
};

/// In order and never overlapping. A transition may reach beyond either end of the timeline.
std::vector<Piece> pieces_of(const Track& track);
/// Null in a gap.
const Piece* piece_at(const std::vector<Piece>& pieces, std::int64_t frame);

/// The record frames in which a clip is seen or heard, its transitions included.
Span reach_of(const Track& track, std::size_t index);

/// Shortens transitions until they fit their clips, and hands a tail to a clip that has come to
/// follow. Returns how many were shortened.
int fit_transitions(Track& track);

} // namespace bp::project
