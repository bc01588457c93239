#include "support/edits.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "project/edits.hpp"

#include <fmt/core.h>

#include <functional>

namespace bp::test {

using namespace project;

Project empty_project() {
    Project project{
        .rate = 25, .picture = PictureFormat{1920, 1080}, .start = {900'000, 25, false}};
    for (const std::int64_t number : {1, 2, 3}) {
        const std::string name(1, static_cast<char>('a' + number - 1));
        project.bin.push_back({.id = Id{number},
                               .name = name,
                               .path = "/nowhere/съёмка 100%/" + name + ".mov",
                               .extent = Span{number * 1000, (number * 1000) + 100},
                               .channels = 2});
    }
    return project;
}

Id put_clip(Project& project, int medium, Span source, std::int64_t at, int track) {
    const Cutting cutting = cutting_of(project, Id{medium}, source, {track, track});
    return *overwrite(project, cutting, at).begin();
}

std::string told(const Project& project, int track) {
    std::vector<std::string> parts;
    for (const Clip& clip : project.tracks.at(track).clips) {
        parts.push_back(fmt::format("{}-{} {}{:.10g}{}", clip.start, clip.end(),
                                    find(project.bin, clip.medium)->name, clip.in.to_double(),
                                    clip.speed == 1 ? "" : '*' + clip.speed.to_string()));
    }
    return base::join(parts, ", ");
}

void edit_at_random(Project& project, std::mt19937& random) {
    const auto below = [&](std::int64_t end) { return static_cast<std::int64_t>(random() % end); };
    const auto one_of = [&](const auto& items) { return items[below(std::ssize(items))]; };
    std::vector<Id> ids;
    for (const Track& track : project.tracks) {
        std::ranges::transform(track.clips, std::back_inserter(ids), &Clip::id);
    }
    const std::int64_t frame = below(project.length() + 10);
    if (ids.empty() || below(4) == 0) {
        const Medium medium = one_of(project.bin);
        const std::int64_t first = medium.extent->first + below(60);
        const Cutting cutting = cutting_of(project, medium.id, {first, first + 1 + below(40)},
                                           {int(below(2)), int(below(2))});
        below(2) == 0 ? insert(project, cutting, frame) : overwrite(project, cutting, frame);
        return;
    }
    const Id id = one_of(ids);
    Clip& clip = *find_clip(project, id);
    const bool is_video = project.tracks[track_of(project, id)].is_video();
    const Ids clips = below(3) == 0 ? Ids{id} : with_linked(project, {id});
    const Edge edge = one_of(std::array{Edge::head, Edge::tail});
    const std::int64_t frames = below(41) - 20;
    const auto kinds = std::array{Transition::Kind::dissolve,
                                  is_video ? Transition::Kind::wipe : Transition::Kind::power};
    const std::vector<std::function<void()>> edits{
        [&] { split(project, frame, {}); },
        [&] { lift(project, clips); },
        [&] { lift(project, Span{frame, frame + below(20)}); },
        [&] { ripple_delete(project, clips); },
        [&] { extract(project, {frame, frame + below(20)}); },
        [&] { move(project, clips, frames, Track::Kind::video, int(below(3)) - 1); },
        [&] { insert(project, copy(project, clips), frame); },
        [&] { trim(project, clips, edge, frames); },
        [&] { ripple(project, clips, edge, frames); },
        [&] { roll(project, clips, edge, frames); },
        [&] { slip(project, clips, frames); },
        [&] {
            set_speed(project, clips,
                      one_of(std::array<Rational, 6>{1, 2, {1, 2}, {37, 100}, -1, 0}));
        },
        [&] { freeze(project, id, clip.start + below(clip.length)); },
        [&] { set_transition(project, id, edge, one_of(kinds), below(20)); },
        [&] { set_transition(project, id, edge, one_of(kinds), below(20)); },
        [&] {
            put_marker(project, {IdSource(project)(), frame, below(3), "red", "\"Ёлка\",\n<b>"});
        },
        [&] { clip.gain_db.key_value(below(clip.length), double(frames) / 3); },
        [&] { clip.steps.push_back({.spec = Spec::parse("unknown:a=\"1,2\",x=0@0:ease~1@9")}); },
        [&] { clip.routing = signal::Routing::parse("2/1+2"); },
        [&] { clip.enabled = below(2) == 0; },
        [&] { project.tracks[track_of(project, id)].solo = below(4) == 0; }};
    one_of(edits)();
}

Project random_project(std::uint32_t seed, int edits) {
    std::mt19937 random(seed);
    Project project = empty_project();
    for (; edits > 0 || project.length() == 0; --edits) {
        project = attempt([&, copy = project] {
                      Project changed = copy;
                      edit_at_random(changed, random);
                      return changed;
                  }).value_or(project);
    }
    return project;
}

} // namespace bp::test
