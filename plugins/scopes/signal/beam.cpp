#include "scopes/signal/beam.hpp"

namespace bp::scopes {
namespace {

/// From -1 to the number of cells, which are both off the scale.
std::vector<int> rows_of(std::span<const float> values, const Extent& extent) {
    const auto gain = static_cast<float>(extent.cells / (extent.high - extent.low));
    const auto offset = static_cast<float>(1 - (extent.low * gain));
    const auto top = static_cast<float>(extent.cells + 1);
    std::vector<int> rows(values.size());
    std::ranges::transform(values, rows.begin(), [=](float value) {
        return static_cast<int>(std::min(top, std::max(0.0F, offset + (gain * value)))) - 1;
    });
    return rows;
}

void add(std::uint16_t& cell, int hits) {
    cell = static_cast<std::uint16_t>(std::min(cell + hits, 0xFFFF));
}

} // namespace

void draw_points(std::span<const float> values, const Extent& extent, const Cells& cells) {
    const std::vector<int> rows = rows_of(values, extent);
    const std::int64_t step = (std::int64_t{cells.width} << 32) / std::ssize(rows);
    std::int64_t column = step / 2;
    for (const int row : rows) {
        if (row >= 0 && row < cells.height) {
            add(cells.at(static_cast<int>(column >> 32), row), 1);
        }
        column += step;
    }
}

void draw_beam(std::span<const float> values, const Extent& extent, const Cells& cells) {
    const std::vector<int> rows = rows_of(values, extent);
    for (std::size_t point = 0; point + 1 < rows.size(); ++point) {
        const auto column =
            static_cast<int>(((2 * point) + 1) * cells.width / (2 * (rows.size() - 1)));
        const auto [low, high] = std::minmax(rows[point], rows[point + 1]);
        // Even the fastest edge stays in sight.
        const int hits = std::max(beam_hits / (high - low + 1), beam_hits / 7);
        for (int row = std::max(low, 0); row <= std::min(high, cells.height - 1); ++row) {
            add(cells.at(column, row), hits);
        }
    }
}

} // namespace bp::scopes
