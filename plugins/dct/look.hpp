// What the two scopes draw alike.
#pragma once

#include "dct/coder.hpp"
#include "lettering/sheet.hpp"

#include <fmt/core.h>

#include <string>

namespace bp::dct {

using lettering::Align;
using lettering::Box;
using lettering::Font;
using lettering::mixed;
using lettering::Point;
using lettering::Sheet;
using lettering::Typeface;

inline constexpr std::uint32_t white = 0xFFFFFF;
/// Of what is sent.
inline constexpr std::uint32_t green = 0x6FE0A0;

inline Point point_at(int x, int y) {
    return {static_cast<double>(x), static_cast<double>(y)};
}

/// The figures of the whole picture.
inline std::string totals_text(const Tally& tally, const Stream& stream, std::int64_t frame) {
    return fmt::format("≠ 0: {:.1f}%  ·  {:.1f} Mbit/s", tally.percent_left(),
                       megabits_a_second(tally, stream, frame));
}

} // namespace bp::dct
