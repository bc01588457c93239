// The header block and the five-byte packs (ITU-R BT.1620, 3.3.2 to 3.6.2.3).
#pragma once

#include "dif/blocks.hpp"

#include <backporch/packets.hpp>

#include <array>

namespace bp::dif {

using Pack = std::array<std::uint8_t, 5>;

enum class PackType : std::uint8_t {
    timecode = 0x13,
    binary_groups = 0x14,
    audio_source = 0x50,
    audio_control = 0x51,
    audio_date = 0x52,
    audio_time = 0x53,
    video_source = 0x60,
    video_control = 0x61,
    video_date = 0x62,
    video_time = 0x63,
    none = 0xFF
};

constexpr PackType type_of(const Pack& pack) {
    return static_cast<PackType>(pack[0]);
}

inline constexpr int subcode_packs = 12;
inline constexpr int vaux_packs = 45;

// Where packs lie, in bytes from the start of their sequence.
constexpr int subcode_offset(int pack) {
    return ((1 + (pack / 6)) * block_bytes) + 6 + (8 * (pack % 6));
}
constexpr int vaux_offset(int pack) {
    return ((3 + (pack / 15)) * block_bytes) + 3 + (5 * (pack % 15));
}
constexpr int aaux_offset(int pack) {
    return (Slot{Section::audio, pack}.place() * block_bytes) + 3;
}

// The numbers of the source packs in a sequence; the control packs follow (Tables 13 and 18).
constexpr int video_source_place(int sequence) {
    return sequence % 2 == 0 ? 39 : 0;
}
constexpr int audio_source_place(int sequence) {
    return sequence % 2 == 0 ? 3 : 0;
}

Pack pack_at(Bytes sequence, int offset);
/// The first of that type.
std::optional<Pack> find_vaux(Bytes sequence, PackType type);
/// The one that there are most of; nothing if there are none.
std::optional<Pack> commonest(std::vector<Pack> packs);

/// Table 7.
struct Header {
    bool is_50_hz = false;
    /// 0 for consumer DV, 1 for DVCPRO, 7 if unknown.
    int application = 1;
    bool has_audio = true;
    bool has_video = true;
    bool has_subcode = true;

    static Header of(Bytes block);
    void write(std::span<std::uint8_t> block) const;
};

/// Table 11.
struct TimecodePack {
    /// At 25 or 30 a second.
    Timecode label;
    /// BGF0 is the lowest bit.
    std::uint32_t group_flags = 0;

    /// Nothing if it is no such pack, or no such label exists.
    static std::optional<TimecodePack> of(const Pack& pack, bool is_50_hz);
    /// Its polarity bit depends on the binary groups.
    [[nodiscard]] Pack pack(std::uint32_t groups) const;
};

/// That of one sequence. Nothing unless two copies in it agree.
std::optional<Timecode> sequence_label(Bytes sequence, bool is_50_hz);

/// Table 12.
std::uint32_t groups_in(const Pack& pack);
Pack groups_pack(std::uint32_t groups);

/// Table 14.
struct VideoSource {
    enum { dv25 = 0, dv50 = 4, dv100_1080 = 0x14, dv100_1035 = 0x15, dv100_720 = 0x18 };

    bool is_50_hz = false;
    int signal_type = 0;

    static VideoSource of(const Pack& pack);
    [[nodiscard]] Pack pack() const;
};

/// Table 15.
struct VideoControl {
    int copy_control = 0;
    int display = 2;
    /// FF, FS and FC.
    bool has_both_fields = true;
    bool starts_with_field_1 = true;
    bool is_changed = true;

    static VideoControl of(const Pack& pack);
    [[nodiscard]] Pack pack() const;
};

/// Table 19.
struct AudioSource {
    static constexpr int invalid_mode = 15;

    bool is_locked = true;
    int samples = 0;
    int mode = 0;
    bool is_50_hz = false;
    int channels = 8;
    int rate = 48000;
    bool is_twelve_bit = false;

    /// Nothing if it is no such pack, or describes sound that cannot be.
    static std::optional<AudioSource> of(const Pack& pack, bool is_50_hz);
    /// As DV100 has it.
    [[nodiscard]] Pack pack() const;
};

/// Table 20.
struct AudioControl {
    int copy_control = 0;
    bool has_emphasis = false;
    bool starts_recording = false;
    bool ends_recording = false;
    bool is_forward = true;
    int speed = 0;

    /// Only DVCPRO has the emphasis in this pack.
    static AudioControl of(const Pack& pack);
    [[nodiscard]] Pack pack() const;
};

} // namespace bp::dif
