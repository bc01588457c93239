#include "dv100/video/encode_kernels.hpp"
#include "dv100/video/transform.hpp"

#include <algorithm>
#include <deque>

namespace bp::dv100 {
namespace {

using Line = std::array<std::int16_t, 8>;

Line forward(const Line& in) {
    std::array<int, 4> even{};
    std::array<int, 4> odd{};
    for (int index = 0; index < 4; ++index) {
        even.at(index) = in.at(index) + in.at(7 - index);
        odd.at(index) = in.at(index) - in.at(7 - index);
    }
    const int outer = times(even[0] + even[3], cos_4);
    const int inner = times(even[1] + even[2], cos_4);
    const int outer_slope = even[0] - even[3];
    const int inner_slope = even[1] - even[2];
    const int sum = times(odd[1] + odd[2], root_half);
    const int difference = times(odd[1] - odd[2], root_half);
    const int a = odd[0] + sum;
    const int b = odd[3] + difference;
    const int c = odd[0] - sum;
    const int d = odd[3] - difference;
    Line out;
    std::ranges::copy(std::array{outer + inner, times(a, cos_1) + times(b, cos_7),
                                 times(outer_slope, cos_2) + times(inner_slope, cos_6),
                                 times(c, cos_3) - times(d, cos_5), outer - inner,
                                 times(c, cos_5) + times(d, cos_3),
                                 times(outer_slope, cos_6) - times(inner_slope, cos_2),
                                 times(a, cos_7) - times(b, cos_1)},
                      out.begin());
    return out;
}

void transform_rows(const std::array<Halves<const std::uint8_t>, batch_segments>& sources,
                    std::ptrdiff_t stride, Strip& strip) {
    for (int lane = 0; lane < batch_segments; ++lane) {
        for (int y = 0; y < 16; ++y) {
            const std::uint8_t* half = y < 8 ? sources.at(lane).upper : sources.at(lane).lower;
            Line row;
            for (int x = 0; x < 8; ++x) {
                row.at(x) = static_cast<std::int16_t>((half[(y % 8 * stride) + x] - 128) * 16);
            }
            row = forward(row);
            for (int across = 0; across < 8; ++across) {
                strip.at(y).at(across).at(lane) = row.at(across);
            }
        }
    }
}

Line transformed_column(const Strip& strip, int lane, int across, int half, bool by_fields) {
    Line column;
    for (int y = 0; y < 8; ++y) {
        column.at(y) = strip.at(by_fields ? (2 * y) + half : (8 * half) + y).at(across).at(lane);
    }
    return forward(column);
}

void weigh_fields(const Strip& strip, Lanes<std::int16_t>& gain) {
    for (int lane = 0; lane < batch_segments; ++lane) {
        int sum = gain.at(lane);
        for (int column = 0; column < 2 * weighed_columns; ++column) {
            const Line as_frame = transformed_column(strip, lane, column / 2, column % 2, false);
            const Line as_field = transformed_column(strip, lane, column / 2, column % 2, true);
            for (int down = column / 2 == 0 ? 1 : 0; down < 8; ++down) {
                sum += (std::abs(as_frame.at(down)) >> fraction_bits) -
                       (std::abs(as_field.at(down)) >> fraction_bits);
            }
        }
        gain.at(lane) = static_cast<std::int16_t>(sum);
    }
}

void transform_half(const Strip& strip, const Lanes<std::int16_t>& by_fields,
                    const std::array<std::uint16_t, coefficients>& inverse_weights, int half,
                    Transformed& block) {
    block = {};
    for (int lane = 0; lane < batch_segments; ++lane) {
        std::array<Line, 8> columns;
        for (int across = 0; across < 8; ++across) {
            columns.at(across) =
                transformed_column(strip, lane, across, half, by_fields.at(lane) != 0);
        }
        block.dc.at(lane) =
            static_cast<std::int16_t>(std::clamp((columns[0][0] + 32) >> 6, -most_dc, most_dc));
        for (int place = 1; place < coefficients; ++place) {
            const int index = scan.at(place);
            const int value = columns.at(index % 8).at(index / 8);
            const auto size =
                static_cast<std::int16_t>((4U * std::abs(value) * inverse_weights.at(index)) >> 16);
            block.weighted.at(place).at(lane) = static_cast<std::int16_t>(value < 0 ? -size : size);
            block.peak.at(lane) = std::max(block.peak.at(lane), size);
            for (int group = 0; group <= place / group_places; ++group) {
                block.reach.at(group) = std::max(block.reach.at(group), size);
            }
        }
    }
}

void transform_columns(const Strip& strip, const Lanes<std::int16_t>& by_fields,
                       const std::array<std::uint16_t, coefficients>& inverse_weights,
                       Transformed& upper, Transformed& lower) {
    transform_half(strip, by_fields, inverse_weights, 0, upper);
    transform_half(strip, by_fields, inverse_weights, 1, lower);
}

int level_of(int size, int bias, int threshold, int reciprocal) {
    return size < threshold ? 0 : std::min(((size + bias) * reciprocal) >> 16, most_level);
}

int counted_error(int error, const Scale& scale, int place) {
    const auto gain = static_cast<std::uint16_t>(scale.places.at(place).error_gain);
    const auto scaled = static_cast<std::int16_t>((error >> scale.error_shift) * gain);
    return static_cast<std::uint16_t>(times(scaled, scaled));
}

int modelled_bits(int run, int level) {
    const auto& of_run = level > 1 ? LengthModel::of_run_to_more : LengthModel::of_run_to_one;
    return LengthModel::of_size.at(std::min(level, 15)) +
           LengthModel::of_excess.at(std::clamp(level - LengthModel::plain_sizes, 0, 15)) +
           of_run.at(std::min(run, 15));
}

/// The places from group `end` on are counted in the units of `tail_scale`.
void price_at(const Transformed& block, const Scale& scale, const Scale& tail_scale, int end,
              Price& price) {
    constexpr int most_error = 0xFFFF;
    for (int lane = 0; lane < batch_segments; ++lane) {
        int error = 0;
        int tail_error = 0;
        int bits = end_of_block_bits;
        for (int place = 1, last = 0; place < coefficients; ++place) {
            const int size = std::abs(block.weighted.at(place).at(lane));
            if (place >= end * group_places) {
                tail_error += counted_error(size, tail_scale, place);
                continue;
            }
            const Scale::Place& rounding = scale.places.at(place);
            const int level =
                level_of(size, static_cast<std::uint16_t>(rounding.bias),
                         static_cast<std::uint16_t>(rounding.threshold), reciprocal_of(scale.step));
            error += counted_error(size - (16 * level * scale.step), scale, place);
            if (level > 0) {
                bits += modelled_bits(place - std::exchange(last, place) - 1, level);
            }
        }
        const float whole =
            (static_cast<float>(std::min(error, most_error)) * scale.error_unit) +
            (static_cast<float>(std::min(tail_error, most_error)) * tail_scale.error_unit);
        const bool fits = block.peak.at(lane) <= 16 * most_level * scale.step;
        price.error.at(lane) = fits ? whole : impossible_error;
        price.bits.at(lane) = static_cast<float>(bits);
    }
}

void price(const Transformed& block, const Scale& finer, const Scale& coarser, int end,
           Price& at_finer, Price& at_coarser) {
    price_at(block, finer, finer, end, at_finer);
    price_at(block, coarser, finer, end, at_coarser);
}

struct Offer {
    float cost = 0;
    float bits = 0;
    std::array<int, macroblock_blocks> rungs{};
};

Offer offer_of(const Family& family, int member, int lane, float slope) {
    Offer offer;
    for (int block = 0; block < macroblock_blocks; ++block) {
        float least = 0;
        float bits = 0;
        for (int index = 0; index < family.count; ++index) {
            const Price& price = family.prices.at(index)->at((member * macroblock_blocks) + block);
            const float cost = price.error.at(lane) + (slope * price.bits.at(lane));
            if (index == 0 || cost < least) {
                least = cost;
                bits = price.bits.at(lane);
                offer.rungs.at(block) = family.rungs.at(index);
            }
        }
        offer.cost += least;
        offer.bits += bits;
    }
    return offer;
}

void choose(std::span<const Family> families, const Lanes<float>& slope, Lanes<float>& bits,
            Choices* rungs) {
    bits = {};
    for (int lane = 0; lane < batch_segments; ++lane) {
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            Offer best{std::numeric_limits<float>::max()};
            for (const Family& family : families) {
                const Offer offer = offer_of(family, member, lane, slope.at(lane));
                best = offer.cost < best.cost ? offer : best;
            }
            bits.at(lane) += best.bits;
            for (int block = 0; rungs != nullptr && block < macroblock_blocks; ++block) {
                rungs->at((member * macroblock_blocks) + block).at(lane) =
                    static_cast<float>(best.rungs.at(block));
            }
        }
    }
}

void quantise(const Transformed& block, const Lanes<std::uint16_t>& steps,
              const Lanes<std::uint16_t>& reciprocals, const Rounding& rounding, int /*end*/,
              Quantised& levels) {
    for (int lane = 0; lane < batch_segments; ++lane) {
        std::uint64_t filled = 0;
        for (int place = 1; place < coefficients; ++place) {
            const int value = block.weighted.at(place).at(lane);
            const int level = level_of(
                std::abs(value), Rounding::in_sizes(rounding.bias.at(place), steps.at(lane)),
                Rounding::in_sizes(rounding.threshold.at(place), steps.at(lane)),
                reciprocals.at(lane));
            levels.symbols.at(place).at(lane) =
                static_cast<Symbol>((2 * level) + (value < 0 ? 1 : 0));
            filled |= level > 0 ? std::uint64_t{1} << place : 0;
        }
        levels.set_filled(lane, filled);
    }
}

void set_bit(std::uint8_t* bytes, int at, bool is_set) {
    const int bit = 0x80 >> (at % 8);
    bytes[at / 8] = static_cast<std::uint8_t>(is_set ? bytes[at / 8] | bit : bytes[at / 8] & ~bit);
}

void spell(const WordTable& words, const Quantised& levels, int lane, std::uint32_t header,
           BlockString& string) {
    string = {};
    const auto put = [&](const Word& word) {
        for (auto bit = static_cast<int>(word.length) - 1; bit >= 0; --bit) {
            set_bit(string.bytes.data(), string.bits++, ((word.bits >> bit) & 1) != 0);
        }
    };
    put({header, header_bits});
    for (int place = 1, last = 0; place < coefficients; ++place) {
        if (((levels.filled_in(lane) >> place) & 1) != 0) {
            put(words.at(place - std::exchange(last, place) - 1)
                    .at(levels.symbols.at(place).at(lane)));
        }
    }
    put({end_of_block, end_of_block_bits});
}

/// Bits that wait for a place, and places, counted in bits, that wait for a bit.
struct Backlog {
    std::deque<bool> bits;
    std::deque<int> places;

    /// What is left of either joins the next.
    void settle(std::uint8_t* blocks, Backlog& next) {
        for (; !bits.empty() && !places.empty(); bits.pop_front(), places.pop_front()) {
            set_bit(blocks, places.front(), bits.front());
        }
        next.bits.insert(next.bits.end(), bits.begin(), bits.end());
        next.places.insert(next.places.end(), places.begin(), places.end());
    }
};

void pack(const SegmentStrings& strings, std::uint8_t* blocks) {
    Backlog of_segment;
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
        Backlog of_macroblock;
        for (int block = 0; block < macroblock_blocks; ++block) {
            const BlockString& string = strings.at((member * macroblock_blocks) + block);
            Backlog own;
            for (int at = 0; at < string.bits; ++at) {
                own.bits.push_back((string.bytes.at(at / 8) & (0x80 >> (at % 8))) != 0);
            }
            for (int at = 0; at < area_bits.at(block); ++at) {
                own.places.push_back((8 * ((member * dif::block_bytes) + area_starts.at(block))) +
                                     at);
            }
            own.settle(blocks, of_macroblock);
        }
        of_macroblock.settle(blocks, of_segment);
    }
    Backlog unused;
    of_segment.settle(blocks, unused);
    for (const int place : unused.places) {
        set_bit(blocks, place, true);
    }
}

} // namespace

EncodeKernels reference_encode_kernels() {
    return {transform_rows, weigh_fields, transform_columns, price, choose, quantise, spell, pack};
}

} // namespace bp::dv100
