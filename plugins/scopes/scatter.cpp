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

Scatter::Scatter(int samples) : samples_(samples), zeros_(whole_blocks(samples)), places_(zeros_) {}

void Scatter::add(const Rows& rows, const Projection& x, const Projection& y, const Cells& cells) {
    kernels_.project(rows, x, 1, zeros_.data(), samples_, places());
    kernels_.project(rows, y, static_cast<int>(cells.stride), places(), samples_, places());
    add_places(cells);
}

/// A block of like samples is added at once, because each addition to a cell must wait for the
/// last.
void Scatter::add_places(const Cells& cells) {
    constexpr int most = std::numeric_limits<std::uint16_t>::max();
    std::uint16_t* const counts = cells.data;
    std::span<const std::int32_t> rest = std::span(places_).first(samples_);
    for (; rest.size() >= block; rest = rest.subspan(block)) {
        std::int32_t differences = 0;
        for (const std::int32_t place : rest.first<block>()) {
            differences |= place ^ rest[0];
        }
        if (differences == 0) {
            add_up_to(counts[rest[0]], block, most);
            continue;
        }
#pragma GCC unroll 16
        for (const std::int32_t place : rest.first<block>()) {
            add_up_to(counts[place], 1, most);
        }
    }
    for (const std::int32_t place : rest) {
        add_up_to(counts[place], 1, most);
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
