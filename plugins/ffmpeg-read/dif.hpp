// The block structure of DV, after IEC 61834-2, SMPTE ST 314 and ST 370. FFmpeg decodes the
// pictures; it neither notices damage in this structure nor finds its way past it.
#pragma once

#include "ffmpeg-read/file.hpp"

#include <backporch/timecode.hpp>

extern "C" {
#include <libavcodec/dv_profile.h>
}

namespace bp::reading::dif {

constexpr int block_bytes = 80;
constexpr int sequence_bytes = 150 * block_bytes;
/// Enough of a frame for profile_of().
constexpr int header_bytes = 6 * block_bytes;

/// Whether the bytes open a picture: the first sequence of channel 0, or of channel 2 too.
bool starts_picture(Bytes bytes);
/// Of the four channels of DVCPRO HD, the one that the bytes start in.
int channel_of(Bytes bytes);
/// Null unless the bytes open a picture of a known system.
const AVDVProfile* profile_of(Bytes bytes);

/// What is wrong with a picture's blocks; empty if nothing is.
std::string picture_damage(Bytes picture);
/// The label that most of the picture's subcode agrees on.
std::optional<Timecode> timecode_of(Bytes picture);

struct SoundMode {
    int rate = 0;
    int channels = 0;
    int samples = 0; ///< In this frame.
    bool twelve_bit = false;
};
/// From the first sound source pack in these sequences.
std::optional<SoundMode> sound_mode_of(Bytes sequences, const AVDVProfile& profile);

/// Fills `samples` with a frame's sound, `channels` interleaved. Samples that are lost become
/// zero, and then the result is false.
bool unshuffle_sound(Bytes frame, const AVDVProfile& profile, const SoundMode& mode, int channels,
                     std::span<std::int16_t> samples);

} // namespace bp::reading::dif
