// A block's 64 numbers as shaded cells with figures.
#pragma once

#include "dct/look.hpp"

namespace bp::dct {

class Grid {
public:
    static constexpr int cell_width = 97;
    static constexpr int cell_height = 84;
    static constexpr int width = side * cell_width;
    static constexpr int height = side * cell_height;

    struct Faces {
        Typeface usual{Font::semibold, 43};
        /// For figures that would not fit.
        Typeface narrow{Font::semibold, 43, 0.78};
    };

    /// The sheet and the faces outlive it.
    Grid(const Sheet& sheet, const Faces& faces, int left, int top)
        : sheet_(sheet), faces_(faces), left_(left), top_(top) {}

    void show_samples(const Block& samples, const PictureFormat& format) const;
    void show_coefficients(const Block& coefficients) const;
    /// With the path of the scan, which is bright as far as the last level that is sent.
    void show_levels(const Levels& levels, const Settings& settings) const;

private:
    [[nodiscard]] Point centre_of(int place) const;
    void shade(int place, std::uint32_t colour) const;
    void write(int place, double value, std::uint32_t colour) const;
    void draw_path(const Levels& levels, const Settings& settings) const;

    const Sheet& sheet_;
    const Faces& faces_;
    int left_;
    int top_;
};

/// The grey of a sample, which counts in 8-bit codes.
std::uint32_t grey_of(float sample, const PictureFormat& format);
/// Warm above 0 and cool below.
std::uint32_t colour_of_sign(double value);

} // namespace bp::dct
