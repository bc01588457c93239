// The times of frames as the whole numbers that containers store.
#pragma once

#include <backporch/stream.hpp>

#include <numeric>

namespace bp::ffmpeg_write {

/// The longest time, in seconds, of which every frame's start and end are multiples.
inline Rational time_unit(const Stream& stream) {
    if (!stream.variable_rate()) {
        return 1 / stream.rate;
    }
    std::int64_t ticks = 0;
    for (const std::int64_t time : stream.frame_times) {
        ticks = std::gcd(ticks, time);
    }
    return stream.tick * ticks;
}

} // namespace bp::ffmpeg_write
