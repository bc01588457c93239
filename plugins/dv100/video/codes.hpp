// The variable-length codes of ITU-R BT.1620, Table 28.
#pragma once

#include <array>
#include <cstdint>

namespace bp::dv100 {

inline constexpr int longest_code = 16;
inline constexpr std::uint32_t end_of_block = 0b0110;
inline constexpr int end_of_block_bits = 4;

struct Code {
    /// With its sign.
    std::uint8_t length = 0;
    /// Its run plus one; 0 for the end of the block.
    std::uint8_t advance = 0;
    std::int16_t level = 0;
};

/// The code that opens some 16 bits. Any bits parse.
Code code_in(std::uint16_t bits);

/// One code, or two where the table has none for the pair.
struct Word {
    std::uint32_t bits = 0;
    std::uint32_t length = 0;
};

/// A level as twice its size, plus 1 if it is negative.
using Symbol = std::uint16_t;

/// By the zeros before a level, and its symbol. The rows are longer than they need be, so that
/// their starts do not fall into one set of the processor's cache.
using WordTable = std::array<std::array<Word, 520>, 63>;
const WordTable& words();

/// For each string of `bits` bits, all the whole codes that it opens with.
struct RunTable {
    static constexpr int bits = 11;
    /// Their levels must fit into so many places.
    static constexpr int places = 8;
    /// The length where the string opens with the end of a block, or with a longer code.
    static constexpr std::uint8_t other = 0xFF;
    /// All of those longer codes open with so many ones.
    static constexpr int long_prefix = 5;
    template <typename Item> using Column = std::array<Item, 1 << bits>;

    Column<std::uint8_t> length;
    /// Of the first code, and of all together.
    Column<std::uint8_t> first_advance;
    Column<std::uint8_t> advance;
    /// From the place of the first code on.
    Column<std::array<std::int8_t, places>> levels;
    /// By the bits after the prefix.
    std::array<Code, 1 << (longest_code - long_prefix)> long_codes;
};
const RunTable& runs();

} // namespace bp::dv100
