// Any run of a file's sound, the same whatever was read before it.
#pragma once

#include "ffmpeg-read/packet_reader.hpp"
#include "ffmpeg-read/sound_table.hpp"

#include "signal/sound_resampler.hpp"

namespace bp::reading {

class SoundReader {
public:
    /// The first three outlive the reader.
    SoundReader(const Container& container, const Survey& survey,
                const std::vector<SoundTrack>& tracks, const SoundFormat& format);

    Frame read(const Call& call);

private:
    struct DecodedPacket {
        /// One channel after another, each as long as the packet's piece.
        std::vector<float> samples;
        std::string damage;
    };
    /// Packets are always decoded in the same groups, each by a new decoder.
    struct Group {
        int first_packet = 0;
        std::vector<DecodedPacket> packets;
    };
    struct Lane {
        const SoundTrack& sound;
        int group_packets = 1;
        int lead_packets = 0;
        std::optional<signal::SoundResampler> resampler;
        std::deque<Group> recent;
    };

    /// Writes over silence. Returns the damage met.
    std::string read_track(Lane& lane, Span samples, Plane<float> target, const Context& context);
    const DecodedPacket& packet_of(Lane& lane, int number, const Context& context);
    Group decode_group(const Lane& lane, int first_packet, const Context& context);

    const Container& container_;
    PacketReader packets_;
    std::vector<Lane> lanes_;
    int channels_;
};

} // namespace bp::reading
