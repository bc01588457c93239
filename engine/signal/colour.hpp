// Colour matrices and quantisation, after ITU-R BT.601, BT.709 and ITU-T H.273.
#pragma once

#include <backporch/formats.hpp>

#include <array>

namespace bp::signal {

/// R', G', B' from 0 to 1; or Y' from 0 to 1 with Cb and Cr from -0.5 to 0.5; or their codes.
using Triple = std::array<double, 3>;

/// result = gain x input + offset
struct Affine {
    std::array<Triple, 3> gain{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    Triple offset{};

    [[nodiscard]] Triple operator()(const Triple& input) const;
    /// This one first, then `next`.
    [[nodiscard]] Affine then(const Affine& next) const;
    [[nodiscard]] Affine inverse() const;
};

/// R'G'B' to Y'CbCr; the identity for Matrix::rgb.
Affine encoding(Matrix matrix);

using Levels = CodeScale;
inline Levels levels(const PictureFormat& format, int plane) {
    return CodeScale::of(format, plane);
}

/// R'G'B' to the format's codes, neither rounded nor clipped.
Affine rgb_to_codes(const PictureFormat& format);
Affine codes_to_codes(const PictureFormat& from, const PictureFormat& to);

} // namespace bp::signal
