// Every keyed parameter of the timeline, in rows to be drawn under the tracks.
#pragma once

#include "session/session.hpp"

namespace bp::session {

/// Where a curve is kept.
struct CurveAddress {
    enum class Kind { gain, conform, clip_step, tuning, chain_step };

    Kind kind = Kind::gain;
    Id clip{};
    /// A clip's own step goes by its place, any other by its ID.
    int place = 0;
    Id step{};
    std::string parameter;
};

struct KeyedCurve {
    CurveAddress address;
    Curve curve;
    /// The record frames in which it counts.
    Span frames;
    /// Key k lies at record time origin + pace x k.
    double origin = 0;
    double pace = 1;

    [[nodiscard]] double record_of(std::int64_t key) const {
        return origin + (pace * static_cast<double>(key));
    }
    [[nodiscard]] double key_time_at(double record) const { return (record - origin) / pace; }
};

struct KeyframeLane {
    /// -1 for the chain's own.
    int track = -1;
    std::string label;
    double minimum = 0;
    double maximum = 1;
    /// In order of time.
    std::vector<KeyedCurve> curves;
};

inline constexpr double least_gain_db = -60;
inline constexpr double most_gain_db = 24;

/// In order of track. Those of a delivery are there while it is on show.
std::vector<KeyframeLane> keyframe_lanes(const Session& session);
void set_curve(Project& project, const CurveAddress& address, const Curve& curve);

/// The frame of a clip's medium at a record frame, as the keys of its own steps count them.
std::int64_t medium_frame_at(const Project& project, const project::Clip& clip,
                             std::int64_t record);

} // namespace bp::session
