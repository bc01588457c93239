// The types of `pattern` that show how colours are mixed and carried. Both are 4:4:4.
#pragma once

#include "patterns/designs.hpp"

namespace bp::patterns {

constexpr Parameter light_parameter(const char* id, const char* label) {
    return {.id = id,
            .label = label,
            .unit = "%",
            .fallback = "100",
            .minimum = 0,
            .maximum = 100,
            .keyframes = true,
            .help = "The strength of one of the three lights, as light on the display."};
}

inline constexpr Parameter red_parameter = light_parameter("red", "Red light");
inline constexpr Parameter green_parameter = light_parameter("green", "Green light");
inline constexpr Parameter blue_parameter = light_parameter("blue", "Blue light");

PicturePtr lights(const Order& order);
PicturePtr colour_detail(const Order& order);

} // namespace bp::patterns
