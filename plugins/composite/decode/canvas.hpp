// The decoded picture as levels, before it is rounded to codes.
#pragma once

#include "composite/grid.hpp"

namespace bp::composite {

/// From the signal's samples to the picture's.
struct Sampling {
    explicit Sampling(const Grid& picture_grid);

    /// `out` is a row of luma, or of chroma.
    void luma(int line, const Row& in, std::span<float> out) const;
    void chroma(int line, const Row& in, std::span<float> out) const;

    Grid grid;
    PictureFormat format;

private:
    Interpolator luma_;
    Interpolator chroma_;
};

/// How a row's chroma is mixed with that of its neighbours in the field.
enum class Vertical {
    none,
    /// With the line before.
    delay_line,
    /// With those on both sides. Like the delay line, it cancels what alternates from line to line.
    centred,
    /// For rows that alternate between twice the signal and nothing.
    interpolating
};

/// Luma is 0 at black and 1 at white, and Cb and Cr run from -0.5 to 0.5.
class Canvas {
public:
    Canvas(const Call& call, const PictureFormat& format);

    [[nodiscard]] Plane<float> operator[](int plane) const { return frame_.write<float>(plane); }
    [[nodiscard]] Plane<const float> read(int plane) const { return frame_.plane<float>(plane); }

    /// Within those rows, and within a field.
    void mix_chroma(Vertical how, Lines rows, int parity) const;
    [[nodiscard]] NewFrame rounded(const Call& call) const;

private:
    PictureFormat format_;
    NewFrame frame_;
};

} // namespace bp::composite
