#include "dif/places.hpp"

#include <algorithm>
#include <mutex>

namespace bp::dif {
namespace {

constexpr int sequence_segments = video_blocks / segment_macroblocks;
// For each macroblock of a segment: its column of superblocks, and how many rows it lies further.
constexpr std::array superblock_columns{2, 1, 3, 0, 4};
constexpr std::array row_offsets{2, 6, 8, 0, 4};

/// A macroblock by its place in the stream.
struct Origin {
    int channel = 0;
    int sequence = 0;
    int segment = 0;
    int member = 0;
};

constexpr Place place_at(int x, int y, int width, int height) {
    return {static_cast<std::int16_t>(x), static_cast<std::int16_t>(y),
            static_cast<std::int16_t>(width), static_cast<std::int16_t>(height)};
}

constexpr Place square(int column, int row) {
    return place_at(16 * column, 16 * row, 16, 16);
}

/// 1080 lines leave a strip of 8.
constexpr Place in_bottom_strip(int column) {
    return place_at(32 * column, 1072, 32, 8);
}

/// The ten columns that a grid of 90 has too many hold the top and the bottom (BT.1620, 4.1.3.1).
Place in_1080_60(int column, int row) {
    const int spare = column - 80;
    if (spare < 0) {
        return square(column, row + 4);
    }
    if (row < 32) {
        return square((10 * (row / 4)) + spare, row % 4);
    }
    if (row < 56) {
        return square((10 * ((row - 32) / 3)) + spare, 64 + ((row - 32) % 3));
    }
    return in_bottom_strip((10 * (row - 56)) + spare);
}

/// BT.1620, 3.7.2.1 inverted, and 4.1.3 to 4.1.5.
Place in_dv100(const System& system, const Origin& origin) {
    const bool is_1080_50 = system.is_50_hz && system.family == Family::dv100_1080;
    if (is_1080_50 && origin.sequence == 11) {
        const int edge = (sequence_segments * origin.member) + origin.segment;
        return edge < 90 ? square(edge, 0) : in_bottom_strip(edge - 90);
    }
    const int segment = (sequence_segments * origin.sequence) + origin.segment;
    const int offset = (4 * origin.channel) + row_offsets.at(origin.member);
    const int superblock = is_1080_50 ? (offset + (segment % 11)) % 11
                                      : (offset + (segment / 135) + (2 * (segment % 5))) % 10;
    const int within = is_1080_50 ? segment / 11 : segment % 135 / 5;
    const int strip = (2 * superblock_columns.at(origin.member)) + (origin.channel % 2);
    if (system.family == Family::dv100_720) {
        const int cell = (27 * superblock) + within;
        return square((6 * strip) + (cell % 6), cell / 6);
    }
    const int column = (9 * strip) + (within % 9);
    const int row = (6 * superblock) + (2 * (within / 9)) + (origin.channel / 2);
    return is_1080_50 ? square(column, row + 1) : in_1080_60(column, row);
}

/// In a superblock, macroblocks run down one column and up the next (IEC 61834-2, SMPTE ST 314).
Place in_standard_definition(const System& system, const Origin& origin) {
    const auto winding = [](int cell, int rows) {
        return cell / rows % 2 == 0 ? cell % rows : rows - 1 - (cell % rows);
    };
    const int across = superblock_columns.at(origin.member);
    const int down = (origin.sequence + row_offsets.at(origin.member)) % system.channel_sequences();
    const int column = (9 * across) + (origin.segment / 3);
    if (system.family == Family::dv25_420) {
        return square(column, (3 * down) + winding(origin.segment, 3));
    }
    if (system.family == Family::dv50) {
        const int row = (3 * ((2 * down) + origin.channel)) + winding(origin.segment, 3);
        return place_at(16 * column, 8 * row, 16, 8);
    }
    // At 4:1:1 a superblock is four and a half columns wide, and the last half column is square.
    const int cell = origin.segment + (3 * (across % 2));
    const int x = 32 * ((9 * across / 2) + (cell / 6));
    const int height = x < 704 ? 8 : 16;
    return place_at(x, (48 * down) + (height * winding(cell, 6)), 256 / height, height);
}

std::vector<Segment> list_segments(const System& system, int half) {
    std::vector<Segment> segments;
    for (int sequence = 0; sequence < system.sequences(); ++sequence) {
        for (int index = 0; index < sequence_segments && system.holds_macroblocks(sequence);
             ++index) {
            const Slot first{Section::video, segment_macroblocks * index};
            Segment& segment = segments.emplace_back();
            segment.block = (sequence * sequence_blocks) + first.place();
            for (int member = 0; member < segment_macroblocks; ++member) {
                const Origin origin{(2 * half) + (sequence / system.channel_sequences()),
                                    sequence % system.channel_sequences(), index, member};
                segment.places.at(member) = system.is_dv100()
                                                ? in_dv100(system, origin)
                                                : in_standard_definition(system, origin);
            }
        }
    }
    std::ranges::sort(segments, {}, [](const Segment& segment) {
        return std::pair(segment.places[0].y, segment.places[0].x);
    });
    return segments;
}

} // namespace

const std::vector<Segment>& segments_of(const System& system, int half) {
    struct Listing {
        std::once_flag once;
        std::vector<Segment> segments;
    };
    static std::vector<Listing> listings(2 * systems().size());
    Listing& listing = listings.at((2 * (&system - systems().data())) + half);
    std::call_once(listing.once, [&] { listing.segments = list_segments(system, half); });
    return listing.segments;
}

} // namespace bp::dif
