// A sequential node's restart points as a table: the scheduler cannot wait for another process.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace bp::host {

struct Restarts {
    /// Frames whose restart point stays, or moves on with them.
    struct Run {
        std::int64_t first = 0;
        std::int64_t point = 0;
        std::int64_t slope = 0;

        [[nodiscard]] std::int64_t at(std::int64_t frame) const {
            return point + (slope * (frame - first));
        }
    };

    /// Later frames start from the point of the last of these, which is slower but as true.
    static constexpr std::int64_t most_frames = 1 << 22;

    static Restarts of(std::int64_t frames, const std::function<std::int64_t(std::int64_t)>& point);
    [[nodiscard]] std::int64_t at(std::int64_t frame) const;

    std::vector<Run> runs;
};

} // namespace bp::host
