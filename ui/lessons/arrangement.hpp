// How the tiles of a page share its room: "picture*2 | (line / spectrum)".
#pragma once

#include "draw/canvas.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace bp::lessons {

struct Arrangement {
    double share = 1;
    /// Empty if it has parts.
    std::string tile;
    bool is_row = true;
    std::vector<Arrangement> parts;

    /// Throws a Failure.
    static Arrangement parse(std::string_view text);
    [[nodiscard]] std::string to_string() const;
    /// These two are in reading order.
    [[nodiscard]] std::vector<std::string> tiles() const;
    [[nodiscard]] std::vector<draw::Rectangle> places(const draw::Rectangle& room, int gap) const;
};

} // namespace bp::lessons
