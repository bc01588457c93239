// Runs resamplers over frames on the host's workers.
#pragma once

#include "signal/resampler.hpp"

#include <backporch/call.hpp>

namespace bp::convert {

/// One field of a result, or all of a progressive one.
struct Part {
    signal::Resampler resampler;
    Frame source;
};

using signal::planes_of;

/// A new frame made of the parts, in a few bands so that a single frame is soon there.
inline NewFrame resample_frame(const Call& call, const PictureFormat& format,
                               const std::vector<Part>& parts) {
    const auto count = static_cast<int>(parts.size());
    const int bands = 4 / count;
    NewFrame result = call.new_frame(format.shapes());
    call.parallel_for(count * bands, [&](int job) {
        const Part& part = parts[job % count];
        part.resampler.run(planes_of(part.source), planes_of(result), job / count, bands);
    });
    return result;
}

} // namespace bp::convert
