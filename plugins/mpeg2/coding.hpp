// How a frame was coded, as all the scopes start from it.
#pragma once

#include "mpeg2/macroblocks.hpp"
#include "mpeg2/pan_scan.hpp"

namespace bp::mpeg2 {

inline constexpr std::uint32_t unknown_colour = 0x8A8F98;
inline constexpr std::uint32_t fault_colour = 0xD05CF0;

inline constexpr std::array picture_types{PictureType::intra, PictureType::predicted,
                                          PictureType::bidirectional};

/// Short enough for a legend.
inline constexpr const char* needs_mpeg2 = "Needs an MPEG-2 file, or codec just before";

std::uint32_t colour_of(PictureType type);
std::string name_of(PictureType type);

/// It points into the frame, which outlives it.
struct Coding {
    explicit Coding(const Frame& frame);

    /// Why nothing can be said of the frame; null if something can.
    const char* obstacle = nullptr;
    CodedPicture coded;
    Sequence sequence;
    /// Those among the frame's own bytes.
    Headers headers;
    /// Its place among the neighbours, unless it was lost from the stream.
    std::optional<std::size_t> own;
    /// Nothing without a sequence display extension.
    std::optional<PanScan> pan_scan;

    /// Why its macroblocks cannot be read; null if they can.
    [[nodiscard]] const char* macroblock_obstacle() const;
    [[nodiscard]] bool is_field_pair() const;
    [[nodiscard]] Summary summary() const;
    /// From its I-picture up to the next, in the order of coding.
    [[nodiscard]] std::span<const Summary> group() const;
};

/// Those that are shown, in that order.
std::vector<Summary> in_order_of_showing(std::span<const Summary> frames);

} // namespace bp::mpeg2
