#include "desktop/edit/track_layout.hpp"

namespace bp::desktop {
namespace {

constexpr int lane_height = 30;
constexpr int least_track_height = 34;
constexpr int most_track_height = 84;

} // namespace

TrackLayout::TrackLayout(project::ProjectRef of, const std::vector<session::KeyframeLane>& lanes,
                         const session::TimeView& seen, const Box& within, int& scroll)
    : cut(std::move(of)), view(seen), area(within) {
    const auto tracks = static_cast<int>(cut->tracks.size());
    const int video = cut->count_of(project::Track::Kind::video);
    const int gap = pixels(2);
    const int spare = area.height - (static_cast<int>(lanes.size()) * (pixels(lane_height) + gap));
    const int track_height = std::clamp((spare / std::max(tracks, 1)) - gap,
                                        pixels(least_track_height), pixels(most_track_height));
    const auto add = [&](int track, const session::KeyframeLane* lane, int height) {
        rows.push_back({track, lane, {area.left, area.top + whole_height, area.width, height}});
        whole_height += height + gap;
    };
    for (int place = -1; place < tracks; ++place) {
        const int track = place >= 0 && place < video ? video - 1 - place : place;
        if (track >= 0) {
            add(track, nullptr, track_height);
        }
        for (const session::KeyframeLane& lane : lanes) {
            if (lane.track == track) {
                add(track, &lane, pixels(lane_height));
            }
        }
    }
    scroll = std::clamp(scroll, 0, std::max(whole_height - area.height, 0));
    for (Row& row : rows) {
        row.box.top -= scroll;
    }
}

int TrackLayout::x_of(double frame) const {
    constexpr double margin = 4000;
    return area.left +
           static_cast<int>(std::floor(std::clamp(view.x_of(frame), -margin, area.width + margin)));
}

Box TrackLayout::box_of(const Row& row, Span frames) const {
    const int left = x_of(frames.first);
    return {left, row.box.top, std::max(x_of(frames.end) - left, 1), row.box.height};
}

const Row* TrackLayout::row_at(float y) const {
    const auto found = std::ranges::find_if(rows, [y](const Row& row) {
        return y >= rect_of(row.box).Min.y && y < rect_of(row.box).Max.y;
    });
    return found == rows.end() ? nullptr : &*found;
}

int TrackLayout::track_near(float y) const {
    int track = -1;
    for (const Row& row : rows) {
        track = track < 0 || y >= rect_of(row.box).Min.y ? row.track : track;
    }
    return track;
}

std::span<const project::Clip> TrackLayout::clips_in_sight(const Row& row) const {
    if (row.lane != nullptr || row.box.within(area).is_empty()) {
        return {};
    }
    const project::Track& track = cut->tracks[row.track];
    const std::size_t first = track.index_from(view.frames().first);
    const std::size_t end = std::min(track.index_from(view.frames().end) + 1, track.clips.size());
    return std::span(track.clips).subspan(first, end - first);
}

std::uint32_t marker_colour(const std::string& name) {
    static const std::map<std::string, std::uint32_t> colours{
        {"red", 0xF26D66},  {"orange", 0xEC9A4E}, {"yellow", 0xE3D052}, {"green", 0x55C58A},
        {"cyan", 0x52CFE3}, {"blue", 0x5A89F5},   {"purple", 0xA47CF0}, {"magenta", 0xE06CD8},
        {"pink", 0xF2A0C0}, {"white", 0xE2E5EA},  {"black", 0x6F757F}};
    const auto found = colours.find(name);
    return found != colours.end() ? found->second : colour::dim;
}

} // namespace bp::desktop
