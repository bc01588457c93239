#include "host/contained/restarts.hpp"

#include <algorithm>

namespace bp::host {

Restarts Restarts::of(std::int64_t frames, const std::function<std::int64_t(std::int64_t)>& point) {
    std::vector<Run> runs;
    for (std::int64_t frame = 0; frame < std::min(frames, most_frames); ++frame) {
        const std::int64_t own = std::clamp<std::int64_t>(point(frame), 0, frame);
        if (!runs.empty() && frame == runs.back().first + 1 && own == runs.back().point + 1) {
            runs.back().slope = 1;
        } else if (runs.empty() || runs.back().at(frame) != own) {
            runs.push_back({frame, own, 0});
        }
    }
    return {runs};
}

std::int64_t Restarts::at(std::int64_t frame) const {
    frame = std::min(frame, most_frames - 1);
    const auto next = std::ranges::upper_bound(runs, frame, {}, &Run::first);
    return next == runs.begin() ? 0 : std::prev(next)->at(frame);
}

} // namespace bp::host
