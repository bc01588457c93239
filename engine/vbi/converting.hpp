// What `convert` shares with the two steps that look after the data services for it.
#pragma once

#include "analogue/wss.hpp"

namespace bp::vbi {

/// Its pictures have no data on their rows, and a WideScreen record where the input has WSS.
inline constexpr const char* lift_step_id = "vbi-lift";
/// Its frames are at the rate of the raster `to`. They have no samples, but the lines and packets
/// that go beside the converted pictures, and the records below.
inline constexpr const char* carry_step_id = "vbi-carry";

/// It moves the captions and teletext of ancillary packets to lines, as `composite-encode` needs.
inline constexpr const char* draw_step_id = "vbi-draw";

/// Text: a warning on each line, of what could not be carried.
inline constexpr const char* losses_record = "backporch.vbi-losses/1";
/// A Timecode, from VITC that has no line to go on, of a frame that has no other label.
inline constexpr const char* vitc_label_record = "backporch.vitc-label/1";
/// Text, of a frame of the lift step: the services that it found on the rows, or nothing.
inline constexpr const char* on_rows_record = "backporch.vbi-on-rows/1";
inline constexpr const char* captions_title = "Captions";

struct WideScreen {
    static constexpr const char* record_id = "backporch.wide-screen/1";
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    analogue::wss::Bits bits = 0;
};

/// The format bits of WSS and the AFD codes that say the same of a 4:3 frame (ETSI TS 101 154,
/// annex B). The first that matches counts.
struct ShapeCodes {
    analogue::wss::Bits wss;
    int afd;
};
inline constexpr std::array<ShapeCodes, 9> narrow_shapes{
    {{8, 8}, {1, 11}, {2, 3}, {11, 10}, {4, 2}, {13, 4}, {14, 13}, {11, 14}, {11, 15}}};
inline constexpr analogue::wss::Bits anamorphic_bits = 7;

constexpr Afd afd_for(analogue::wss::Bits bits) {
    const int format = bits & analogue::wss::format_bits;
    const auto* const found = std::ranges::find(narrow_shapes, format, &ShapeCodes::wss);
    return {found == narrow_shapes.end() ? narrow_shapes[0].afd : found->afd,
            format == anamorphic_bits ? 1 : 0};
}

constexpr analogue::wss::Bits wss_for(Afd afd) {
    if (afd.wide_frame != 0) {
        return anamorphic_bits;
    }
    const auto* const found = std::ranges::find(narrow_shapes, afd.code, &ShapeCodes::afd);
    return found == narrow_shapes.end() ? narrow_shapes[0].wss : found->wss;
}

} // namespace bp::vbi
