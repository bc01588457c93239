#include "project/history.hpp"

namespace bp::project {
namespace {

std::int64_t time_of(const Clip& clip) {
    return clip.start;
}
std::int64_t time_of(const Marker& marker) {
    return marker.frame;
}
std::int64_t time_of(const Medium& /*medium*/) {
    return 0;
}

void delay(Clip& clip, std::int64_t frames) {
    clip.start += frames;
}
void delay(Marker& marker, std::int64_t frames) {
    marker.frame += frames;
}
void delay(Medium& /*medium*/, std::int64_t /*frames*/) {}

} // namespace

template <typename Item>
History::Shared History::strip(const std::vector<Item>& items, const std::vector<Item>& neighbour,
                               std::vector<Item>& own) {
    Shared shared;
    shared.front = std::ranges::mismatch(items, neighbour).in1 - items.begin();
    const std::size_t most = std::min(items.size(), neighbour.size()) - shared.front;
    shared.delay = most > 0 ? time_of(items.back()) - time_of(neighbour.back()) : 0;
    for (Item moved; shared.back < most; ++shared.back) {
        moved = neighbour[neighbour.size() - 1 - shared.back];
        delay(moved, shared.delay);
        if (moved != items[items.size() - 1 - shared.back]) {
            break;
        }
    }
    own.assign(items.begin() + std::ptrdiff_t(shared.front),
               items.end() - std::ptrdiff_t(shared.back));
    return shared;
}

template <typename Item>
void History::restore(std::vector<Item>& items, Shared shared, const std::vector<Item>& neighbour) {
    items.reserve(items.size() + shared.front + shared.back);
    items.insert(items.begin(), neighbour.begin(),
                 neighbour.begin() + std::ptrdiff_t(shared.front));
    for (const Item& item : std::span(neighbour).last(shared.back)) {
        delay(items.emplace_back(item), shared.delay);
    }
}

History::Step History::step_to(const Project& state, const Project& neighbour, std::string name) {
    // Named one by one, so that a new member cannot be forgotten here.
    const auto& [title, rate, picture, sound_rate, start, bin, sole, tracks, markers, steps,
                 deliveries, quality, foreign] = state;
    Step step{std::move(name),
              {title,
               rate,
               picture,
               sound_rate,
               start,
               {},
               sole,
               {},
               {},
               steps,
               deliveries,
               quality,
               foreign}};
    step.bin = strip(bin, neighbour.bin, step.rest.bin);
    step.markers = strip(markers, neighbour.markers, step.rest.markers);
    for (std::size_t index = 0; index < tracks.size(); ++index) {
        if (index >= neighbour.tracks.size()) {
            step.rest.tracks.push_back(tracks[index]);
            continue;
        }
        const auto& [kind, label, muted, solo, track_foreign, clips] = tracks[index];
        Track& own = step.rest.tracks.emplace_back(Track{kind, label, muted, solo, track_foreign});
        step.tracks.push_back(strip(clips, neighbour.tracks[index].clips, own.clips));
    }
    return step;
}

void History::record(const Project& before, const Project& after, std::string name) {
    past_.push_back(step_to(before, after, std::move(name)));
    future_.clear();
}

Project History::travel(const Project& now, std::vector<Step>& from, std::vector<Step>& to) {
    Step step = std::move(from.back());
    from.pop_back();
    restore(step.rest.bin, step.bin, now.bin);
    restore(step.rest.markers, step.markers, now.markers);
    for (std::size_t track = 0; track < step.tracks.size(); ++track) {
        restore(step.rest.tracks[track].clips, step.tracks[track], now.tracks[track].clips);
    }
    to.push_back(step_to(now, step.rest, step.name));
    return std::move(step.rest);
}

} // namespace bp::project
