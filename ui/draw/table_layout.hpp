// Sets a scope's tables side by side, as many as fit, and the rest below.
#pragma once

#include "draw/typeface.hpp"

#include <backporch/table.hpp>

namespace bp::draw {

struct TableFonts {
    explicit TableFonts(double ui_scale);

    [[nodiscard]] const Typeface& of(TableCell::Role role) const;

    Typeface plain;
    Typeface strong;
    Typeface figures;
    /// From one row to the next.
    int pitch;
};

struct TableLayout {
    struct Text {
        std::string words;
        TableCell::Role role;
        std::uint32_t colour;
        int left;
        int baseline;
    };

    std::vector<Text> texts;
    /// One under each title.
    std::vector<Rectangle> rules;
    int height = 0;
    /// Some text was too wide, and is shortened.
    bool is_cut = false;
};

TableLayout lay_out(std::span<const TableCell> cells, const TableFonts& fonts, int width);

} // namespace bp::draw
