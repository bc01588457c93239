// How alike one plane of two pictures is. Both have the same format.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::measure {

/// Squared error, and the samples that it was summed over.
struct Error {
    double sum = 0;
    double samples = 0;

    Error& operator+=(const Error& more) {
        sum += more.sum;
        samples += more.samples;
        return *this;
    }

    /// In decibels, and infinite if there is no error. As in FFmpeg and the codec test models, the
    /// peak is the largest code.
    [[nodiscard]] double psnr(const PictureFormat& format) const;
};

Error squared_error(const PictureFormat& format, const Frame& own, const Frame& reference,
                    int plane);

inline constexpr int ssim_window = 8;

/// The structural similarity of Wang and others (2004), in the form that x264 and FFmpeg made
/// usual: flat windows of 8 by 8 samples, 4 apart. Not a number if the plane is smaller than one.
double ssim(const PictureFormat& format, const Frame& own, const Frame& reference, int plane);

} // namespace bp::measure
