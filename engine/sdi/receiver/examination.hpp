// All that a receiver finds in one frame.
#pragma once

#include "sdi/audio.hpp"
#include "sdi/channel_status.hpp"
#include "sdi/stream_facts.hpp"

namespace bp::sdi {

struct Fault {
    enum class Kind : std::uint8_t { trs, line_number, crc, edh, anc, audio, lock_lost };
    static constexpr std::array names{"trs", "line-number", "crc",      "edh",
                                      "anc", "audio",       "lock-lost"};

    Kind kind = Kind::trs;
    /// What the frame carries is right all the same.
    bool is_harmless = false;
    /// For EDH, the first line of the field.
    std::int16_t line = 0;
    FixedText<100> text;
};

struct PacketCount {
    PacketType type;
    std::uint16_t unused = 0;
    std::int32_t count = 0;
};

// They travel as side data, where padding would hold other bytes from run to run.
static_assert(std::has_unique_object_representations_v<Fault>);
static_assert(std::has_unique_object_representations_v<PacketCount>);

struct ChannelFacts {
    std::int32_t samples = 0;
    /// The samples before the first lost packet; negative if none was missed.
    std::int32_t first_gap = -1;
    bool is_active = false;
    bool has_status = false;
    /// A sample is flagged as unfit to be heard.
    bool has_invalid_samples = false;
    /// As many as the samples show.
    std::uint8_t bits = 0;
    audio::ChannelStatus status;
};

struct Examination {
    std::vector<Fault> faults;
    /// All but those with samples of sound.
    std::vector<Packet> packets;
    std::vector<PacketCount> counts;
    std::array<ChannelFacts, audio::most_channels> channels{};
    /// Those of the EDH packets that tell of this frame's fields, together.
    unsigned edh_flags = 0;
    /// Clocks from one sample of HD sound to the next, by their phases; 0 if they do not tell.
    double sound_clocks = 0;

    void add_fault(Fault::Kind kind, int line, const std::string& text, bool is_harmless = false);
    /// `base` is the stream's number of timecode labels a second.
    void add_packet(const Packet& packet, int base);
    void count(PacketType type);

    void mark_damage_on(NewFrame& frame) const;
};

using Samples = std::array<std::vector<std::int32_t>, audio::most_channels>;

/// Of a composite frame in the colour sequence, by what most of its first lines say.
int place_in_sequence(const ReadWords& frame);

/// Some checks of a frame come with the `next`.
Examination examine(const ReadWords& frame, const std::optional<ReadWords>& next, bool expects_edh,
                    Samples& sound);

} // namespace bp::sdi
