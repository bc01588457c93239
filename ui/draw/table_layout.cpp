#include "draw/table_layout.hpp"

#include <algorithm>

namespace bp::draw {
namespace {

using Role = TableCell::Role;

int scaled(int pixels, double ui_scale) {
    return static_cast<int>(std::lround(pixels * ui_scale));
}

/// The width of each column of one table, with the gap after it.
std::vector<int> column_widths(std::span<const TableCell> table, const TableFonts& fonts) {
    std::vector<int> widths;
    std::size_t column = 0;
    for (const TableCell& cell : table) {
        if (cell.role == Role::title) {
            continue;
        }
        column = cell.role == Role::name ? 0 : column + 1;
        widths.resize(std::max(widths.size(), column + 1));
        const int gap = cell.role == Role::figure ? fonts.pitch / 5 : fonts.pitch * 2 / 3;
        const int width = fonts.of(cell.role).width_of(cell.text.view());
        widths[column] = std::max(widths[column], width == 0 ? 0 : width + gap);
    }
    return widths;
}

/// With its corner at 0, 0. Its one rule is as wide as it is.
TableLayout lay_out_one(std::span<const TableCell> table, const TableFonts& fonts, int room) {
    const std::vector<int> widths = column_widths(table, fonts);
    TableLayout layout;
    int widest = 0;
    std::size_t column = 0;
    int left = 0;
    for (const TableCell& cell : table) {
        const bool starts_line = cell.role == Role::title || cell.role == Role::name;
        left = starts_line ? 0 : left + widths[column];
        column = starts_line ? 0 : column + 1;
        layout.height += starts_line ? fonts.pitch : 0;
        const Typeface& font = fonts.of(cell.role);
        std::string words = font.fitted(std::string(cell.text.view()), room - left);
        const int width = font.width_of(words);
        layout.is_cut = layout.is_cut || words != cell.text.view();
        const int start = cell.role == Role::figure ? left + widths[column] - width : left;
        layout.texts.push_back({std::move(words), cell.role, cell.colour, start, layout.height});
        layout.height += cell.role == Role::title ? fonts.pitch / 3 : 0;
        widest = std::max(widest, start + width);
    }
    layout.rules.push_back({0, fonts.pitch * 4 / 3, widest, 1});
    layout.height += fonts.pitch * 2 / 3;
    return layout;
}

} // namespace

TableFonts::TableFonts(double ui_scale)
    : plain(Font::regular, scaled(11, ui_scale)), strong(Font::semibold, scaled(11, ui_scale)),
      figures(Font::mono, scaled(11, ui_scale)), pitch(scaled(15, ui_scale)) {}

const Typeface& TableFonts::of(Role role) const {
    if (role == Role::title) {
        return strong;
    }
    return role == Role::figure ? figures : plain;
}

TableLayout lay_out(std::span<const TableCell> cells, const TableFonts& fonts, int width) {
    // Widths are rounded up, so that tables stay in place while their figures change.
    const int grid = fonts.pitch;
    TableLayout all;
    Rectangle place;
    while (!cells.empty()) {
        const auto next = std::ranges::find(cells.subspan(1), Role::title, &TableCell::role);
        const auto table = cells.first(static_cast<std::size_t>(next - cells.begin()));
        cells = cells.subspan(table.size());
        TableLayout one = lay_out_one(table, fonts, width);
        const int own_width = (one.rules[0].width + fonts.pitch + grid - 1) / grid * grid;
        const bool fits_beside = place.right() + own_width <= width + fonts.pitch;
        place = {fits_beside ? place.right() : 0, fits_beside ? place.top : all.height, own_width,
                 one.height};
        for (TableLayout::Text& text : one.texts) {
            text.left += place.left;
            text.baseline += place.top;
            all.texts.push_back(std::move(text));
        }
        all.rules.push_back({place.left, place.top + one.rules[0].top,
                             std::min(own_width - fonts.pitch, width), 1});
        all.height = std::max(all.height, place.bottom());
        all.is_cut = all.is_cut || one.is_cut;
    }
    return all;
}

} // namespace bp::draw
