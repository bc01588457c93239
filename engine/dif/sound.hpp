// The sound in the audio blocks, and its shuffle (ITU-R BT.1620, 3.6.2).
//
// A group is the five or six sequences that hold one channel, or two at 12 bits.
#pragma once

#include "dif/picture.hpp"

namespace bp::dif {

/// It marks a sample that is lost (3.6.2.1.3).
inline constexpr std::int16_t bad_sample = -32768;

constexpr int groups_in_picture(const System& system) {
    return 2 * system.channels;
}

/// From the first source pack among some sequences that start at an even one.
std::optional<AudioSource> first_audio_source(Bytes sequences, const System& system);

/// The majority of the copies in a group.
std::optional<Pack> aaux(const Picture& picture, int group, PackType type);

/// Nothing if it has no source pack, or one that calls it invalid.
std::optional<AudioSource> source_of(const Picture& picture, int group);
/// That of the first group that has one.
std::optional<AudioSource> source_of(const Picture& picture);

/// It has its blocks, but nothing was recorded in them.
bool is_unused(const Picture& picture, int group);

/// Fills `samples`, which are no more than the source has. `second` picks one of a 12-bit pair.
void read_group(const Picture& picture, int group, const AudioSource& source, bool second,
                std::span<std::int16_t> samples);

/// At 16 bits, into the bytes of a picture. The rest of the group's room gets zeros.
void write_group(std::span<const std::int16_t> samples, const System& system, int group,
                 std::span<std::uint8_t> picture);

} // namespace bp::dif
