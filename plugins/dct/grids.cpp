#include "dct/grids.hpp"

#include "base/text.hpp"

#include <cmath>

namespace bp::dct {
namespace {

constexpr std::uint32_t empty_cell = 0x1A1D22;
constexpr std::uint32_t dropped_cell = 0x0A0B0D;
constexpr std::uint32_t zero_ink = 0x757C87;

/// By the logarithm, as a block's coefficients span three decades.
std::uint32_t shade_of(double coefficient) {
    const double strength = std::log1p(std::abs(coefficient) / 4) / std::log1p(256.0);
    return mixed(empty_cell, coefficient > 0 ? 0xD9701A : 0x2A78E4, strength);
}

} // namespace

std::uint32_t grey_of(float sample, const PictureFormat& format) {
    const CodeScale scale = CodeScale::of(format, 0);
    const double code = std::ldexp(sample, format.depth - 8);
    return mixed(0, white, (code - scale.zero) / scale.span);
}

std::uint32_t colour_of_sign(double value) {
    return value > 0 ? 0xFFB870 : 0x8CBEFF;
}

Point Grid::centre_of(int place) const {
    const int row = place / side;
    return {left_ + (cell_width * ((place % side) + 0.5)), top_ + (cell_height * (row + 0.5))};
}

void Grid::shade(int place, std::uint32_t colour) const {
    const Box cell{left_ + (cell_width * (place % side)), top_ + (cell_height * (place / side)),
                   cell_width, cell_height};
    sheet_.fill(cell.grown(-2, -2), colour);
}

void Grid::write(int place, double value, std::uint32_t colour) const {
    const std::string text = base::figure_text(static_cast<double>(std::lround(value)), 0);
    const bool fits = faces_.usual.width_of(text) <= cell_width - 10;
    sheet_.write(fits ? faces_.usual : faces_.narrow, text, centre_of(place), Align::centre,
                 colour);
}

void Grid::show_samples(const Block& samples, const PictureFormat& format) const {
    for (int place = 0; place < block_size; ++place) {
        const std::uint32_t grey = grey_of(samples[place], format);
        shade(place, grey);
        write(place, samples[place], lettering::part_of(grey, 0) > 128 ? 0 : white);
    }
}

void Grid::show_coefficients(const Block& coefficients) const {
    for (int place = 0; place < block_size; ++place) {
        const float coefficient = coefficients[place];
        shade(place, shade_of(coefficient));
        write(place, coefficient, std::lround(coefficient) == 0 ? zero_ink : white);
    }
}

void Grid::show_levels(const Levels& levels, const Settings& settings) const {
    for (int turn = 0; turn < block_size; ++turn) {
        const int place = settings.scan[turn];
        const double coefficient = levels[place] * static_cast<double>(settings.steps[place]);
        shade(place, turn < settings.keep ? shade_of(coefficient) : dropped_cell);
    }
    draw_path(levels, settings);
    for (int turn = 0; turn < settings.keep; ++turn) {
        const int place = settings.scan[turn];
        write(place, levels[place], levels[place] == 0 ? zero_ink : white);
    }
}

void Grid::draw_path(const Levels& levels, const Settings& settings) const {
    int last_sent = settings.keep - 1;
    while (last_sent > 0 && levels[settings.scan[last_sent]] == 0) {
        --last_sent;
    }
    for (int turn = 1; turn < settings.keep; ++turn) {
        const Point from = centre_of(settings.scan[turn - 1]);
        const Point to = centre_of(settings.scan[turn]);
        // It stops short of the figures, at an ellipse about each.
        const double clear = 1 / std::hypot((to.x - from.x) / 37, (to.y - from.y) / 28);
        // A level stroke beside a figure would read as a minus, so it keeps to the grid's edge.
        const bool is_level = from.y == to.y;
        const double aside = settings.scan[turn] < side ? -29 : 29;
        const auto along = [&](double share) {
            return Point{std::lerp(from.x, to.x, share),
                         is_level ? from.y + aside : std::lerp(from.y, to.y, share)};
        };
        const bool is_sent = turn <= last_sent;
        const double gap = is_level ? 0.15 : clear;
        sheet_.line(along(gap), along(1 - gap), is_sent ? 6 : 4, is_sent ? green : 0x444A54);
    }
}

} // namespace bp::dct
