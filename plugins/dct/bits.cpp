#include "dct/bits.hpp"

#include "mpeg2/codes.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace bp::dct {
namespace {

constexpr int longest_word = 16;
constexpr int largest_size = 11;
/// The escape word, the run and the signed level (table B.16).
constexpr int escape_bits = 6 + 6 + 12;

/// Calls `visit` with the value and the length of each word.
template <typename Visit> void for_each_word(const mpeg2::Code& code, const Visit& visit) {
    for (int word = 0; word < 1 << longest_word;) {
        const std::array bytes{static_cast<char>(word >> 8), static_cast<char>(word)};
        mpeg2::Bits bits({bytes.data(), bytes.size()});
        const int value = code.read(bits);
        const auto length = static_cast<int>(bits.position());
        if (value == mpeg2::Code::invalid) {
            ++word;
        } else {
            visit(value, length);
            word += 1 << (longest_word - length);
        }
    }
}

struct Lengths {
    Lengths() {
        for (const int kind : {0, 1}) {
            for_each_word(mpeg2::codes().dc_size[kind],
                          [&](int size, int length) { differences[kind][size] = length + size; });
        }
        for_each_word(mpeg2::codes().coefficient[0], [&](int run, int length) {
            if (run == mpeg2::end_of_block) {
                end = length;
            } else if (run != mpeg2::escape) {
                pairs[run].push_back(length + 1);
            }
        });
        // The parser's table knows only runs, but a greater level never has a shorter word.
        for (std::vector<int>& of_run : pairs) {
            std::ranges::sort(of_run);
        }
    }

    /// Of luma and of chroma, by the size of the difference.
    std::array<std::array<int, largest_size + 1>, 2> differences{};
    /// By run, and by level from 1, with the sign.
    std::array<std::vector<int>, block_size> pairs;
    int end = 0;
};

} // namespace

int bits_of(const Levels& levels, int predicted, bool is_chroma, const Settings& settings) {
    static const Lengths lengths;
    const auto difference = static_cast<unsigned>(std::abs(levels[0] - predicted));
    const int size = std::min(static_cast<int>(std::bit_width(difference)), largest_size);
    int bits = lengths.differences[is_chroma ? 1 : 0][size] + lengths.end;
    for_each_pair(levels, settings, [&](int run, int level) {
        const std::vector<int>& of_run = lengths.pairs[run];
        bits += std::abs(level) <= std::ssize(of_run) ? of_run[std::abs(level) - 1] : escape_bits;
    });
    return bits;
}

} // namespace bp::dct
