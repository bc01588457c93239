// The kinds of DV, and how to tell them apart.
#pragma once

#include "dif/blocks.hpp"

#include <backporch/rational.hpp>

#include <string_view>

namespace bp::dif {

enum class Family { dv25_411, dv25_420, dv50, dv100_1080, dv100_720 };

/// Here a picture is the unit, so at 720p it is half of what BT.1620 calls a frame.
struct System {
    std::string_view name;
    Family family = Family::dv25_411;
    bool is_50_hz = false;
    int width = 0;
    int height = 0;
    /// In a picture.
    int channels = 1;

    [[nodiscard]] constexpr bool is_dv100() const { return height >= 720; }
    /// Two pictures share a timecode and a frame of sound.
    [[nodiscard]] constexpr bool is_paired() const { return family == Family::dv100_720; }
    [[nodiscard]] constexpr int pictures_in_frame() const { return is_paired() ? 2 : 1; }
    [[nodiscard]] constexpr int channel_sequences() const { return is_50_hz ? 12 : 10; }
    [[nodiscard]] constexpr int sequences() const { return channels * channel_sequences(); }
    [[nodiscard]] constexpr int blocks() const { return sequences() * sequence_blocks; }
    [[nodiscard]] constexpr int bytes() const { return blocks() * block_bytes; }
    [[nodiscard]] constexpr Rational rate() const {
        return (is_50_hz ? Rational(25) : Rational(30000, 1001)) * pictures_in_frame();
    }

    /// The place of a block's sequence in its picture; nothing if the system has no such one.
    [[nodiscard]] constexpr std::optional<int> sequence_of(const BlockId& id) const {
        if (id.sequence >= channel_sequences()) {
            return std::nullopt;
        }
        return (id.channel % channels * channel_sequences()) + id.sequence;
    }

    /// The 50 Hz systems of DV100 leave some sequences without (Tables 23 and 24).
    [[nodiscard]] constexpr bool holds_macroblocks(int sequence) const {
        const int within_channel = sequence % channel_sequences();
        if (family == Family::dv100_720) {
            return within_channel < 10;
        }
        return family != Family::dv100_1080 || within_channel < 11 || sequence == 11;
    }
};

/// They have fixed addresses.
std::span<const System> systems();

/// By the headers and source packs of the first few sequences in the bytes. Null if there are none.
const System* identify(Bytes bytes);

} // namespace bp::dif
