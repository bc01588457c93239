// Drawing into a layer: samples as points, the beam between two places, and curves.
#pragma once

#include "scopes/scope.hpp"

#include <span>
#include <vector>

namespace bp::scopes {

/// Counts rows of so many samples into cells.
class Scatter {
public:
    explicit Scatter(int samples);

    void add(const Rows& rows, const Projection& x, const Projection& y, const Cells& cells);

    /// For other ways of finding the cells: write their offsets here, and then call add_places().
    [[nodiscard]] std::int32_t* places() { return places_.data(); }
    void add_places(const Cells& cells);

private:
    Kernels kernels_ = kernels();
    int samples_;
    std::vector<std::int32_t> zeros_;
    std::vector<std::int32_t> places_;
};

/// In cells.
struct Place {
    float x;
    float y;
};

/// Adds one, up to `most`, to the cells of a square layer between two places, unless they are
/// nearer than `shortest`.
void join(Place from, Place to, int most, const Cells& cells, float shortest = 4);

/// The hits of a curve's own cells, and of those under it.
inline constexpr std::uint16_t on_curve = 96;
inline constexpr std::uint16_t under_curve = 1;

/// A height for each column, in cells. A height of 0 draws nothing.
void draw_curve(std::span<const int> heights, const Cells& cells);

} // namespace bp::scopes
