// Where each packet of sound belongs in time. Joining them end to end would lose sync at any gap.
#pragma once

#include "ffmpeg-read/frame_table.hpp"

namespace bp::reading {

struct SoundTrack {
    int track = 0;
    int rate = 0;
    int channels = 0;
    int depth = 0;
    /// FFmpeg's channel mask; 0 if unknown.
    std::uint64_t mask = 0;
    bool is_pcm = false;

    /// The samples of each packet, counted from frame 0. Their starts never fall.
    std::vector<Span> pieces;
    /// From here on there is only padding.
    std::int64_t end = 0;
};

/// `pictures` is null if there are none. Tracks without usable sound are left out, with a warning.
std::vector<SoundTrack> sound_tracks_of(const Container& container, const Survey& survey,
                                        const FrameTable* pictures, const Context& context);

/// All tracks side by side, at the highest rate among them.
SoundFormat sound_format_of(const std::vector<SoundTrack>& tracks,
                            std::optional<Rational> picture_seconds, const Context& context);

} // namespace bp::reading
