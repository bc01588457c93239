// Rows of bits, and the two-level waveforms that carry them.
#pragma once

#include "analogue/scanning.hpp"
#include "base/bits.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bp::vbi {

/// '0' and '1', in the order sent.
using Elements = std::string;

constexpr bool is_odd(std::uint32_t bits) {
    return std::popcount(bits) % 2 == 1;
}

/// Seven bits, and an eighth that makes their parity odd.
constexpr std::uint8_t with_parity(unsigned code) {
    return static_cast<std::uint8_t>((code & 0x7F) | (is_odd(code & 0x7F) ? 0 : 0x80));
}

using base::bits_of;

inline void append_low_first(Elements& elements, unsigned value, int count) {
    for (int bit = 0; bit < count; ++bit) {
        elements += bits_of(value, bit, 1) != 0 ? '1' : '0';
    }
}

inline unsigned low_first(std::string_view elements) {
    unsigned value = 0;
    for (std::size_t bit = 0; bit < elements.size(); ++bit) {
        value |= elements[bit] == '1' ? 1U << bit : 0;
    }
    return value;
}

/// Nothing unless it is one to `most_digits` hexadecimal digits, perhaps after "0x".
std::optional<unsigned> parse_hex(std::string_view text, std::size_t most_digits);

struct ElementTiming {
    double start_us = 0;
    double element_us = 0;
    /// From 10% to 90%. A whole edge must fit in an element.
    double rise_us = 0;

    /// From 0 to 1, and 0 beyond both ends.
    [[nodiscard]] double level(std::string_view elements, double microseconds) const {
        const double place = (microseconds - start_us) / element_us;
        const auto next = static_cast<std::ptrdiff_t>(std::floor(place + 0.5));
        const auto at = [&](std::ptrdiff_t index) {
            return index >= 0 && index < std::ssize(elements) && elements[index] == '1' ? 1.0 : 0.0;
        };
        const double since = (place - static_cast<double>(next)) * element_us;
        return at(next - 1) + ((at(next) - at(next - 1)) * analogue::edge(since, rise_us));
    }
};

} // namespace bp::vbi
