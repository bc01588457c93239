// What the waveform monitor and the histogram share: their components, and the cells of a level.
#pragma once

#include "scopes/components.hpp"
#include "scopes/waveform_graticule.hpp"

#include <string>
#include <vector>

namespace bp::scopes {

inline constexpr Parameter mode_parameter{.id = "mode",
                                          .type = Type::choice,
                                          .label = "Mode",
                                          .fallback = "luma",
                                          .choices = "luma|rgb|ycbcr",
                                          .help = "Luma alone, or R, G and B, or Y, Cb and Cr."};

// In the order of Unit.
inline constexpr Parameter scale_parameter{
    .id = "scale",
    .type = Type::choice,
    .label = "Scale",
    .fallback = "percent",
    .choices = "percent|mv|code|ire",
    .help = "Black to white is 0 to 100%, 0 to 700 mV, the picture's own codes, or 0 to 100 IRE."};

struct Component {
    const char* name;
    std::uint32_t colour;
};

struct Mode {
    const char* title;
    Model model;
    /// How far the scale reaches below black and above white. R'G'B' made from Y'CbCr goes
    /// further than any code can.
    double margin;
    std::vector<Component> components;
};

Mode mode_of(const Setup& setup);
Unit unit_of(const Setup& setup);

/// One for each code, up to 10 bits.
CellScale level_cells(const PictureFormat& stored, const PictureFormat& shown, double margin);

/// "BT.709 · 10-bit", with the matrix only if it plays a part.
std::string coding_title(const PictureFormat& stored, const PictureFormat& shown);

} // namespace bp::scopes
