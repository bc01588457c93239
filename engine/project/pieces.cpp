#include "project/pieces.hpp"

namespace bp::project {
namespace {

/// The transition at a clip's end, whoever holds it.
const std::optional<Transition>& ending_of(const Track& track, std::size_t index) {
    const Clip& clip = track.clips[index];
    const bool is_followed =
        index + 1 < track.clips.size() && track.clips[index + 1].start == clip.end();
    return is_followed ? track.clips[index + 1].head : clip.tail;
}

bool fit(std::optional<Transition>& transition, std::int64_t before, std::int64_t after) {
    if (!transition) {
        return false;
    }
    const std::int64_t length = transition->length();
    transition->before = std::min(transition->before, before);
    transition->after = std::min(transition->after, after);
    const bool is_shortened = transition->length() < length;
    if (transition->length() == 0) {
        transition.reset();
    }
    return is_shortened;
}

} // namespace

std::vector<Piece> pieces_of(const Track& track) {
    const auto playing = [&](int index) {
        return track.clips[index].enabled ? index : Piece::nothing;
    };
    std::vector<Piece> pieces;
    const auto add_transition = [&](const Transition& how, std::int64_t cut, int from, int to) {
        if (from != to) {
            pieces.push_back(
                {{cut - how.before, cut + how.after}, from, to, how.kind, how.pattern});
        }
    };
    for (int index = 0; index < std::ssize(track.clips); ++index) {
        const Clip& clip = track.clips[index];
        const bool follows = index > 0 && track.clips[index - 1].end() == clip.start;
        if (clip.head) {
            add_transition(*clip.head, clip.start, follows ? playing(index - 1) : Piece::nothing,
                           playing(index));
        }
        const std::optional<Transition>& ending = ending_of(track, index);
        const Span body{clip.start + (clip.head ? clip.head->after : 0),
                        clip.end() - (ending ? ending->before : 0)};
        if (clip.enabled && body.count() > 0) {
            pieces.push_back({body, index, index});
        }
        if (clip.tail) {
            add_transition(*clip.tail, clip.end(), playing(index), Piece::nothing);
        }
    }
    return pieces;
}

const Piece* piece_at(const std::vector<Piece>& pieces, std::int64_t frame) {
    const auto end_of = [](const Piece& piece) { return piece.frames.end; };
    const auto found = std::ranges::upper_bound(pieces, frame, {}, end_of);
    return found != pieces.end() && found->frames.contains(frame) ? &*found : nullptr;
}

Span reach_of(const Track& track, std::size_t index) {
    const Clip& clip = track.clips[index];
    const std::optional<Transition>& ending = ending_of(track, index);
    return {clip.start - (clip.head ? clip.head->before : 0),
            clip.end() + (ending ? ending->after : 0)};
}

int fit_transitions(Track& track) {
    int shortened = 0;
    std::int64_t free_from = -most_frames;
    for (std::size_t index = 0; index < track.clips.size(); ++index) {
        Clip& clip = track.clips[index];
        shortened += fit(clip.head, clip.start - free_from, clip.length) ? 1 : 0;
        free_from = clip.start + (clip.head ? clip.head->after : 0);
        Clip* next = index + 1 < track.clips.size() ? &track.clips[index + 1] : nullptr;
        if (next != nullptr && next->start == clip.end()) {
            next->head = next->head ? next->head : clip.tail;
            clip.tail.reset();
            continue;
        }
        const std::int64_t gap = next != nullptr ? next->start - clip.end() : most_frames;
        shortened += fit(clip.tail, clip.end() - free_from, gap) ? 1 : 0;
        free_from = clip.end() + (clip.tail ? clip.tail->after : 0);
    }
    return shortened;
}

} // namespace bp::project
