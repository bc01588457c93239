#include "analogue/insertion.hpp"

namespace bp::analogue {
namespace {

constexpr const char* line_timings_id = "backporch.line-timings/2";

/// Unlike a LineTiming it has no padding, whose bytes would differ from run to run.
using StoredTiming = std::array<double, 7>;

} // namespace

void set_line_timings(NewFrame& frame, std::span<const LineTiming> timings) {
    std::vector<StoredTiming> all;
    all.reserve(timings.size());
    for (const LineTiming& each : timings) {
        all.push_back({each.sync.start, each.sync.length, each.sync.blanking, each.sync_depth,
                       each.subcarrier.phase, static_cast<double>(each.subcarrier.v_sign),
                       each.has_subcarrier ? 1.0 : 0.0});
    }
    frame.set_side_bytes(line_timings_id, bytes_of_array(all), BP_SIDE_OF_SAMPLES);
}

std::vector<LineTiming> line_timings_of(const Frame& frame) {
    const auto all = array_from<StoredTiming>(frame.side_bytes(line_timings_id).value_or(""));
    std::vector<LineTiming> timings;
    timings.reserve(all.size());
    for (const auto& [start, length, blanking, depth, phase, v_sign, has_subcarrier] : all) {
        timings.push_back({{start, length, blanking},
                           depth,
                           {phase, static_cast<int>(v_sign)},
                           has_subcarrier != 0});
    }
    return timings;
}

} // namespace bp::analogue
