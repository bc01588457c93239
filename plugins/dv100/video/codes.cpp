#include "dv100/video/codes.hpp"

#include <algorithm>
#include <memory>
#include <vector>

namespace bp::dv100 {
namespace {

struct Pair {
    int run;
    int size;
};
constexpr Pair block_end{-1, 0};

// The two escapes: a run alone, and a size alone.
constexpr std::uint32_t run_escape = 0b1111110;
constexpr std::uint32_t size_escape = 0b1111111;
constexpr int escape_bits = 7;
constexpr int run_bits = 6;
constexpr int size_bits = 8;
/// With its sign.
constexpr int longest_listed = 13;

/// Calls visit(pair, word) for each code but the escapes, without its sign. The codes are
/// canonical: in this order, each is the one before plus one, with zeros added to make its length.
template <typename Visit> void each_listed(const Visit& visit) {
    // clang-format off
    const std::vector<std::vector<Pair>> by_length{
        {}, {},
        {{0, 1}},
        {{0, 2}},
        {block_end, {1, 1}, {0, 3}, {0, 4}},
        {{2, 1}, {1, 2}, {0, 5}, {0, 6}},
        {{3, 1}, {4, 1}, {0, 7}, {0, 8}},
        {{5, 1}, {6, 1}, {2, 2}, {1, 3}, {1, 4}, {0, 9}, {0, 10}, {0, 11}},
        {{7, 1}, {8, 1}, {9, 1}, {10, 1}, {3, 2}, {4, 2}, {2, 3}, {1, 5},
         {1, 6}, {1, 7}, {0, 12}, {0, 13}, {0, 14}, {0, 15}, {0, 16}, {0, 17}},
        {{11, 1}, {12, 1}, {13, 1}, {14, 1}, {5, 2}, {6, 2}, {3, 3}, {4, 3},
         {2, 4}, {2, 5}, {1, 8}, {0, 18}, {0, 19}, {0, 20}, {0, 21}, {0, 22}},
        {{5, 3}, {3, 4}, {3, 5}, {2, 6}, {1, 9}, {1, 10}, {1, 11}},
        {{0, 0}, {1, 0}, {6, 3}, {4, 4}, {3, 6}, {1, 12}, {1, 13}, {1, 14}},
        {{2, 0}, {3, 0}, {4, 0}, {5, 0}, {7, 2}, {8, 2}, {9, 2}, {10, 2}, {7, 3}, {8, 3},
         {4, 5}, {3, 7}, {2, 7}, {2, 8}, {2, 9}, {2, 10}, {2, 11}, {1, 15}, {1, 16}, {1, 17}}};
    // clang-format on
    Word word;
    for (const std::vector<Pair>& of_length : by_length) {
        for (const Pair pair : of_length) {
            visit(pair, word);
            ++word.bits;
        }
        word = {2 * word.bits, word.length + 1};
    }
}

Word joined(Word first, Word second) {
    return {(first.bits << second.length) | second.bits, first.length + second.length};
}

std::vector<Code> list_codes() {
    std::vector<Code> codes(1 << longest_listed);
    each_listed([&](Pair pair, Word word) {
        for (std::uint32_t sign = 0; sign < (pair.size > 0 ? 2U : 1U); ++sign) {
            const Word whole = pair.size > 0 ? joined(word, {sign, 1}) : word;
            const auto spare = longest_listed - whole.length;
            const Code code{static_cast<std::uint8_t>(whole.length),
                            static_cast<std::uint8_t>(pair.run + 1),
                            static_cast<std::int16_t>(sign == 0 ? pair.size : -pair.size)};
            std::fill_n(codes.begin() + (whole.bits << spare), 1 << spare, code);
        }
    });
    return codes;
}

std::unique_ptr<WordTable> list_words() {
    auto table = std::make_unique<WordTable>();
    const auto set = [&](int run, int size, Word word) {
        table->at(run).at(2 * size) = size > 0 ? joined(word, {0, 1}) : word;
        table->at(run).at((2 * size) + 1) = joined(word, {1, 1});
    };
    for (std::uint32_t run = 0; run < table->size(); ++run) {
        set(static_cast<int>(run), 0, joined({run_escape, escape_bits}, {run, run_bits}));
    }
    for (std::uint32_t size = 1; size < 1 << size_bits; ++size) {
        set(0, static_cast<int>(size), joined({size_escape, escape_bits}, {size, size_bits}));
    }
    each_listed([&](Pair pair, Word word) {
        if (pair.run >= 0) {
            set(pair.run, pair.size, word);
        }
    });
    for (std::size_t run = 1; run < table->size(); ++run) {
        for (std::size_t symbol = 2; symbol < 2 << size_bits; ++symbol) {
            if (Word& word = (*table)[run][symbol]; word.length == 0) {
                word = joined((*table)[run - 1][0], (*table)[0][symbol]);
            }
        }
    }
    return table;
}

RunTable list_runs() {
    RunTable table{};
    for (int index = 0; index < 1 << RunTable::bits; ++index) {
        const int bits = index << (longest_code - RunTable::bits);
        const int first_advance = code_in(static_cast<std::uint16_t>(bits)).advance;
        int length = 0;
        int advance = 0;
        while (true) {
            const Code code = code_in(static_cast<std::uint16_t>(bits << length));
            const int place = advance + code.advance - first_advance;
            if (code.advance == 0 || length + code.length > RunTable::bits ||
                place >= RunTable::places) {
                break;
            }
            table.levels[index].at(place) = static_cast<std::int8_t>(code.level);
            length += code.length;
            advance += code.advance;
        }
        table.length[index] = length == 0 ? RunTable::other : static_cast<std::uint8_t>(length);
        table.first_advance[index] = static_cast<std::uint8_t>(first_advance);
        table.advance[index] = static_cast<std::uint8_t>(advance);
    }
    const std::size_t prefix = (1 << longest_code) - table.long_codes.size();
    for (std::size_t rest = 0; rest < table.long_codes.size(); ++rest) {
        table.long_codes[rest] = code_in(static_cast<std::uint16_t>(prefix + rest));
    }
    return table;
}

} // namespace

Code code_in(std::uint16_t bits) {
    static const std::vector<Code> listed = list_codes();
    const unsigned escape = bits >> (longest_code - escape_bits);
    if (escape == size_escape) {
        const int size = (bits >> 1) & 0xFF;
        return {longest_code, 1, static_cast<std::int16_t>((bits & 1) == 0 ? size : -size)};
    }
    if (escape == run_escape) {
        return {escape_bits + run_bits, static_cast<std::uint8_t>(((bits >> 3) & 0x3F) + 1), 0};
    }
    return listed[bits >> (longest_code - longest_listed)];
}

const WordTable& words() {
    static const std::unique_ptr<WordTable> table = list_words();
    return *table;
}

const RunTable& runs() {
    static const RunTable table = list_runs();
    return table;
}

} // namespace bp::dv100
