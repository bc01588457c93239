#include "scopes/modes.hpp"

#include "scopes/marks.hpp"

namespace bp::scopes {

Mode mode_of(const Setup& setup) {
    constexpr Component luma{"Y", phosphor};
    const std::string name = setup.text(mode_parameter);
    if (name == "rgb") {
        return {"RGB", Model::rgb, 0.2, {{"R", 0xFF6A5E}, {"G", 0x62E87E}, {"B", 0x6CA2FF}}};
    }
    if (name == "ycbcr") {
        return {"YCbCr", Model::ycbcr, 0.11, {luma, {"Cb", 0x7CB8FF}, {"Cr", 0xFF8C96}}};
    }
    return {"Luma", Model::ycbcr, 0.11, {luma}};
}

Unit unit_of(const Setup& setup) {
    return static_cast<Unit>(setup.integer(scale_parameter));
}

CellScale level_cells(const PictureFormat& stored, const PictureFormat& shown, double margin) {
    const int codes_per_cell = 1 << std::max(shown.depth - 10, 0);
    if (stored.is_rgb() || !shown.is_rgb()) {
        return CellScale::covering(0, shown.max_code(), codes_per_cell);
    }
    // The outer cells gather all that is off the scale, so they must be in sight.
    const signal::Levels levels = signal::levels(shown, 0);
    const double beyond = (margin - 0.01) * levels.span;
    return CellScale::covering(levels.zero - beyond, levels.zero + levels.span + beyond,
                               codes_per_cell);
}

std::string coding_title(const PictureFormat& stored, const PictureFormat& shown) {
    std::string depth =
        fmt::format("{}-bit{}", shown.depth, shown.range == Range::full ? " full range" : "");
    if (stored.matrix == shown.matrix) {
        return depth;
    }
    return matrix_title(shown.is_rgb() ? stored.matrix : shown.matrix) + " · " + depth;
}

} // namespace bp::scopes
