// The 10-bit words of the digital interfaces (ITU-R BT.656, SMPTE ST 292-1 and ST 291-1).
#pragma once

#include "base/bits.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>

namespace bp::sdi {

using Word = std::uint16_t;
using Words = std::span<const Word>;

inline constexpr int word_bits = 10;
inline constexpr Word all_ones = 0x3FF;
inline constexpr Word chroma_blanking = 0x200;
inline constexpr Word luma_blanking = 0x040;
/// The four codes beyond each end are kept for timing references and packet flags.
inline constexpr Word lowest_sample = 0x004;
inline constexpr Word highest_sample = 0x3FB;

using base::bits_of;

/// The bit that makes their number of ones even.
constexpr unsigned parity_of(std::uint32_t bits) {
    return static_cast<unsigned>(std::popcount(bits)) & 1U;
}

/// Nine bits, and a tenth that is the opposite of the ninth, which keeps it off the reserved codes.
constexpr Word guarded(unsigned nine_bits) {
    return static_cast<Word>(bits_of(nine_bits, 0, 9) | ((bits_of(nine_bits, 8, 1) ^ 1U) << 9));
}

constexpr Word with_parity(unsigned byte) {
    return guarded(bits_of(byte, 0, 8) | (parity_of(bits_of(byte, 0, 8)) << 8));
}

constexpr bool has_parity(Word word) {
    return word == with_parity(word);
}

/// As an 8-bit path may have left it.
constexpr bool is_all_ones(Word word) {
    return word > highest_sample;
}
constexpr bool is_all_zeros(Word word) {
    return word < lowest_sample;
}

/// What the last word of a timing reference says.
struct Timing {
    bool is_second_field = false;
    bool is_blanked = false;
    /// EAV, and not SAV.
    bool is_end = false;

    [[nodiscard]] constexpr Word word() const {
        const unsigned f = is_second_field ? 1 : 0;
        const unsigned v = is_blanked ? 1 : 0;
        const unsigned h = is_end ? 1 : 0;
        return static_cast<Word>(0x200 | (f << 8) | (v << 7) | (h << 6) | ((v ^ h) << 5) |
                                 ((f ^ h) << 4) | ((f ^ v) << 3) | ((f ^ v ^ h) << 2));
    }

    /// It corrects one wrong bit among the seven that are protected, and gives nothing for two.
    static constexpr std::optional<Timing> from(Word word) {
        for (unsigned flags = 0; flags < 8; ++flags) {
            const Timing timing{(flags & 4) != 0, (flags & 2) != 0, (flags & 1) != 0};
            if (std::popcount(bits_of(word ^ timing.word(), 2, 7)) <= 1) {
                return timing;
            }
        }
        return std::nullopt;
    }

    friend constexpr bool operator==(Timing, Timing) = default;
};

inline constexpr int reference_words = 4;

constexpr std::array<Word, reference_words> reference_of(Timing timing) {
    return {all_ones, 0, 0, timing.word()};
}

constexpr std::array<Word, 2> line_number_words(int line) {
    const auto number = static_cast<unsigned>(line);
    return {guarded(bits_of(number, 0, 7) << 2), guarded(bits_of(number, 7, 4) << 2)};
}

constexpr int line_number_in(Word first, Word second) {
    return static_cast<int>(bits_of(first, 2, 7) | (bits_of(second, 2, 4) << 7));
}

constexpr std::array<Word, 2> line_crc_words(std::uint32_t crc) {
    return {guarded(crc), guarded(crc >> 9)};
}

/// What follows 3FF 000 000 000 in a composite raster. Both count from 1.
constexpr Word composite_id(int colour_field, int line_in_field) {
    constexpr int later_lines = 31;
    return with_parity(
        static_cast<unsigned>((colour_field - 1) | (std::min(line_in_field, later_lines) << 3)));
}

} // namespace bp::sdi
