// Reads the codes of a whole segment quickly. decode_kernels.cpp includes this once for each
// target.
//
// Levels are first written as bytes in the order of coding, so that one store takes all the codes
// that one look-up has found. Shuffles then put them in their places.

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
namespace {

/// From one block's levels to the next, with room for the zeros that a store has at its end.
constexpr int block_stride = 80;
constexpr int unused_bits = 64 - RunTable::bits;

/// A block whose bits have run out.
struct Progress {
    /// The bits that come next, from the top, and how many of them are its own.
    std::uint64_t window;
    int held;
    /// Of its last level.
    int place;
};

/// Free bits, with room before them for a block to put back what it holds.
template <int Bits> struct Pool {
    static constexpr unsigned start = 32;

    HWY_INLINE void clear() {
        store_bits(bytes.data(), 0);
        end = start;
    }

    std::array<std::uint8_t, ((start + Bits) / 8) + 16> bytes;
    unsigned end;
};

/// A level that is too large for a byte.
struct LargeLevel {
    std::uint8_t block;
    std::uint8_t place;
    std::int16_t level;
};

/// For each pair of rows of a Spectrum and each 16 places, where their levels go: those of the
/// first row to the even bytes.
alignas(16) constexpr auto unscanning = [] {
    std::array<std::array<std::array<std::uint8_t, 16>, 4>, 4> choices{};
    for (int index = 0; index < 4 * 4 * 16; ++index) {
        choices.at(index / 64).at(index / 16 % 4).at(index % 16) = 0x80;
    }
    for (int place = 1; place < coefficients; ++place) {
        const int across = scan.at(place) % 8;
        choices.at(across / 2).at(place / 16).at((2 * (scan.at(place) / 8)) + (across % 2)) =
            static_cast<std::uint8_t>(place % 16);
    }
    return choices;
}();

HWY_INLINE void unscan(const std::int8_t* levels, std::int16_t* spectrum) {
    const hn::Full128<std::uint8_t> bytes;
    const hn::Full128<std::int16_t> row;
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; ++pair) {
        auto both = hn::Zero(bytes);
#pragma GCC unroll 4
        for (int part = 0; part < 4; ++part) {
            // The first two rows end before place 48, and the last two start after place 15.
            if (std::abs(pair - part) < 3) {
                const auto* source = reinterpret_cast<const std::uint8_t*>(levels) + (16 * part);
                both =
                    both | hn::TableLookupBytesOr0(hn::Load(bytes, source),
                                                   hn::Load(bytes, unscanning[pair][part].data()));
            }
        }
        hn::Store(hn::ShiftRight<8>(hn::ShiftLeft<8>(hn::BitCast(row, both))), row,
                  spectrum + Spectrum::index_of(2 * pair, 0, 0));
        hn::Store(hn::ShiftRight<8>(hn::BitCast(row, both)), row,
                  spectrum + Spectrum::index_of((2 * pair) + 1, 0, 0));
    }
}

/// It has no constructor, and read() sets what needs to be: most of it is never touched.
class QuickReader {
public:
    HWY_INLINE bool read(const std::uint8_t* blocks, Macroblocks& macroblocks) {
        const RunTable& table = runs();
        const hn::ScalableTag<std::int8_t> bytes;
#pragma GCC unroll 10
        for (std::size_t at = 0; at < segment_blocks * block_stride; at += hn::Lanes(bytes)) {
            hn::Store(hn::Zero(bytes), bytes, &levels_[at]);
        }
        large_count_ = 0;
        places_ = 0;
        std::uint64_t open = 0;
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            open |= read_areas(table, blocks + (member * dif::block_bytes), member)
                    << (member * macroblock_blocks);
        }
        common_.clear();
        for (int member = 0; member < dif::segment_macroblocks && places_ < coefficients;
             ++member) {
            const auto& pool = pools_[member];
            const std::uint64_t own = std::uint64_t{0xFF} << (member * macroblock_blocks);
            const unsigned at = share(table, pool.bytes.data(), pool.end, open & own, open);
            common_.end =
                append_rest(common_.bytes.data(), common_.end, pool.bytes.data(), at, pool.end);
        }
        if (places_ < coefficients) {
            share(table, common_.bytes.data(), common_.end, open, open);
        }
        for (; open != 0 && places_ < coefficients; open &= open - 1) {
            finish(static_cast<int>(hwy::Num0BitsBelowLS1Bit_Nonzero64(open)));
        }
        if (places_ < coefficients) {
            deliver(blocks, macroblocks);
        }
        return places_ < coefficients;
    }

private:
    /// Returns the block's new place.
    HWY_INLINE static std::size_t put(const RunTable& table, std::size_t index, std::int8_t* levels,
                                      std::size_t place) {
        std::memcpy(levels + place + table.first_advance[index], &table.levels[index],
                    RunTable::places);
        return place + table.advance[index];
    }

    HWY_INLINE std::size_t put(const Code& code, int block, std::size_t place) {
        place += code.advance;
        const auto within = static_cast<std::uint8_t>(place % coefficients);
        levels_[(block * block_stride) + within] = static_cast<std::int8_t>(code.level);
        if (HWY_UNLIKELY(code.level != static_cast<std::int8_t>(code.level))) {
            large_[large_count_++] = {static_cast<std::uint8_t>(block), within, code.level};
        }
        return place;
    }

    HWY_INLINE static bool opens_with_end(std::uint64_t window) {
        return window >> (64 - end_of_block_bits) == end_of_block;
    }

    HWY_INLINE static Code long_code_in(const RunTable& table, std::uint64_t window) {
        return table.long_codes[window << RunTable::long_prefix >>
                                (64 - longest_code + RunTable::long_prefix)];
    }

    /// The first pass. Returns the area's free bits, or a negative number if the block is open.
    template <int Size>
    HWY_INLINE int read_area(const RunTable& table, const std::uint8_t* area, int block) {
        std::int8_t* const levels = &levels_[block * block_stride];
        const std::uint64_t last_bits = load_bits(area + (Size / 8) - 8);
        std::uint64_t window = peek_bits(area, header_bits);
        int left = Size - header_bits;
        std::size_t place = 0;
        // Until at most 64 bits are left, the window cannot be made of the last ones.
        if (const std::size_t index = window >> unused_bits;
            Size > 64 && table.length[index] == 3) {
            place = put(table, index, levels, place);
            window <<= 3;
            left -= 3;
        }
        while (true) {
            const std::size_t index = window >> unused_bits;
            int length = table.length[index];
            if (length != RunTable::other) {
                if (length > left) {
                    break;
                }
                place = put(table, index, levels, place);
            } else if (opens_with_end(window)) {
                if (left < end_of_block_bits) {
                    break;
                }
                places_ |= place;
                return left - end_of_block_bits;
            } else {
                const Code code = long_code_in(table, window);
                if (code.length > left) {
                    break;
                }
                place = put(code, block, place);
                length = code.length;
            }
            left -= length;
            // With no bits left it holds others, but then no code fits.
            window = last_bits << (-left & 63);
        }
        places_ |= place;
        progress_[block] = {window, left, static_cast<int>(place)};
        return -1;
    }

    /// Returns a bit for each block that is open.
    HWY_INLINE std::uint64_t read_areas(const RunTable& table, const std::uint8_t* bytes,
                                        int member) {
        auto& pool = pools_[member];
        pool.clear();
        unsigned end = pool.start;
        std::uint64_t open = 0;
#pragma GCC unroll 8
        for (int block = 0; block < macroblock_blocks; ++block) {
            const std::uint8_t* const area = bytes + area_starts[block];
            const int number = (member * macroblock_blocks) + block;
            const int free = area_bits[block] == 80 ? read_area<80>(table, area, number)
                                                    : read_area<64>(table, area, number);
            if (free < 0) {
                open |= 1U << block;
            } else {
                const std::uint64_t last_bits = load_bits(area + (area_bits[block] / 8) - 8);
                append_bits(pool.bytes.data(), end, free == 0 ? 0 : last_bits << (-free & 63));
                end += free;
            }
        }
        pool.end = end;
        return open;
    }

    /// Lets a block go on from `at` in a pool. True if it has ended.
    HWY_INLINE bool resume(const RunTable& table, const std::uint8_t* pool, unsigned& at,
                           unsigned end, int block) {
        Progress& progress = progress_[block];
        std::int8_t* const levels = &levels_[block * block_stride];
        std::size_t place = progress.place;
        std::uint64_t window = (progress.window & ~(~std::uint64_t{0} >> progress.held)) |
                               (peek_bits(pool, at) >> progress.held);
        int left = static_cast<int>(end - at) + progress.held;
        // The window is topped up seldom, as most blocks end within it.
        constexpr int span = 57 - longest_code;
        int top_up_at = left - span;
        while (HWY_LIKELY(place < coefficients)) {
            const std::size_t index = window >> unused_bits;
            int length = table.length[index];
            if (length != RunTable::other) {
                if (length > left) {
                    break;
                }
                place = put(table, index, levels, place);
            } else if (opens_with_end(window)) {
                if (left < end_of_block_bits) {
                    break;
                }
                at = end - left + end_of_block_bits;
                return true;
            } else {
                const Code code = long_code_in(table, window);
                if (code.length > left) {
                    break;
                }
                place = put(code, block, place);
                length = code.length;
            }
            left -= length;
            window <<= length;
            if (HWY_UNLIKELY(left < top_up_at)) {
                window = peek_bits(pool, end - left);
                top_up_at = left - span;
            }
        }
        places_ |= place;
        progress = {window, left, static_cast<int>(place)};
        at = end;
        return false;
    }

    /// The second or the third pass, for some of the open blocks. Returns where it left off.
    HWY_INLINE unsigned share(const RunTable& table, const std::uint8_t* pool, unsigned end,
                              std::uint64_t blocks, std::uint64_t& open) {
        unsigned at = Pool<0>::start;
        for (; blocks != 0 && at < end; blocks &= blocks - 1) {
            const auto block = static_cast<int>(hwy::Num0BitsBelowLS1Bit_Nonzero64(blocks));
            if (resume(table, pool, at, end, block)) {
                open &= ~(std::uint64_t{1} << block);
            }
        }
        return at;
    }

    /// A block that stays open may hold the first codes of a look-up.
    HWY_INLINE void finish(int block) {
        auto [window, held, place] = progress_[block];
        for (Code code;
             (code = code_in(static_cast<std::uint16_t>(window >> 48))).length <= held;) {
            place = static_cast<int>(put(code, block, place));
            window <<= code.length;
            held -= code.length;
        }
        places_ |= place;
    }

    HWY_INLINE void deliver(const std::uint8_t* blocks, Macroblocks& macroblocks) const {
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            Macroblock& macroblock = macroblocks[member];
            const std::uint8_t* const bytes = blocks + (member * dif::block_bytes);
            const int base = step_of(quantiser_of(bytes), 0);
            macroblock.by_fields = BlockHeader::of(bytes + area_starts[0]).by_fields;
#pragma GCC unroll 8
            for (int block = 0; block < macroblock_blocks; ++block) {
                const BlockHeader header = BlockHeader::of(bytes + area_starts[block]);
                macroblock.dc[block] = static_cast<std::int16_t>(header.dc);
                macroblock.steps[block] = static_cast<std::int16_t>(base << header.block_class);
                unscan(&levels_[((member * macroblock_blocks) + block) * block_stride],
                       &macroblock.levels[8 * block]);
            }
        }
        for (const auto [block, place, level] : std::span(large_).first(large_count_)) {
            macroblocks[block / macroblock_blocks]
                .levels[spectrum_scan[place] + (8 * (block % macroblock_blocks))] = level;
        }
    }

    /// The first pass does not stop at a block's last place, so an overrun needs room after them.
    alignas(64) std::array<std::int8_t, (segment_blocks * block_stride) + 512> levels_;
    std::array<Progress, segment_blocks> progress_;
    std::array<Pool<segment_code_bits / dif::segment_macroblocks>, dif::segment_macroblocks> pools_;
    Pool<segment_code_bits> common_;
    std::array<LargeLevel, segment_code_bits / longest_code> large_;
    std::size_t large_count_;
    /// The bits of all blocks' places together, which show any overrun.
    std::size_t places_;
};

bool read(const std::uint8_t* blocks, Macroblocks& macroblocks) {
    QuickReader reader;
    return reader.read(blocks, macroblocks);
}

} // namespace
} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
