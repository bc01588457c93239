#include "scopes/scatter.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace bp::scopes {
namespace {

void add_up_to(std::uint16_t& cell, int hits, int most) {
    cell = static_cast<std::uint16_t>(std::min(cell + hits, most));
}

} // namespace

Scatter::Scatter(int samples)
    : samples_(samples), zeros_(whole_blocks(samples)), places_(zeros_.size() + block),
      ends_(places_.size()) {}

void Scatter::add(const Rows& rows, const Projection& x, const Projection& y, const Cells& cells) {
    kernels_.project(rows, x, 1, zeros_.data(), samples_, places());
    kernels_.project(rows, y, static_cast<int>(cells.stride), places(), samples_, places());
    add_places(cells);
}

/// A run of like samples is added at once, because each addition must wait for the last.
void Scatter::add_places(const Cells& cells) {
    std::fill(places_.begin() + samples_, places_.end(), -1);
    const int runs = kernels_.find_run_ends(places(), samples_, ends_.data());
    int last_end = -1;
    for (const int end : std::span(ends_).first(runs)) {
        add_up_to(cells.data[places_[end]], end - last_end,
                  std::numeric_limits<std::uint16_t>::max());
        last_end = end;
    }
}

void join(Place from, Place to, int most, const Cells& cells, float shortest) {
    const float length = std::max(std::abs(to.x - from.x), std::abs(to.y - from.y));
    if (length < shortest) {
        return;
    }
    const float steps = std::max(length, 1.0F);
    const Place step{(to.x - from.x) / steps, (to.y - from.y) / steps};
    const auto side = static_cast<float>(cells.width);
    for (int left = static_cast<int>(steps); left > 0; --left) {
        from = {from.x + step.x, from.y + step.y};
        if (std::min(from.x, from.y) >= 0 && std::max(from.x, from.y) < side) {
            add_up_to(cells.at(static_cast<int>(from.x), static_cast<int>(from.y)), 1, most);
        }
    }
}

void draw_curve(std::span<const int> heights, const Cells& cells) {
    for (int x = 0; x < cells.width; ++x) {
        const int height = std::min(heights[x], cells.height);
        const int lower_neighbour =
            std::min(heights[std::max(x - 1, 0)], heights[std::min(x + 1, cells.width - 1)]);
        for (int y = 0; y < height; ++y) {
            cells.at(x, y) = y + 1 == height || y >= lower_neighbour ? on_curve : under_curve;
        }
    }
}

} // namespace bp::scopes
