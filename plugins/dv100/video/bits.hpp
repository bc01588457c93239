// Strings of bits in memory, the first in the top bit of the first byte. These functions touch up
// to nine bytes from the place that they are given.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace bp::dv100 {

[[gnu::always_inline]] inline std::uint64_t big_endian(std::uint64_t word) {
    return std::endian::native == std::endian::big ? word : __builtin_bswap64(word);
}

[[gnu::always_inline]] inline std::uint64_t load_bits(const std::uint8_t* bytes) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return big_endian(word);
}

[[gnu::always_inline]] inline void store_bits(std::uint8_t* bytes, std::uint64_t bits) {
    bits = big_endian(bits);
    std::memcpy(bytes, &bits, sizeof bits);
}

/// At least 57 bits, and then zeros.
[[gnu::always_inline]] inline std::uint64_t peek_bits(const std::uint8_t* bytes, unsigned at) {
    return load_bits(bytes + (at / 8)) << (at % 8);
}

[[gnu::always_inline]] inline std::uint64_t peek_64_bits(const std::uint8_t* bytes, unsigned at) {
    return peek_bits(bytes, at) | (bytes[(at / 8) + 8] >> (8 - (at % 8)));
}

/// The first `count` of them, from 0 to 64, and then zeros.
[[gnu::always_inline]] inline std::uint64_t first_bits(std::uint64_t bits, unsigned count) {
    return bits & ~(~std::uint64_t{0} >> (count / 2) >> (count - (count / 2)));
}

/// Puts bits after the `at` that a string has. Both have only zeros after their ends.
[[gnu::always_inline]] inline void append_bits(std::uint8_t* bytes, unsigned at,
                                               std::uint64_t bits) {
    std::uint8_t* const last = bytes + (at / 8);
    store_bits(last, (std::uint64_t{*last} << 56) | (bits >> (at % 8)));
    last[8] = static_cast<std::uint8_t>(bits << (8 - (at % 8)));
}

/// Appends the bits of another string from `from` up to `end`, and returns the new length.
[[gnu::always_inline]] inline unsigned append_rest(std::uint8_t* bytes, unsigned at,
                                                   const std::uint8_t* other, unsigned from,
                                                   unsigned end) {
    while (from < end) {
        const unsigned count = end - from < 64 ? end - from : 64;
        append_bits(bytes, at, first_bits(peek_64_bits(other, from), count));
        at += count;
        from += count;
    }
    return at;
}

} // namespace bp::dv100
