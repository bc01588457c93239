#include "scopes/signal/plane.hpp"

#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"

namespace bp::scopes {
namespace {

constexpr int plane_cells = 471;
constexpr std::size_t most_joined_lines = 24;

} // namespace

void PlaneScope::add_plane(double reach, std::size_t traces, int points) {
    reach_ = reach;
    traces_ = traces;
    const auto joined = static_cast<double>(std::min(traces, most_joined_lines));
    add_layer({-reach, -reach, reach, reach, std::max(joined / 2, 1.5), 0x58B880}, plane_cells,
              plane_cells);
    const double hits = static_cast<double>(traces) * points;
    add_layer({-reach, -reach, reach, reach, std::max(hits * 60 / (plane_cells * plane_cells), 0.5),
               phosphor, 1.4F},
              plane_cells, plane_cells);
}

void PlaneScope::plot(const Sight& sight, std::size_t trace, std::span<const float> x,
                      std::span<const float> y) const {
    // In pairs, since neighbouring lines differ in PAL.
    const std::size_t stride = std::max<std::size_t>(traces_ / most_joined_lines, 1);
    const bool is_joined = (trace / 2) % stride == 0;
    const auto gain = static_cast<float>(plane_cells / (2 * reach_));
    const auto place_of = [&](float value) {
        return std::clamp((plane_cells / 2.0F) + (gain * value), -1.0F * plane_cells,
                          2.0F * plane_cells);
    };
    Place last{};
    for (std::size_t point = 0; point < x.size(); ++point) {
        const Place next{place_of(x[point]), place_of(y[point])};
        if (std::min(next.x, next.y) >= 0 && std::max(next.x, next.y) < plane_cells) {
            std::uint16_t& cell =
                sight.layers[1].at(static_cast<int>(next.x), static_cast<int>(next.y));
            cell = static_cast<std::uint16_t>(std::min(cell + 1, 0xFFFF));
        }
        if (is_joined && point > 0) {
            join(last, next, most_joined_lines, sight.layers[0], 2);
        }
        last = next;
    }
}

} // namespace bp::scopes
