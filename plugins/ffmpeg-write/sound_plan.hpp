// Which codec a container's sound gets, and how the channels are shared among tracks.
#pragma once

#include "ffmpeg-write/choices.hpp"

namespace bp::ffmpeg_write {

struct TrackPlan {
    const char* encoder = "";
    int bits = 24;            ///< That the samples are rounded to; 32 leaves them floats.
    std::int64_t bitrate = 0; ///< Zero for PCM.
    int first_channel = 0;
    int channels = 0;         ///< Any beyond the stream's are silent.
    std::uint64_t layout = 0; ///< As in SoundFormat.
};

/// `rate` if the container's sound can have it, else 48 kHz.
int sound_rate_for(const Container& container, int rate);

/// Tells the user of every channel that is dropped, and of all else that is lost.
std::vector<TrackPlan> plan_sound(const Setup& setup, const Choices& choices,
                                  const SoundFormat& sound);

} // namespace bp::ffmpeg_write
