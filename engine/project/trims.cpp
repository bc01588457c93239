#include "project/trims.hpp"

#include "base/failure.hpp"
#include "project/edits.hpp"
#include "project/pieces.hpp"

namespace bp::project {
namespace {

/// A clip in its track.
struct Place {
    Track* track;
    std::size_t index;

    [[nodiscard]] Clip& clip() const { return track->clips[index]; }
    /// Null at the track's end.
    [[nodiscard]] Clip* neighbour(Edge edge) const {
        const std::size_t other = edge == Edge::head ? index - 1 : index + 1;
        return other < track->clips.size() ? &track->clips[other] : nullptr;
    }
    /// Null unless the two touch.
    [[nodiscard]] Clip* touching(Edge edge) const {
        Clip* other = neighbour(edge);
        const bool touches =
            other != nullptr && (other->end() == clip().start || other->start == clip().end());
        return touches ? other : nullptr;
    }
};

std::vector<Place> places_of(Project& project, const Ids& clips) {
    std::vector<Place> places;
    for (Track& track : project.tracks) {
        const auto is_named = [&](const Clip& clip) { return clips.contains(clip.id); };
        if (const auto found = std::ranges::find_if(track.clips, is_named);
            found != track.clips.end()) {
            places.push_back({&track, static_cast<std::size_t>(found - track.clips.begin())});
        }
    }
    return places;
}

/// The record frames by which a clip could grow at an edge before its medium ends.
std::int64_t handle_of(const Project& project, const Clip& clip, Edge edge) {
    const Medium& medium = *find(project.bin, clip.medium);
    if (clip.speed == 0 || medium.is_black || medium.is_endless) {
        return most_frames;
    }
    const Span extent = medium.extent.value_or(Span{0, most_frames});
    const Rational source = clip.source_at(edge == Edge::head ? clip.start : clip.end());
    const bool goes_back = (edge == Edge::head) == (clip.speed > 0);
    const Rational spare = goes_back ? source - extent.first : extent.end - source;
    const Rational pace = clip.speed > 0 ? clip.speed : clip.speed * -1;
    return std::max<std::int64_t>((spare / pace).floor(), 0);
}

/// How far an edge may move with only its own clip in mind.
std::int64_t within_clip(const Project& project, const Clip& clip, Edge edge, std::int64_t frames) {
    const std::int64_t handle = handle_of(project, clip, edge);
    return edge == Edge::head ? std::clamp(frames, -handle, clip.length - 1)
                              : std::clamp(frames, 1 - clip.length, handle);
}

std::int64_t within_gap(const Place& place, Edge edge, std::int64_t frames) {
    const Clip* other = place.neighbour(edge);
    if (edge == Edge::head) {
        return std::max(frames, (other != nullptr ? other->end() : 0) - place.clip().start);
    }
    return other != nullptr ? std::min(frames, other->start - place.clip().end()) : frames;
}

void move_edge(Clip& clip, Edge edge, std::int64_t frames) {
    if (edge == Edge::head) {
        move_start(clip, clip.start + frames);
    } else {
        clip.length += frames;
    }
}

Edge opposite(Edge edge) {
    return edge == Edge::head ? Edge::tail : Edge::head;
}

/// What moves along when some clips change their length.
class Followers {
public:
    Followers(Project& project, const std::vector<Place>& places) : project_(project) {
        for (const Place& place : places) {
            from_ = std::max(from_, place.clip().end());
        }
        for (Track& track : project.tracks) {
            const auto own = std::ranges::find(places, &track, &Place::track);
            const auto next = std::ranges::lower_bound(track.clips, from_, {}, &Clip::start);
            const auto first = static_cast<std::size_t>(next - track.clips.begin());
            firsts_.push_back(own != places.end() ? own->index + 1 : first);
            if (own == places.end() && next != track.clips.end()) {
                room_ = std::min(room_, next->start - (first > 0 ? std::prev(next)->end() : 0));
            }
        }
    }

    /// How far they can come forward.
    [[nodiscard]] std::int64_t room() const { return room_; }

    void move(std::int64_t frames) const {
        for (std::size_t track = 0; track < firsts_.size(); ++track) {
            for (Clip& clip : std::span(project_.tracks[track].clips).subspan(firsts_[track])) {
                clip.start += frames;
            }
        }
        move_markers(project_, from_, frames);
        fit_all_transitions(project_);
    }

private:
    Project& project_;
    std::int64_t from_ = 0;
    std::int64_t room_ = most_frames;
    std::vector<std::size_t> firsts_;
};

void retime(const Project& project, Clip& clip, Rational speed) {
    const Span frames = clip.frames_for(clip.span());
    if (speed == 0) {
        clip.in = clip.frame_at(clip.start);
    } else {
        const auto size = [](Rational value) { return value < 0 ? value * -1 : value; };
        const Rational contents =
            clip.speed == 0 ? size(speed) * clip.length : size(clip.speed) * clip.length;
        const Span extent = find(project.bin, clip.medium)->extent.value_or(Span{0, most_frames});
        const std::int64_t end = std::min(frames.first + contents.round(), extent.end);
        clip.length = std::max<std::int64_t>(((end - frames.first) / size(speed)).floor(), 1);
        clip.in = speed > 0 ? frames.first : std::max(end, frames.end);
    }
    clip.speed = speed;
}

} // namespace

std::int64_t trim(Project& project, const Ids& clips, Edge edge, std::int64_t frames) {
    const std::vector<Place> places = places_of(project, clips);
    for (const Place& place : places) {
        frames = within_gap(place, edge, within_clip(project, place.clip(), edge, frames));
    }
    for (const Place& place : places) {
        move_edge(place.clip(), edge, frames);
    }
    fit_all_transitions(project);
    return frames;
}

std::int64_t ripple(Project& project, const Ids& clips, Edge edge, std::int64_t frames) {
    const std::vector<Place> places = places_of(project, clips);
    if (places.empty()) {
        return 0;
    }
    const Followers followers(project, places);
    for (const Place& place : places) {
        frames = within_clip(project, place.clip(), edge, frames);
    }
    const int sign = edge == Edge::head ? -1 : 1;
    const std::int64_t growth = std::max(sign * frames, -followers.room());
    for (const Place& place : places) {
        const std::int64_t start = place.clip().start;
        move_edge(place.clip(), edge, sign * growth);
        place.clip().start = start;
    }
    followers.move(growth);
    return sign * growth;
}

std::int64_t roll(Project& project, const Ids& clips, Edge edge, std::int64_t frames) {
    const std::vector<Place> places = places_of(project, clips);
    for (const Place& place : places) {
        frames = within_clip(project, place.clip(), edge, frames);
        const Clip* other = place.touching(edge);
        frames = other != nullptr ? within_clip(project, *other, opposite(edge), frames)
                                  : within_gap(place, edge, frames);
    }
    for (const Place& place : places) {
        if (Clip* other = place.touching(edge)) {
            move_edge(*other, opposite(edge), frames);
        }
        move_edge(place.clip(), edge, frames);
    }
    fit_all_transitions(project);
    return frames;
}

std::int64_t slip(Project& project, const Ids& clips, std::int64_t frames) {
    const std::vector<Place> places = places_of(project, clips);
    // A freeze slips to another frame as a clip of one frame would.
    const auto moving = [](const Clip& clip) {
        return clip.speed != 0 ? clip
                               : Clip{.medium = clip.medium, .length = 1, .in = clip.in.floor()};
    };
    for (const Place& place : places) {
        frames = std::clamp(frames, -handle_of(project, moving(place.clip()), Edge::tail),
                            handle_of(project, moving(place.clip()), Edge::head));
    }
    for (const Place& place : places) {
        place.clip().in = place.clip().in - (moving(place.clip()).speed * frames);
    }
    return frames;
}

void set_speed(Project& project, const Ids& clips, Rational speed) {
    const std::vector<Place> places = places_of(project, clips);
    const Followers followers(project, places);
    std::optional<std::int64_t> growth;
    for (const Place& place : places) {
        const std::int64_t length = place.clip().length;
        retime(project, place.clip(), speed);
        growth = std::max(growth.value_or(-most_frames), place.clip().length - length);
    }
    if (growth.value_or(0) < -followers.room()) {
        throw Failure::refused("a clip on another track is in the way of what would move up");
    }
    followers.move(growth.value_or(0));
}

void freeze(Project& project, Id clip, std::int64_t frame) {
    const int track = track_of(project, clip);
    if (track < 0 || !find_clip(project, clip)->span().contains(frame)) {
        throw Failure::refused("the playhead is not on that clip");
    }
    split(project, frame, {clip});
    Clip& held = project.tracks[track].clips[project.tracks[track].index_from(frame)];
    retime(project, held, 0);
    held.link = Id::none;
}

void set_transition(Project& project, Id clip, Edge edge, Transition::Kind kind,
                    std::int64_t length, int pattern) {
    for (const Place& place : places_of(project, {clip})) {
        Clip* from = edge == Edge::tail ? &place.clip() : place.touching(edge);
        Clip* to = edge == Edge::head ? &place.clip() : place.touching(edge);
        std::optional<Transition>& slot = to != nullptr ? to->head : from->tail;
        const auto spare = [&](const Clip* inside, const Clip* outside, Edge side) {
            const std::int64_t room = inside != nullptr ? inside->length : 0;
            return outside != nullptr ? std::min(room, handle_of(project, *outside, side)) : room;
        };
        const std::int64_t most_before = spare(from, to, Edge::head);
        const std::int64_t most_after = spare(to, from, Edge::tail);
        if (length > 0 && most_before + most_after == 0) {
            throw Failure::refused(
                "neither clip has frames to spare beyond the cut; trim one first");
        }
        Transition made = slot.value_or(Transition{});
        made.kind = kind;
        made.pattern = pattern;
        if (made.length() != length) {
            made.before = std::min(std::max(length / 2, length - most_after), most_before);
            made.after = std::min(length - made.before, most_after);
        }
        slot = made;
        fit_transitions(*place.track);
    }
}

std::optional<Transition> transition_at(const Project& project, Id clip, Edge edge) {
    const int track = track_of(project, clip);
    if (track < 0) {
        return std::nullopt;
    }
    const Clip& own = *find(project.tracks[track].clips, clip);
    if (edge == Edge::head) {
        return own.head;
    }
    const Clip* next = project.tracks[track].clip_at(own.end());
    return next != nullptr ? next->head : own.tail;
}

} // namespace bp::project
