#include "dv100/video/picture_decoder.hpp"

#include "dv100/video/bits.hpp"

#include <algorithm>

namespace bp::dv100 {
namespace {

constexpr int bands = 6;
/// It is below the range of a DC.
constexpr int error_dc = -most_dc - 1;

const Spectrum& spread_weights_of(const dif::System& system) {
    static const auto all = [] {
        std::vector<Spectrum> spread;
        for (const dif::System& each : dif::systems()) {
            spread.push_back(spread_weights(weights_of(each)));
        }
        return spread;
    }();
    return all[&system - dif::systems().data()];
}

dif::Bytes bytes_from(const dif::Picture& picture, int block) {
    return picture.bytes().subspan(std::size_t{dif::block_bytes} * block);
}

/// The video error code (4.6) is taken to be that of DV25 and DV50, 8006h; this is not confirmed.
/// An encoder that is given luma of code 0 may write the same for block 0, but then the next block
/// is dark as well.
bool has_error_code(dif::Bytes block) {
    constexpr int dark = -200;
    const auto is_code = [&](int start) {
        return block[start] == 0x80 && block[start + 1] == 0x06;
    };
    const auto is_dark = [&](int start) { return BlockHeader::of(&block[start]).dc < dark; };
    const std::span others = std::span(area_starts).subspan(1);
    return std::ranges::any_of(others, is_code) ||
           (is_code(area_starts[0]) && std::ranges::none_of(others.first(3), is_dark));
}

/// No encoder writes an area of nothing but zeros, but a dropout often does.
bool has_blank_area(const std::uint8_t* block) {
    int blanks = 0;
#pragma GCC unroll 8
    for (const int start : area_starts) {
        blanks += load_bits(block + start) == 0 ? 1 : 0;
    }
    return blanks > 0;
}

Health health_by_flags(const dif::Picture& picture, int block) {
    if (!picture.has(block)) {
        return Health::absent;
    }
    if (has_error_code(picture.block(block))) {
        return Health::error_code;
    }
    if (dif::is_flagged_lost(picture, block)) {
        return Health::flagged;
    }
    if (has_blank_area(picture.block(block).data())) {
        return Health::impossible;
    }
    return dif::Status::of(picture.block(block)).is_concealed() ? Health::concealed : Health::good;
}

template <int Width>
void place_rows(const std::uint8_t* upper_block, int lower_offset, bool by_fields,
                const Halves<std::uint8_t>& halves, std::ptrdiff_t stride) {
    constexpr int tile_row = Tile::index_of(1, 0, 0);
    // By fields, the upper block has the even rows, and the lower one the odd rows.
    const int to_odd_row = by_fields ? lower_offset : tile_row;
    const int to_next_pair = by_fields ? tile_row : 2 * tile_row;
    const int to_lower_half = by_fields ? 4 * tile_row : lower_offset;
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; ++pair) {
        const std::uint8_t* const even = upper_block + (pair * to_next_pair);
        const std::ptrdiff_t row = 2 * pair * stride;
        std::memcpy(halves.upper + row, even, Width);
        std::memcpy(halves.upper + row + stride, even + to_odd_row, Width);
        std::memcpy(halves.lower + row, even + to_lower_half, Width);
        std::memcpy(halves.lower + row + stride, even + to_lower_half + to_odd_row, Width);
    }
}

void place_tile(const Tile& tile, bool by_fields, const dif::Place& place,
                const Planes<std::uint8_t>& planes) {
    using Target = Halves<std::uint8_t>;
    place_rows<16>(tile.data(), 16, by_fields, Target::of(planes, 0, place), planes[0].stride);
    place_rows<8>(&tile[Tile::index_of(0, 4, 0)], 8, by_fields, Target::of(planes, 2, place),
                  planes[2].stride);
    place_rows<8>(&tile[Tile::index_of(0, 6, 0)], 8, by_fields, Target::of(planes, 1, place),
                  planes[1].stride);
}

class BandDecoder {
public:
    BandDecoder(const dif::Picture& picture, const Planes<std::uint8_t>* planes,
                const DecodeKernels& kernels)
        : picture_(picture), planes_(planes), kernels_(kernels),
          weights_(spread_weights_of(picture.system())) {}

    Losses decode(std::span<const dif::Segment> segments) {
        for (std::size_t index = 0; index < segments.size(); ++index) {
            prefetch(segments[std::min(index + 2, segments.size() - 1)]);
            if (!decode_if_whole(segments[index])) {
                decode_with_care(segments[index]);
            }
        }
        return std::move(losses_);
    }

private:
    /// Its blocks, and the rows that its macroblocks are the first to reach in a line of the cache.
    void prefetch(const dif::Segment& segment) const {
        constexpr int line_bytes = 64;
        const dif::Bytes bytes = bytes_from(picture_, segment.block);
        for (int at = 0; at < segment_bytes; at += line_bytes) {
            __builtin_prefetch(&bytes[at]);
        }
        if (planes_ == nullptr) {
            return;
        }
        for (const dif::Place& place : segment.places) {
            for (int plane = 0; plane < 3; ++plane) {
                const int x = plane == 0 ? place.x : place.x / 2;
                for (int y = place.y; x % line_bytes == 0 && y < place.y + place.height; ++y) {
                    __builtin_prefetch(&(*planes_)[plane].at(x, y), 1);
                }
            }
        }
    }

    bool decode_if_whole(const dif::Segment& segment) {
        const dif::Bytes bytes = bytes_from(picture_, segment.block);
        bool is_whole = bytes.size() >= segment_bytes + read_beyond_segment &&
                        picture_.header(segment.block / dif::sequence_blocks).has_video;
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            is_whole = is_whole && picture_.has(segment.block + member) &&
                       dif::Status::of(bytes.subspan(member * dif::block_bytes)).code == 0 &&
                       !has_blank_area(&bytes[member * dif::block_bytes]);
        }
        is_whole = is_whole && kernels_.read(bytes.data(), macroblocks_);
        for (int member = 0; is_whole && member < dif::segment_macroblocks; ++member) {
            const Macroblock& macroblock = macroblocks_[member];
            is_whole = show(macroblock, segment.places[member]) &&
                       std::ranges::count(macroblock.dc, error_dc) == 0;
        }
        return is_whole;
    }

    void decode_with_care(const dif::Segment& segment) {
        const Examination found(picture_, segment);
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            show(found.macroblocks.at(member), segment.places.at(member));
            losses_.concealed += found.health.at(member) == Health::concealed ? 1 : 0;
            if (is_lost(found.health.at(member))) {
                losses_.lost.push_back(
                    {segment.block + member, segment.places.at(member), found.health.at(member)});
            }
        }
    }

    bool show(const Macroblock& macroblock, const dif::Place& place) {
        const bool is_possible = kernels_.reconstruct(macroblock, weights_, tile_);
        if (planes_ != nullptr) {
            place_tile(tile_, macroblock.by_fields, place, *planes_);
        }
        return is_possible;
    }

    Macroblocks macroblocks_;
    Tile tile_{};
    const dif::Picture& picture_;
    const Planes<std::uint8_t>* planes_;
    const DecodeKernels& kernels_;
    const Spectrum& weights_;
    Losses losses_;
};

} // namespace

/// The bits that a damaged macroblock lends or borrows are unknown, so the third pass can be
/// trusted only among those before it.
Examination::Examination(const dif::Picture& picture, const dif::Segment& segment) {
    const DecodeKernels kernels = decode_kernels();
    const auto read_and_judge = [&](int sharing) {
        reading = read_segment(bytes_from(picture, segment.block), sharing, macroblocks);
        for (int member = 0; member < dif::segment_macroblocks; ++member) {
            Tile tile;
            const bool is_possible =
                std::ranges::count(reading.at(member), BlockReading::End::overrun,
                                   &BlockReading::end) == 0 &&
                kernels.reconstruct(macroblocks.at(member), spread_weights_of(picture.system()),
                                    tile);
            if (!is_possible && !is_lost(health.at(member))) {
                health.at(member) = Health::impossible;
            }
        }
    };
    for (int member = 0; member < dif::segment_macroblocks; ++member) {
        health.at(member) = health_by_flags(picture, segment.block + member);
    }
    read_and_judge(0);
    int sharing = 0;
    while (sharing < dif::segment_macroblocks && !is_lost(health.at(sharing)) &&
           dif::Status::of(picture.block(segment.block + sharing)).is_continuous()) {
        ++sharing;
    }
    if (sharing > 1) {
        read_and_judge(sharing);
    }
}

Losses decode_picture(const dif::Picture& picture, const Planes<std::uint8_t>* planes,
                      const ForEach& for_each, const DecodeKernels& kernels) {
    const std::span segments(dif::segments_of(picture.system(), picture.half()));
    std::array<Losses, bands> parts;
    for_each(bands, [&](int band) {
        const std::size_t first = segments.size() * band / bands;
        const std::size_t end = segments.size() * (band + 1) / bands;
        parts.at(band) =
            BandDecoder(picture, planes, kernels).decode(segments.subspan(first, end - first));
    });
    Losses all;
    for (const Losses& part : parts) {
        all.lost.insert(all.lost.end(), part.lost.begin(), part.lost.end());
        all.concealed += part.concealed;
    }
    return all;
}

} // namespace bp::dv100
