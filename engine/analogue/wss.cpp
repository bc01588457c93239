#include "analogue/wss.hpp"

#include <bit>

namespace bp::analogue::wss {
namespace {

constexpr double element_us = 0.2;
constexpr double high_millivolts = 500;
/// The run-in and the start code.
constexpr std::uint64_t preamble = (std::uint64_t{0x1F1C71C7} << 24) | 0x1E3C1F;
constexpr int preamble_elements = 53;
constexpr int data_bits = 14;
constexpr int bit_elements = 6;

bool is_high(Bits bits, int element) {
    if (element < 0 || element >= preamble_elements + (data_bits * bit_elements)) {
        return false;
    }
    if (element < preamble_elements) {
        return ((preamble >> (preamble_elements - 1 - element)) & 1) != 0;
    }
    const auto [bit, part] = std::div(element - preamble_elements, bit_elements);
    return (((bits >> bit) & 1) != 0) == (part < bit_elements / 2);
}

} // namespace

double waveform(Bits bits, double microseconds) {
    const double place = ((microseconds - time.from) / element_us) - 0.5;
    const auto element = static_cast<int>(std::floor(place));
    const double share = roll_off(place - element, 0, 1);
    return high_millivolts *
           ((is_high(bits, element) ? share : 0) + (is_high(bits, element + 1) ? 1 - share : 0));
}

std::optional<Bits> read(const Run& luma, const Sync& sync) {
    const auto level = [&](double delay, double element, double elements) {
        const double from = time.from + delay + (element * element_us);
        return luma.level(sync[line].start, {from - 0.1, from + (elements * element_us) + 0.1}) -
               sync[line].blanking;
    };
    const double slice = sync.depth * high_millivolts / 300 / 2;
    for (const double delay : {0.0, -0.15, 0.15, -0.3, 0.3}) {
        int errors = 0;
        for (int element = 0; element < preamble_elements; ++element) {
            errors += (level(delay, element, 1) > slice) == is_high(0, element) ? 0 : 1;
        }
        unsigned bits = 0;
        for (int bit = 0; bit < data_bits; ++bit) {
            const int first = preamble_elements + (bit * bit_elements);
            bits |= level(delay, first, 3) > level(delay, first + 3, 3) ? 1U << bit : 0;
        }
        if (errors <= 6 && std::popcount(bits & 0b1111) % 2 == 1) {
            return static_cast<Bits>(bits);
        }
    }
    return std::nullopt;
}

} // namespace bp::analogue::wss
