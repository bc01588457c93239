// Whole colours, at the places of a picture's luma samples or at those of its chroma samples.
//
// Each kind of sample is graded where it lies, with the other kind interpolated. So no sample is
// ever filtered, and what the camera leaves alone stays as it was.
#pragma once

#include <backporch/frame.hpp>

#include <array>
#include <vector>

namespace bp::camera {

using Colours = std::array<std::vector<float>, 3>;

class Sites {
public:
    explicit Sites(const PictureFormat& format);

    /// Whether each chroma sample lies on a luma sample of the row with its own number.
    [[nodiscard]] bool coincide() const;

    [[nodiscard]] Colours at_luma(const Frame& picture, int row) const;
    [[nodiscard]] Colours at_chroma(const Frame& picture, int row) const;
    /// Those of a row at the luma's places that lie at the chroma's, if the two coincide.
    [[nodiscard]] std::vector<float> picked(std::vector<float> levels) const;

private:
    /// A place `share` of the way from one sample to another.
    struct Between {
        int before = 0;
        int after = 0;
        float share = 0;

        /// Level beyond the ends.
        static Between at(double place, int count);
    };

    /// From the rows of the same field as `served_row`.
    [[nodiscard]] std::vector<float> row_at(const Frame& picture, int plane, double place,
                                            int served_row) const;
    static std::vector<float> resampled(const std::vector<float>& levels,
                                        const std::vector<Between>& places);

    PictureFormat format_;
    /// Where the luma samples of a row lie among its chroma samples, and the reverse.
    std::vector<Between> luma_places_;
    std::vector<Between> chroma_places_;
};

} // namespace bp::camera
