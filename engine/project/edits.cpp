#include "project/edits.hpp"

#include "base/failure.hpp"
#include "project/pieces.hpp"

#include <fmt/core.h>

namespace bp::project {
namespace {

/// Gives new clips their IDs. Those that were linked are linked again, but only among themselves.
class Renamer {
public:
    explicit Renamer(const Project& project) : ids_(project) {}

    Clip renamed(Clip clip) {
        clip.id = ids_();
        if (clip.link != Id::none) {
            Id& link = links_[clip.link];
            link = link == Id::none ? ids_() : link;
            clip.link = link;
        }
        return clip;
    }
    void forget_links() { links_.clear(); }

private:
    IdSource ids_;
    std::map<Id, Id> links_;
};

void split_track(Track& track, std::int64_t frame, Renamer& renamer) {
    const std::size_t index = track.index_from(frame);
    if (index == track.clips.size() || track.clips[index].start >= frame) {
        return;
    }
    Clip& first = track.clips[index];
    Clip second = renamer.renamed(first);
    move_start(second, frame);
    second.head.reset();
    first.length = frame - first.start;
    first.tail.reset();
    track.clips.insert(track.clips.begin() + std::ptrdiff_t(index) + 1, std::move(second));
}

/// Returns where a clip for those frames would go.
auto clear(Track& track, Span frames, Renamer& renamer) {
    split_track(track, frames.end, renamer);
    auto first = track.clips.begin() + std::ptrdiff_t(track.index_from(frames.first));
    if (first != track.clips.end() && first->start < frames.first) {
        first->length = frames.first - first->start;
        first->tail.reset();
        ++first;
    }
    const auto end =
        std::ranges::lower_bound(first, track.clips.end(), frames.end, {}, &Clip::start);
    return track.clips.erase(first, end);
}

void put(Project& project, const Cutting& cutting, Renamer& renamer) {
    for (const auto& [track, clip] : cutting) {
        if (track >= std::ssize(project.tracks) || find(project.bin, clip.medium) == nullptr) {
            throw Failure::refused("a track or a medium of those clips is no longer there");
        }
        std::vector<Clip>& clips = project.tracks[track].clips;
        clips.insert(clear(project.tracks[track], clip.span(), renamer), clip);
    }
    fit_all_transitions(project);
}

void move_from(Project& project, std::int64_t from, std::int64_t frames) {
    for (Track& track : project.tracks) {
        for (Clip& clip : track.clips) {
            clip.start += clip.start >= from ? frames : 0;
        }
    }
    move_markers(project, from, frames);
}

Cutting taken(const Project& project, const Ids& clips) {
    Cutting cutting;
    for (int track = 0; track < std::ssize(project.tracks); ++track) {
        for (const Clip& clip : project.tracks[track].clips) {
            if (clips.contains(clip.id)) {
                cutting.push_back({track, clip});
            }
        }
    }
    return cutting;
}

Span span_of(const Cutting& cutting) {
    Span all = cutting.empty() ? Span{} : cutting.front().clip.span();
    for (const auto& [track, clip] : cutting) {
        all = {std::min(all.first, clip.start), std::max(all.end, clip.end())};
    }
    return all;
}

/// The stretches that any of the clips cover, the latest first.
std::vector<Span> stretches_of(Cutting cutting) {
    std::ranges::sort(cutting, {}, [](const Placed& each) { return each.clip.start; });
    std::vector<Span> stretches;
    for (const auto& [track, clip] : cutting) {
        if (stretches.empty() || stretches.back().end < clip.start) {
            stretches.push_back(clip.span());
        }
        stretches.back().end = std::max(stretches.back().end, clip.end());
    }
    std::ranges::reverse(stretches);
    return stretches;
}

void require_room(const Project& project, Span gap) {
    for (int index = 0; index < std::ssize(project.tracks); ++index) {
        const std::vector<Clip>& clips = project.tracks[index].clips;
        const auto next = std::ranges::lower_bound(clips, gap.end, {}, &Clip::start);
        if (next != clips.end() && next != clips.begin() &&
            std::prev(next)->end() > next->start - gap.count()) {
            throw Failure::refused(
                fmt::format("a clip on {} is in the way; mark in and out to cut through all tracks",
                            project.track_label(index)));
        }
    }
}

} // namespace

ThreePoints three_points(Marks source, Span extent, Marks record, std::int64_t playhead) {
    Span frames{source.in.value_or(extent.first), source.end.value_or(extent.end)};
    if (record.in && record.end) {
        const std::int64_t length = *record.end - *record.in;
        const bool is_backtimed = source.end && !source.in;
        frames = is_backtimed ? Span{frames.end - length, frames.end}
                              : Span{frames.first, frames.first + length};
    }
    const std::int64_t lack = std::max(extent.first - frames.first, frames.end - extent.end);
    if (lack > 0) {
        throw Failure::refused(fmt::format("the source is {} frame(s) short of those marks", lack));
    }
    const std::int64_t at =
        record.in.value_or(record.end ? *record.end - frames.count() : playhead);
    if (at < 0 || frames.count() <= 0) {
        throw Failure::refused("those marks leave no room for the source");
    }
    return {frames, at};
}

int add_track(Project& project, Track::Kind kind) {
    const auto place = std::ranges::upper_bound(project.tracks, kind, {}, &Track::kind);
    const auto index = static_cast<int>(place - project.tracks.begin());
    project.tracks.insert(place, Track{.kind = kind});
    project.sole = Id::none;
    return index;
}

int track_for(Project& project, Track::Kind kind, int place) {
    while (project.count_of(kind) <= place) {
        add_track(project, kind);
    }
    return place + (kind == Track::Kind::sound ? project.count_of(Track::Kind::video) : 0);
}

void remove_track(Project& project, int track) {
    project.tracks.erase(project.tracks.begin() + track);
}

Cutting cutting_of(Project& project, Id medium, Span source, Targets targets) {
    const Medium& of = *find(project.bin, medium);
    const Clip clip{.medium = medium, .length = source.count(), .in = source.first};
    Cutting cutting;
    if (of.has_pictures && targets.video) {
        cutting.push_back({track_for(project, Track::Kind::video, *targets.video), clip});
    }
    if (of.channels.value_or(0) > 0 && targets.sound) {
        cutting.push_back({track_for(project, Track::Kind::sound, *targets.sound), clip});
    }
    if (cutting.empty()) {
        throw Failure::refused(of.name + " has nothing for the tracks that are chosen");
    }
    for (Placed& each : cutting) {
        each.clip.link = cutting.size() > 1 ? medium : Id::none;
    }
    return cutting;
}

Cutting copy(const Project& project, const Ids& clips) {
    Cutting cutting = taken(project, clips);
    const std::int64_t first = span_of(cutting).first;
    for (Placed& each : cutting) {
        each.clip.start -= first;
    }
    return cutting;
}

Ids overwrite(Project& project, const Cutting& cutting, std::int64_t at) {
    Renamer renamer(project);
    Cutting fresh = cutting;
    Ids added;
    for (auto& [track, clip] : fresh) {
        clip = renamer.renamed(clip);
        clip.start += at;
        added.insert(clip.id);
    }
    renamer.forget_links();
    put(project, fresh, renamer);
    return added;
}

void overwrite(Track& track, const Clip& clip) {
    Renamer renamer(Project{});
    track.clips.insert(clear(track, clip.span(), renamer), clip);
}

Ids insert(Project& project, const Cutting& cutting, std::int64_t at) {
    split(project, at, {});
    move_from(project, at, span_of(cutting).end);
    return overwrite(project, cutting, at);
}

void split(Project& project, std::int64_t frame, const Ids& clips) {
    Renamer renamer(project);
    for (Track& track : project.tracks) {
        const Clip* clip = track.clip_at(frame);
        if (clip != nullptr && (clips.empty() || clips.contains(clip->id))) {
            split_track(track, frame, renamer);
        }
    }
    fit_all_transitions(project);
}

void lift(Project& project, const Ids& clips) {
    for (Track& track : project.tracks) {
        std::erase_if(track.clips, [&](const Clip& clip) { return clips.contains(clip.id); });
    }
    fit_all_transitions(project);
}

void lift(Project& project, Span frames) {
    Renamer renamer(project);
    for (Track& track : project.tracks) {
        if (frames.count() > 0) {
            clear(track, frames, renamer);
        }
    }
    fit_all_transitions(project);
}

void ripple_delete(Project& project, const Ids& clips) {
    const std::vector<Span> gaps = stretches_of(taken(project, clips));
    lift(project, clips);
    for (const Span gap : gaps) {
        require_room(project, gap);
        move_from(project, gap.end, -gap.count());
    }
    fit_all_transitions(project);
}

void extract(Project& project, Span frames) {
    lift(project, frames);
    move_from(project, frames.end, -frames.count());
    fit_all_transitions(project);
}

void crop(Project& project, Span frames) {
    std::erase_if(project.markers,
                  [&](const Marker& each) { return !frames.contains(each.frame); });
    lift(project, Span{frames.end, project.length()});
    extract(project, {0, frames.first});
    project.start = project.start + frames.first;
}

std::int64_t move(Project& project, const Ids& clips, std::int64_t frames, Track::Kind kind,
                  int tracks) {
    Renamer renamer(project);
    Cutting cutting = taken(project, clips);
    frames = std::max(frames, -span_of(cutting).first);
    const int lowest = kind == Track::Kind::video ? 0 : project.count_of(Track::Kind::video);
    const int highest = lowest + project.count_of(kind) - 1;
    for (const auto& [track, clip] : cutting) {
        if (project.tracks[track].kind == kind) {
            tracks = std::clamp(tracks, lowest - track, highest - track);
        }
    }
    for (auto& [track, clip] : cutting) {
        std::erase_if(project.tracks[track].clips,
                      [id = clip.id](const Clip& each) { return each.id == id; });
        clip.start += frames;
        track += project.tracks[track].kind == kind ? tracks : 0;
    }
    put(project, cutting, renamer);
    return frames;
}

void remove_medium(Project& project, Id medium) {
    for (Track& track : project.tracks) {
        std::erase_if(track.clips, [medium](const Clip& clip) { return clip.medium == medium; });
    }
    std::erase_if(project.bin, [medium](const Medium& each) { return each.id == medium; });
    project.sole = project.sole == medium ? Id::none : project.sole;
    fit_all_transitions(project);
}

void put_marker(Project& project, Marker marker) {
    std::vector<Marker>& markers = project.markers;
    std::erase_if(markers, [&](const Marker& each) { return each.id == marker.id; });
    const auto place = std::ranges::upper_bound(markers, marker.frame, {}, &Marker::frame);
    markers.insert(place, std::move(marker));
}

void move_start(Clip& clip, std::int64_t start) {
    const std::int64_t frames = start - clip.start;
    clip.in = clip.source_at(start);
    clip.start = start;
    clip.length -= frames;
    clip.gain_db.delay(-frames);
    for (auto& [step, curves] : clip.tunings) {
        for (auto& [parameter, curve] : curves) {
            curve.delay(-frames);
        }
    }
}

void move_markers(Project& project, std::int64_t from, std::int64_t frames) {
    // What lay in a stretch that has been closed comes to its edge.
    const auto moved = [&](std::int64_t frame) {
        return frame >= from ? frame + frames : std::min(frame, from + frames);
    };
    for (Marker& marker : project.markers) {
        marker.frame = moved(marker.frame);
    }
    for (Delivery& delivery : project.deliveries) {
        if (auto& range = delivery.range) {
            const bool ends_here = range->end == from && frames > 0;
            range = {moved(range->first), ends_here ? range->end : moved(range->end)};
        }
    }
}

void fit_all_transitions(Project& project) {
    for (Track& track : project.tracks) {
        fit_transitions(track);
    }
}

} // namespace bp::project
