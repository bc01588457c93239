#include "vbi-data/text/screen.hpp"

#include "base/text.hpp"
#include "base/unicode.hpp"

#include <fmt/core.h>

#include <span>
#include <utility>

namespace bp::vbi {
namespace {

std::string opening_tags(const Cell& style) {
    const std::string colour =
        style.ink == Ink::white ? "" : fmt::format("<font color=\"#{:06x}\">", rgb_of(style.ink));
    return colour + (style.is_italic ? "<i>" : "");
}

std::string closing_tags(const Cell& style) {
    return std::string(style.is_italic ? "</i>" : "") + (style.ink == Ink::white ? "" : "</font>");
}

std::string text_of(std::span<const Cell> row, bool has_tags) {
    std::string text;
    Cell style;
    bool has_gap = false;
    for (const Cell& cell : row) {
        if (!cell.is_shown || cell.character == U' ') {
            has_gap = !text.empty();
            continue;
        }
        const bool changes =
            has_tags && (cell.ink != style.ink || cell.is_italic != style.is_italic);
        text += changes ? closing_tags(style) : "";
        text += std::exchange(has_gap, false) ? " " : "";
        text += changes ? opening_tags(cell) : "";
        style = changes ? cell : style;
        text += base::encoded({&cell.character, 1});
    }
    return text + closing_tags(style);
}

} // namespace

std::string Screen::text() const {
    return joined_rows(false);
}

std::string Screen::tagged_text() const {
    return joined_rows(true);
}

std::string Screen::joined_rows(bool has_tags) const {
    std::vector<std::string> lines;
    for (int row = 0; row < rows(); ++row) {
        std::string line = text_of({&at(0, row), static_cast<std::size_t>(columns_)}, has_tags);
        if (!line.empty()) {
            lines.push_back(std::move(line));
        }
    }
    return base::join(lines, "\n");
}

} // namespace bp::vbi
