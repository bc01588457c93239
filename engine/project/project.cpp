#include "project/project.hpp"

#include "base/failure.hpp"

#include <fmt/core.h>

namespace bp::project {
namespace {

void require(bool condition, const char* otherwise) {
    if (!condition) {
        throw Failure::refused(otherwise);
    }
}

bool is_time(Rational time) {
    return time >= -most_frames && time <= most_frames;
}

bool is_sane(const std::optional<Transition>& transition) {
    return !transition || (transition->before >= 0 && transition->after >= 0 &&
                           is_time(transition->before) && is_time(transition->after));
}

void check_clip(const Clip& clip, std::int64_t free_from) {
    constexpr std::int64_t finest = 1'000'000;
    require(is_time(clip.start) && is_time(clip.length) && is_time(clip.end()) && is_time(clip.in),
            "it lies beyond the limit of 100,000,000 frames");
    require(clip.length > 0, "it has no length");
    require(clip.start >= free_from, "it starts before the timeline, or before the last clip ends");
    require(clip.speed >= -top_speed && clip.speed <= top_speed, "it runs at over 5000%");
    require(clip.speed.den() <= finest && clip.in.den() <= finest, "its speed is too fine");
    require(is_sane(clip.head) && is_sane(clip.tail), "a transition has an impossible length");
}

template <typename Visit> void for_each_id(const Project& project, const Visit& visit) {
    const auto each = [&](const auto& items) {
        for (const auto& item : items) {
            visit(item.id);
        }
    };
    each(project.bin);
    each(project.markers);
    each(project.steps);
    each(project.deliveries);
    for (const Delivery& delivery : project.deliveries) {
        each(delivery.steps);
    }
    for (const Track& track : project.tracks) {
        each(track.clips);
    }
}

void check_ids(const Project& project) {
    std::vector<Id> ids;
    for_each_id(project, [&](Id id) { ids.push_back(id); });
    std::ranges::sort(ids);
    if (const auto twin = std::ranges::adjacent_find(ids); twin != ids.end()) {
        throw Failure::refused(fmt::format("the id {} is used twice", std::int64_t(*twin)));
    }
    require(ids.empty() || ids.front() > Id::none, "an id is missing, or is not above 0");
}

} // namespace

Span Clip::frames_for(Span record) const {
    const std::int64_t first = frame_at(record.first);
    const std::int64_t last = frame_at(record.end - 1);
    return {std::min(first, last), std::max(first, last) + 1};
}

std::size_t Track::index_from(std::int64_t frame) const {
    return std::ranges::upper_bound(clips, frame, {}, &Clip::end) - clips.begin();
}

const Clip* Track::clip_at(std::int64_t frame) const {
    const std::size_t index = index_from(frame);
    return index < clips.size() && clips[index].start <= frame ? &clips[index] : nullptr;
}

std::int64_t Project::length() const {
    std::int64_t end = 0;
    for (const Track& track : tracks) {
        end = std::max(end, track.clips.empty() ? 0 : track.clips.back().end());
    }
    return end;
}

int Project::count_of(Track::Kind kind) const {
    return static_cast<int>(std::ranges::count(tracks, kind, &Track::kind));
}

std::string Project::track_label(int track) const {
    const int video = count_of(Track::Kind::video);
    return track < video ? fmt::format("V{}", track + 1) : fmt::format("A{}", track - video + 1);
}

bool Project::plays(const Track& track) const {
    const auto is_rival = [&](const Track& other) {
        return other.solo && other.kind == track.kind;
    };
    return !track.muted && (track.solo || std::ranges::none_of(tracks, is_rival));
}

std::string Project::name_of(const Clip& clip) const {
    return clip.name.empty() ? find(bin, clip.medium)->name : clip.name;
}

const Clip* find_clip(const Project& project, Id id) {
    const int track = track_of(project, id);
    return track < 0 ? nullptr : find(project.tracks[track].clips, id);
}

Clip* find_clip(Project& project, Id id) {
    const int track = track_of(project, id);
    return track < 0 ? nullptr : find(project.tracks[track].clips, id);
}

int track_of(const Project& project, Id clip) {
    for (int track = 0; track < std::ssize(project.tracks); ++track) {
        if (find(project.tracks[track].clips, clip) != nullptr) {
            return track;
        }
    }
    return -1;
}

const Clip* clip_on_show(const Project& project, std::int64_t frame) {
    const Clip* top = nullptr;
    for (const Track& track : project.tracks) {
        const Clip* clip = track.is_video() ? track.clip_at(frame) : nullptr;
        top = clip != nullptr && clip->enabled && project.plays(track) ? clip : top;
    }
    return top;
}

Ids with_linked(const Project& project, const Ids& clips) {
    Ids links;
    for (const Track& track : project.tracks) {
        for (const Clip& clip : track.clips) {
            if (clip.link != Id::none && clips.contains(clip.id)) {
                links.insert(clip.link);
            }
        }
    }
    Ids all = clips;
    for (const Track& track : project.tracks) {
        for (const Clip& clip : track.clips) {
            if (links.contains(clip.link)) {
                all.insert(clip.id);
            }
        }
    }
    return all;
}

std::vector<std::int64_t> edit_points(const Project& project) {
    std::vector<std::int64_t> points{0};
    for (const Track& track : project.tracks) {
        const auto earlier = std::ssize(points);
        for (const Clip& clip : track.clips) {
            points.insert(points.end(), {clip.start, clip.end()});
        }
        std::ranges::inplace_merge(points, points.begin() + earlier);
        points.erase(std::ranges::unique(points).begin(), points.end());
    }
    return points;
}

std::map<Id, const Medium*> bin_index(const Project& project) {
    std::map<Id, const Medium*> index;
    for (const Medium& medium : project.bin) {
        index.emplace_hint(index.end(), medium.id, &medium);
    }
    return index;
}

IdSource::IdSource(const Project& project) {
    const auto see = [this](Id id) { last_ = std::max(last_, static_cast<std::int64_t>(id)); };
    for_each_id(project, see);
    for (const Track& track : project.tracks) {
        for (const Clip& clip : track.clips) {
            see(clip.link);
            see(clip.tunings.empty() ? Id::none : clip.tunings.rbegin()->first);
        }
    }
}

void check(const Project& project) {
    require(project.tracks.size() <= most_tracks, "it has more than the limit of 256 tracks");
    require(std::ranges::is_sorted(project.tracks, {}, &Track::kind),
            "a video track comes after a sound track");
    const auto bin = bin_index(project);
    require(project.sole == Id::none || (bin.contains(project.sole) && project.tracks.empty()),
            "its sole medium is not in the bin, or it has tracks as well");
    std::size_t clips = 0;
    for (int track = 0; track < std::ssize(project.tracks); ++track) {
        std::int64_t free_from = 0;
        for (const Clip& clip : project.tracks[track].clips) {
            try {
                check_clip(clip, free_from);
                require(bin.contains(clip.medium), "its medium is not in the bin");
            } catch (const Failure& failure) {
                throw failure.in(fmt::format("the clip at frame {} of {}", clip.start,
                                             project.track_label(track)));
            }
            free_from = clip.end();
            ++clips;
        }
    }
    require(clips <= most_clips, "it has more than the limit of 200,000 clips");
    require(clips == 0 || project.rate, "it has clips, but no frame rate");
    check_ids(project);
}

} // namespace bp::project
