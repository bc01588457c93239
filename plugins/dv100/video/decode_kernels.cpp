// The kernels of decode_reference.cpp, with Highway. The reader has no vectors, but gains from each
// target's shifts.
#include "dv100/video/decode_kernels.hpp"

#include "dv100/video/bits.hpp"
#include "dv100/video/codes.hpp"
#include "dv100/video/transform.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dv100/video/decode_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE
DecodeKernels decode_table() {
    return reference_decode_kernels();
}
#else
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// A block that is being read.
struct Progress {
    std::int16_t* levels;
    /// The bits that come next, from the top.
    std::uint64_t window;
    int place;
    /// Once it has stopped: how many of those bits are its own.
    int held;
};

/// Bits to read from.
struct Supply {
    const std::uint8_t* bytes;
    unsigned at;
    int left;
};

/// Places from here on mark a block that has overrun.
constexpr int overrun = coefficients;

/// Reads all the codes that are there. True if the last was the end of the block.
HWY_INLINE bool read_codes(const PairTable& table, Progress& block, Supply& supply) {
    constexpr int unused_bits = 64 - PairTable::bits;
    // The window is topped up one step behind, so that no step waits for a load.
    const auto skip = [&](int length) HWY_ATTR {
        const std::uint64_t next = (block.window << length) >> unused_bits;
        block.window = (block.window | (peek_bits(supply.bytes + 4, supply.at) >> 32)) << length;
        supply.at += length;
        supply.left -= length;
        return next;
    };
    std::uint64_t index = block.window >> unused_bits;
    while (true) {
        while (table.length[index] <= supply.left) {
            const int first = block.place + table.first_advance[index];
            block.place += table.advance[index];
            if (HWY_UNLIKELY(block.place >= overrun)) {
                return false;
            }
            block.levels[spectrum_scan[first]] = table.first_level[index];
            block.levels[spectrum_scan[block.place]] = table.level[index];
            index = skip(table.length[index]);
        }
        if (HWY_LIKELY(block.window >> 59 != 0b11111)) {
            break;
        }
        const Code code = code_in(static_cast<std::uint16_t>(block.window >> 48));
        if (code.length > supply.left) {
            break;
        }
        block.place += code.advance;
        if (block.place >= overrun) {
            return false;
        }
        block.levels[spectrum_scan[block.place]] = code.level;
        index = skip(code.length);
    }
    const int has_ended = static_cast<int>(block.window >> 60 == end_of_block) &
                          static_cast<int>(supply.left >= end_of_block_bits);
    const int taken = has_ended != 0 ? end_of_block_bits : supply.left;
    block.held = supply.left;
    supply.at += taken;
    supply.left -= taken;
    return has_ended != 0;
}

/// Free bits, with room before them for a block to put back what it holds.
template <int Bits> struct Pool {
    static constexpr unsigned start = 32;

    std::array<std::uint8_t, ((start + Bits) / 8) + 16> bytes{};
    unsigned end = start;
};

/// The blocks that have not ended, in order.
struct Waiting {
    std::array<Progress, segment_blocks + 1> blocks;
    int count = 0;
    int furthest_place = 0;

    HWY_INLINE void add_unless(bool has_ended, const Progress& block) {
        blocks[count] = block;
        count += has_ended ? 0 : 1;
        furthest_place |= block.place;
    }
};

using MacroblockPool = Pool<segment_code_bits / dif::segment_macroblocks>;

HWY_INLINE void read_areas(const PairTable& table, const std::uint8_t* bytes,
                           Macroblock& macroblock, MacroblockPool& pool, Waiting& waiting) {
    const hn::ScalableTag<std::int16_t> shorts;
    for (std::size_t at = 0; at < macroblock.levels.size(); at += 4 * hn::Lanes(shorts)) {
        for (std::size_t part = 0; part < 4; ++part) {
            hn::Store(hn::Zero(shorts), shorts,
                      &macroblock.levels[at + (part * hn::Lanes(shorts))]);
        }
    }
    const int base = step_of(quantiser_of(bytes), 0);
    macroblock.by_fields = BlockHeader::of(bytes + area_starts[0]).by_fields;
    unsigned end = pool.end;
    for (int block = 0; block < macroblock_blocks; ++block) {
        const std::uint8_t* const area = bytes + area_starts[block];
        const BlockHeader header = BlockHeader::of(area);
        macroblock.dc[block] = static_cast<std::int16_t>(header.dc);
        macroblock.steps[block] = static_cast<std::int16_t>(base << header.block_class);
        Progress progress{&macroblock.levels[8 * block], peek_bits(area, header_bits), 0, 0};
        Supply supply{area, header_bits, area_bits[block] - header_bits};
        const bool has_ended = read_codes(table, progress, supply);
        waiting.add_unless(has_ended, progress);
        const std::uint64_t last_bits = load_bits(area + (area_bits[block] / 8) - 8);
        const unsigned used = 64 - std::min(supply.left, 64);
        append_bits(pool.bytes.data(), end, last_bits << (used / 2) << (used - (used / 2)));
        end += 64 - used;
    }
    pool.end = end;
}

/// Lets blocks go on in a pool. Returns where its bits are left off.
HWY_INLINE unsigned share(const PairTable& table, Supply pool, std::span<const Progress> blocks,
                          Waiting& still) {
    for (Progress block : blocks) {
        bool has_ended = false;
        if (pool.left > 0 && block.place < overrun) {
            block.window = first_bits(block.window, block.held) |
                           (peek_bits(pool.bytes, pool.at) >> block.held);
            pool.at -= block.held;
            pool.left += block.held;
            has_ended = read_codes(table, block, pool);
        }
        still.add_unless(has_ended, block);
    }
    return pool.at;
}

/// A block whose bits have run out may hold the first code of a pair.
void finish(Progress& block) {
    const Code code = code_in(static_cast<std::uint16_t>(block.window >> 48));
    if (code.length <= block.held) {
        block.place += code.advance;
        block.levels[spectrum_scan[block.place % coefficients]] = code.level;
    }
}

bool read(const std::uint8_t* blocks, Macroblocks& macroblocks) {
    const PairTable& table = pairs();
    std::array<MacroblockPool, dif::segment_macroblocks> pools;
    std::array<int, dif::segment_macroblocks + 1> firsts{};
    Waiting after_first;
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
        read_areas(table, blocks + (member * dif::block_bytes), macroblocks[member], pools[member],
                   after_first);
        firsts[member + 1] = after_first.count;
    }
    if (after_first.furthest_place >= overrun) {
        return false;
    }
    const auto supply_of = [](const auto& pool) {
        return Supply{pool.bytes.data(), pool.start, static_cast<int>(pool.end - pool.start)};
    };
    Pool<segment_code_bits> common;
    Waiting after_second;
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
        const MacroblockPool& pool = pools[member];
        const std::span own(&after_first.blocks[firsts[member]],
                            &after_first.blocks[firsts[member + 1]]);
        const unsigned at = share(table, supply_of(pool), own, after_second);
        common.end = append_rest(common.bytes.data(), common.end, pool.bytes.data(), at, pool.end);
    }
    if (after_second.furthest_place >= overrun) {
        return false;
    }
    Waiting after_third;
    share(table, supply_of(common), std::span(after_second.blocks).first(after_second.count),
          after_third);
    for (Progress& block : std::span(after_third.blocks).first(after_third.count)) {
        if (block.place < overrun) {
            finish(block);
        }
        after_third.furthest_place |= block.place;
    }
    return after_third.furthest_place < overrun;
}

constexpr hn::CappedTag<std::int16_t, 8 * macroblock_blocks> shorts;
using Shorts = hn::Vec<decltype(shorts)>;

/// The rows of as many blocks as a vector has parts of 128 bits.
struct Eight {
    Shorts at[8]; // NOLINT(*-avoid-c-arrays): std::array would drop the vectors' attributes.
};

HWY_INLINE Shorts scaled(Shorts values, std::int16_t factor) {
    return hn::MulFixedPoint15(values, hn::Set(shorts, factor));
}

HWY_INLINE Eight inverse(const Eight& rows) {
    const auto& in = rows.at;
    const Shorts first = scaled(in[0], cos_4);
    const Shorts middle = scaled(in[4], cos_4);
    const Shorts outer = scaled(in[2], cos_2) + scaled(in[6], cos_6);
    const Shorts inner = scaled(in[2], cos_6) - scaled(in[6], cos_2);
    const Shorts even_0 = (first + middle) + outer;
    const Shorts even_3 = (first + middle) - outer;
    const Shorts even_1 = (first - middle) + inner;
    const Shorts even_2 = (first - middle) - inner;

    const Shorts a = scaled(in[1], cos_1) + scaled(in[7], cos_7);
    const Shorts b = scaled(in[1], cos_7) - scaled(in[7], cos_1);
    const Shorts c = scaled(in[3], cos_3) + scaled(in[5], cos_5);
    const Shorts d = scaled(in[5], cos_3) - scaled(in[3], cos_5);
    const Shorts odd_0 = a + c;
    const Shorts odd_3 = b + d;
    const Shorts odd_1 = scaled((a - c) + (b - d), root_half);
    const Shorts odd_2 = scaled((a - c) - (b - d), root_half);
    return {{even_0 + odd_0, even_1 + odd_1, even_2 + odd_2, even_3 + odd_3, even_3 - odd_3,
             even_2 - odd_2, even_1 - odd_1, even_0 - odd_0}};
}

/// Weaves rows that are `Apart` from each other, in units of that many samples.
template <typename Unit, int Apart> HWY_INLINE Eight woven(const Eight& rows) {
    const hn::Repartition<Unit, decltype(shorts)> units;
    Eight out;
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; ++pair) {
        const int first = (pair / Apart * 2 * Apart) + (pair % Apart);
        const auto one = hn::BitCast(units, rows.at[first]);
        const auto other = hn::BitCast(units, rows.at[first + Apart]);
        out.at[2 * pair] = hn::BitCast(shorts, hn::InterleaveLower(units, one, other));
        out.at[(2 * pair) + 1] = hn::BitCast(shorts, hn::InterleaveUpper(units, one, other));
    }
    return out;
}

HWY_INLINE Eight transposed(const Eight& rows) {
    return woven<std::int64_t, 4>(woven<std::int32_t, 2>(woven<std::int16_t, 1>(rows)));
}

/// Each block's value in all eight of its lanes.
HWY_INLINE Shorts spread(const std::array<std::int16_t, macroblock_blocks>& values, int lane) {
    alignas(64) static constexpr auto choices = [] {
        std::array<std::uint8_t, 128> bytes{};
        for (std::size_t index = 0; index < bytes.size(); ++index) {
            bytes[index] = static_cast<std::uint8_t>((index / 16 * 2) + (index % 2));
        }
        return bytes;
    }();
    const hn::Repartition<std::uint8_t, decltype(shorts)> bytes;
    const auto all = hn::LoadDup128(bytes, reinterpret_cast<const std::uint8_t*>(values.data()));
    return hn::BitCast(shorts, hn::TableLookupBytes(all, hn::Load(bytes, &choices[2 * lane])));
}

bool reconstruct(const Macroblock& macroblock, const Spectrum& weights, Tile& tile) {
    const hn::RebindToUnsigned<decltype(shorts)> words;
    const hn::Rebind<std::uint8_t, decltype(shorts)> bytes;
    Shorts excess = hn::Zero(shorts);
    for (int lane = 0; lane < 8 * macroblock_blocks; lane += static_cast<int>(hn::Lanes(shorts))) {
        const Shorts steps = hn::ShiftLeft<4>(spread(macroblock.steps, lane));
        Shorts largest_level = hn::Zero(shorts);
        Shorts sizes = hn::Zero(shorts);
        Eight rows;
#pragma GCC unroll 8
        for (int row = 0; row < 8; ++row) {
            const int at = Spectrum::index_of(row, 0, lane);
            const Shorts levels = hn::Load(shorts, &macroblock.levels[at]);
            const Shorts values =
                hn::MulFixedPoint15(levels * steps, hn::Load(shorts, &weights[at]));
            largest_level = hn::Max(largest_level, hn::Abs(levels));
            sizes = sizes | hn::Abs(values);
            rows.at[row] = hn::ShiftLeft<fraction_bits>(values);
        }
        // Both are zero only if all is below 2048.
        const auto too_large =
            hn::MulHigh(hn::BitCast(words, largest_level), hn::BitCast(words, steps + steps));
        excess = excess | hn::BitCast(shorts, too_large) | hn::ShiftRight<11>(sizes);

        rows = inverse(transposed(inverse(rows)));
        const Shorts offset = hn::ShiftLeft<3>(spread(macroblock.dc, lane)) +
                              hn::Set(shorts, (128 << fraction_bits) + 7);
#pragma GCC unroll 8
        for (int row = 0; row < 8; ++row) {
            const Shorts codes =
                hn::ShiftRight<fraction_bits>(hn::SaturatedAdd(rows.at[row], offset));
            hn::Store(hn::DemoteTo(bytes, codes), bytes, &tile[Tile::index_of(row, 0, lane)]);
        }
    }
    return hn::AllTrue(shorts, excess == hn::Zero(shorts));
}

} // namespace

DecodeKernels decode_table() {
    return {read, reconstruct};
}
#endif

} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::dv100 {

HWY_EXPORT(decode_table);

DecodeKernels decode_kernels() {
    return HWY_DYNAMIC_DISPATCH(decode_table)();
}

} // namespace bp::dv100
#endif
