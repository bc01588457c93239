// Writing the bits. It has no vectors, but gains from each target's shifts and bit counts.
// encode_kernels.cpp includes this once for each target.

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
namespace {

void spell(const WordTable& words, const Quantised& levels, int lane, std::uint32_t header,
           BlockString& string) {
    std::uint8_t* const start = string.bytes.data();
    // Its low bits are the last that were put, of which only those of the last byte are needed.
    std::uint64_t recent = header;
    unsigned length = header_bits;
    start[0] = static_cast<std::uint8_t>(header >> (header_bits - 8));
    const auto put = [&](const Word& word) HWY_ATTR {
        recent = (recent << word.length) | word.bits;
        store_bits(start + (length / 8), recent << (64 - (length % 8) - word.length));
        length += word.length;
    };
    std::size_t next = 1;
    for (std::uint64_t filled = levels.filled_in(lane); filled != 0; filled &= filled - 1) {
        const std::size_t place = hwy::Num0BitsBelowLS1Bit_Nonzero64(filled);
        put(words[place - next][levels.symbols[place][lane]]);
        next = place + 1;
    }
    put({end_of_block, end_of_block_bits});
    string.bits = static_cast<int>(length);
}

/// An area from its third byte on. The first two are always its own block's.
struct Tail {
    static constexpr int skipped_bits = 16;

    std::uint64_t bits;
    unsigned used;
    unsigned size;
};

/// Bits that have found no place yet. Its first byte must be cleared before any are appended.
struct Overflow {

    HWY_INLINE void deal_to(Tail& tail) {
        const unsigned count = std::min(tail.size - tail.used, end - at);
        tail.bits |= first_bits(peek_64_bits(bytes.data(), at), count) >> (tail.used % 64);
        tail.used += count;
        at += count;
    }

    std::array<std::uint8_t, (segment_code_bits / 8) + 16> bytes;
    unsigned at = 0;
    unsigned end = 0;
};

void pack(const SegmentStrings& strings, std::uint8_t* blocks) {
    std::array<Tail, segment_blocks> tails;
    std::array<Overflow, dif::segment_macroblocks> overflows;
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
        std::uint8_t* const overflow = overflows[member].bytes.data();
        overflow[0] = 0;
        unsigned end = 0;
#pragma GCC unroll 8
        for (int block = 0; block < macroblock_blocks; ++block) {
            const BlockString& string = strings[(member * macroblock_blocks) + block];
            const std::uint8_t* const own = string.bytes.data();
            const unsigned size = area_bits[block];
            const auto length = static_cast<unsigned>(string.bits);
            const unsigned used = std::min(length, size) - Tail::skipped_bits;
            std::memcpy(blocks + (member * dif::block_bytes) + area_starts[block], own, 2);
            tails[(member * macroblock_blocks) + block] = {first_bits(load_bits(own + 2), used),
                                                           used, size - Tail::skipped_bits};
            // Few strings are longer than this, so the loop after it is seldom entered.
            const unsigned more = std::min(std::max(length, size) - size, 64U);
            append_bits(overflow, end, first_bits(load_bits(own + (size / 8)), more));
            end = append_rest(overflow, end + more, own, size + 64, length);
        }
        overflows[member].end = end;
    }
    Overflow common;
    common.bytes[0] = 0;
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
        Overflow& own = overflows[member];
        for (int block = 0; block < macroblock_blocks && own.end > 0; ++block) {
            own.deal_to(tails[(member * macroblock_blocks) + block]);
        }
        common.end =
            append_rest(common.bytes.data(), common.end, own.bytes.data(), own.at, own.end);
    }
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
#pragma GCC unroll 8
        for (int block = 0; block < macroblock_blocks; ++block) {
            Tail& tail = tails[(member * macroblock_blocks) + block];
            common.deal_to(tail);
            const std::uint64_t filled = big_endian(tail.bits | ~first_bits(~0ULL, tail.used));
            std::memcpy(blocks + (member * dif::block_bytes) + area_starts[block] + 2, &filled,
                        (area_bits[block] - Tail::skipped_bits) / 8);
        }
    }
}

} // namespace
} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
