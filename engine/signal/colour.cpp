#include "signal/colour.hpp"

#include <backporch/error.hpp>

#include <string>

namespace bp::signal {
namespace {

struct LumaWeights {
    double red;
    double blue;
};

// ITU-T H.273, table 4.
LumaWeights luma_weights(Matrix matrix) {
    switch (matrix) {
    case Matrix::bt709:
        return {0.2126, 0.0722};
    case Matrix::fcc:
        return {0.30, 0.11};
    case Matrix::bt601:
        return {0.299, 0.114};
    case Matrix::smpte240:
        return {0.212, 0.087};
    case Matrix::bt2020:
        return {0.2627, 0.0593};
    default:
        throw Refusal("colour matrix " + std::to_string(static_cast<int>(matrix)) +
                      " of ITU-T H.273 is not supported");
    }
}

double dot(const Triple& a, const Triple& b) {
    return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);
}

Triple cross(const Triple& a, const Triple& b) {
    return {(a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]),
            (a[0] * b[1]) - (a[1] * b[0])};
}

} // namespace

Triple Affine::operator()(const Triple& input) const {
    return {dot(gain[0], input) + offset[0], dot(gain[1], input) + offset[1],
            dot(gain[2], input) + offset[2]};
}

Affine Affine::then(const Affine& next) const {
    Affine result{.offset = next(offset)};
    for (std::size_t column = 0; column < 3; ++column) {
        const Triple own{gain[0][column], gain[1][column], gain[2][column]};
        for (std::size_t row = 0; row < 3; ++row) {
            result.gain[row][column] = dot(next.gain[row], own);
        }
    }
    return result;
}

Affine Affine::inverse() const {
    const double determinant = dot(gain[0], cross(gain[1], gain[2]));
    Affine result;
    for (std::size_t column = 0; column < 3; ++column) {
        const Triple cofactors = cross(gain[(column + 1) % 3], gain[(column + 2) % 3]);
        for (std::size_t row = 0; row < 3; ++row) {
            result.gain[row][column] = cofactors[row] / determinant;
        }
    }
    result.offset = result({-offset[0], -offset[1], -offset[2]});
    return result;
}

Affine encoding(Matrix matrix) {
    if (matrix == Matrix::rgb) {
        return {};
    }
    const auto [red, blue] = luma_weights(matrix);
    const double green = 1 - red - blue;
    const double cb = 0.5 / (1 - blue);
    const double cr = 0.5 / (1 - red);
    return {
        .gain = {
            {{red, green, blue}, {-red * cb, -green * cb, 0.5}, {0.5, -green * cr, -blue * cr}}}};
}

Affine rgb_to_codes(const PictureFormat& format) {
    Affine quantise;
    for (std::size_t plane = 0; plane < 3; ++plane) {
        const Levels plane_levels = levels(format, static_cast<int>(plane));
        quantise.gain[plane][plane] = plane_levels.span;
        quantise.offset[plane] = plane_levels.zero;
    }
    return encoding(format.matrix).then(quantise);
}

Affine codes_to_codes(const PictureFormat& from, const PictureFormat& to) {
    return rgb_to_codes(from).inverse().then(rgb_to_codes(to));
}

} // namespace bp::signal
