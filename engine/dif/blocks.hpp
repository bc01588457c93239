// The blocks of a DIF stream, after ITU-R BT.1620, 3.2 and 3.3. DV25 and DV50 (IEC 61834-2,
// SMPTE ST 314) have the same.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

namespace bp::dif {

using Bytes = std::span<const std::uint8_t>;

inline constexpr int block_bytes = 80;
inline constexpr int sequence_blocks = 150;
inline constexpr int sequence_bytes = sequence_blocks * block_bytes;
/// The header, the subcode and the VAUX, which open a sequence.
inline constexpr int head_bytes = 6 * block_bytes;
inline constexpr int audio_blocks = 9;
inline constexpr int video_blocks = 135;
inline constexpr int segment_macroblocks = 5;

enum class Section { header, subcode, vaux, audio, video };

/// A block within its sequence.
struct Slot {
    Section section = Section::header;
    int number = 0;

    /// Its place in the sequence.
    [[nodiscard]] constexpr int place() const {
        switch (section) {
        case Section::subcode:
            return 1 + number;
        case Section::vaux:
            return 3 + number;
        case Section::audio:
            return 6 + (16 * number);
        case Section::video:
            return 7 + number + (number / 15);
        default:
            return 0;
        }
    }

    static constexpr Slot at(int place) {
        if (place < 3) {
            return place == 0 ? Slot{} : Slot{Section::subcode, place - 1};
        }
        if (place < 6) {
            return {Section::vaux, place - 3};
        }
        const int run = (place - 6) / 16;
        return (place - 6) % 16 == 0 ? Slot{Section::audio, run}
                                     : Slot{Section::video, place - 7 - run};
    }

    friend bool operator==(Slot, Slot) = default;
};

/// What the first three bytes of a block say.
struct BlockId {
    int channel = 0;
    int sequence = 0;
    Slot slot;

    /// Nothing if they name no block.
    static constexpr std::optional<BlockId> of(Bytes block) {
        constexpr int blocks_of_section[] = {1, 2, 3, audio_blocks, video_blocks, 0, 0, 0};
        const int section = block[0] >> 5;
        if (block[2] >= blocks_of_section[section]) {
            return std::nullopt;
        }
        const int channel = ((block[1] & 0x08) != 0 ? 1 : 0) + ((block[1] & 0x04) != 0 ? 0 : 2);
        return BlockId{channel, block[1] >> 4, {static_cast<Section>(section), block[2]}};
    }

    constexpr void write(std::span<std::uint8_t> block) const {
        const int channel_bits = ((channel % 2) << 3) | (channel < 2 ? 0x04 : 0);
        block[0] = static_cast<std::uint8_t>((static_cast<int>(slot.section) << 5) | 0x1F);
        block[1] = static_cast<std::uint8_t>((sequence << 4) | channel_bits | 0x03);
        block[2] = static_cast<std::uint8_t>(slot.number);
    }
};

/// Whether the bytes open a sequence, going by the IDs of its first four blocks.
constexpr bool starts_sequence(Bytes bytes) {
    if (bytes.size() < head_bytes || bytes[2] != 0 || bytes[block_bytes] >> 5 != 1) {
        return false;
    }
    for (int place = 0; place < 4; ++place) {
        const auto id = BlockId::of(bytes.subspan(place * block_bytes));
        if (!id || id->slot != Slot::at(place) ||
            (bytes[(place * block_bytes) + 1] ^ bytes[1]) >> 2 != 0) {
            return false;
        }
    }
    return true;
}

/// The STA of a compressed macroblock (Table 29).
struct Status {
    int code = 0;

    static constexpr Status of(Bytes video_block) { return {video_block[3] >> 4}; }

    [[nodiscard]] constexpr bool is_concealed() const {
        return code != 0 && code != 8 && code % 2 == 0;
    }
    /// Reserved codes count as errors.
    [[nodiscard]] constexpr bool is_error() const { return code != 0 && !is_concealed(); }
    /// It still shares bits with the rest of its segment.
    [[nodiscard]] constexpr bool is_continuous() const { return code < 8 && code % 2 == 0; }
};

} // namespace bp::dif
