// The controls of the scopes that show levels against time.
#pragma once

#include <backporch/parameter.hpp>

#include <array>

namespace bp::scopes {

inline constexpr Parameter magnify_parameter{
    .id = "magnify",
    .label = "Magnify",
    .unit = "×",
    .fallback = "1",
    .minimum = 1,
    .maximum = 200,
    .help = "Spreads a part of the line over the whole width."};
inline constexpr Parameter position_parameter{.id = "position",
                                              .label = "Position",
                                              .unit = "%",
                                              .fallback = "50",
                                              .minimum = 0,
                                              .maximum = 100,
                                              .help =
                                                  "The place along the line that is magnified."};
inline constexpr Parameter gain_parameter{
    .id = "gain",
    .label = "Gain",
    .unit = "×",
    .fallback = "1",
    .minimum = 0.5,
    .maximum = 20,
    .help = "Spreads a part of the levels over the whole height."};
inline constexpr Parameter level_parameter{.id = "level",
                                           .label = "Level",
                                           .unit = "%",
                                           .fallback = "0",
                                           .minimum = 0,
                                           .maximum = 100,
                                           .help = "The level that stays in sight under gain."};
inline constexpr std::array cursor_parameters{
    Parameter{.id = "cursor-a",
              .label = "Cursor A",
              .help = "Draws a line at this level, in the units of the scale."},
    Parameter{.id = "cursor-b",
              .label = "Cursor B",
              .help = "A second line. The caption gives the difference."}};

inline constexpr Parameter filter_parameter{
    .id = "filter",
    .type = Type::choice,
    .label = "Filter",
    .fallback = "flat",
    .choices = "flat|luma|chroma",
    .help = "Of a composite signal: all of it, or without its chroma, or the chroma alone."};

inline constexpr std::uint32_t cursor_colour = 0x5AA9F5;

} // namespace bp::scopes
