#include "dv100/video/segment_reader.hpp"

#include "dv100/video/bits.hpp"
#include "dv100/video/codes.hpp"

#include <algorithm>

namespace bp::dv100 {
namespace {

using End = BlockReading::End;

/// What is left of an area, in bits from the start of the segment.
struct Area {
    int at = 0;
    int end = 0;
};

class BlockReader {
public:
    void start(Macroblock& macroblock, int block) { levels_ = &macroblock.levels[8 * block]; }

    /// Takes from the area until the block ends or the area is empty.
    void read(const std::uint8_t* bytes, Area& area) {
        while (reading.end == End::open && area.at < area.end) {
            const int fresh = std::min(longest_code - held_count_, area.end - area.at);
            const std::uint64_t bits = first_bits(peek_bits(bytes, area.at), fresh);
            held_ |= static_cast<std::uint16_t>(bits >> (48 + held_count_));
            const Code code = code_in(held_);
            if (code.length > held_count_ + fresh) {
                held_count_ += fresh;
                area.at += fresh;
                return;
            }
            area.at += code.length - held_count_;
            held_ = 0;
            held_count_ = 0;
            take(code);
        }
    }

    BlockReading reading;

private:
    void take(const Code& code) {
        reading.bits += code.length;
        place_ += code.advance;
        if (code.advance == 0) {
            reading.end = End::marked;
        } else if (place_ >= coefficients) {
            reading.end = End::overrun;
        } else {
            levels_[spectrum_scan.at(place_)] = code.level;
        }
    }

    std::int16_t* levels_ = nullptr;
    int place_ = 0;
    /// The start of a code that was cut.
    std::uint16_t held_ = 0;
    int held_count_ = 0;
};

void share(const std::uint8_t* bytes, std::span<BlockReader> readers, std::span<Area> areas) {
    auto area = areas.begin();
    for (BlockReader& reader : readers) {
        while (reader.reading.end == End::open && area != areas.end()) {
            reader.read(bytes, *area);
            area += area->at == area->end ? 1 : 0;
        }
    }
}

} // namespace

SegmentReading read_segment(dif::Bytes blocks, int sharing, Macroblocks& macroblocks) {
    std::array<std::uint8_t, segment_bytes + sizeof(std::uint64_t)> bytes{};
    std::ranges::copy(blocks.first(segment_bytes), bytes.begin());
    std::array<BlockReader, segment_blocks> readers;
    std::array<Area, segment_blocks> areas;
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
        Macroblock& macroblock = macroblocks.at(member) = {};
        const int first = member * macroblock_blocks;
        const int quantiser = quantiser_of(&bytes.at(member * dif::block_bytes));
        for (int block = 0; block < macroblock_blocks; ++block) {
            const int start = (member * dif::block_bytes) + area_starts.at(block);
            const BlockHeader header = BlockHeader::of(&bytes.at(start));
            macroblock.by_fields = block == 0 ? header.by_fields : macroblock.by_fields;
            macroblock.dc.at(block) = static_cast<std::int16_t>(header.dc);
            macroblock.steps.at(block) =
                static_cast<std::int16_t>(step_of(quantiser, header.block_class));
            areas.at(first + block) = {(8 * start) + header_bits,
                                       (8 * start) + area_bits.at(block)};
            readers.at(first + block).start(macroblock, block);
            readers.at(first + block).read(bytes.data(), areas.at(first + block));
        }
        share(bytes.data(), std::span(readers).subspan(first, macroblock_blocks),
              std::span(areas).subspan(first, macroblock_blocks));
    }
    share(bytes.data(), std::span(readers).first(sharing * macroblock_blocks),
          std::span(areas).first(sharing * macroblock_blocks));
    SegmentReading reading;
    for (int index = 0; index < segment_blocks; ++index) {
        reading.at(index / macroblock_blocks).at(index % macroblock_blocks) =
            readers.at(index).reading;
    }
    return reading;
}

} // namespace bp::dv100
