// Rows of a picture as levels, the same at any depth and range: 0 is black and 1 is white, and Cb
// and Cr run from -0.5 to 0.5. What lies below black or above white is kept.
#pragma once

#include <backporch/frame.hpp>

#include <cmath>

namespace bp {

inline std::vector<float> read_row(const Frame& frame, const PictureFormat& format, int plane,
                                   int y) {
    const CodeScale scale = CodeScale::of(format, plane);
    const auto zero = static_cast<float>(scale.zero);
    const auto step = static_cast<float>(1 / scale.span);
    return with_sample_type(format, [&]<typename Sample>(Sample) {
        const Plane<const Sample> samples = frame.plane<Sample>(plane);
        // Beyond the top and the bottom, the outer rows repeat.
        const auto codes = samples.row(std::clamp(y, 0, samples.height - 1));
        std::vector<float> levels(codes.size());
        for (std::size_t x = 0; x < codes.size(); ++x) {
            levels[x] = (static_cast<float>(codes[x]) - zero) * step;
        }
        return levels;
    });
}

/// Rounds to the nearest code that the depth has. A level that is no number fails the frame.
inline void write_row(const NewFrame& frame, const PictureFormat& format, int plane, int y,
                      std::span<const float> levels) {
    const CodeScale scale = CodeScale::of(format, plane);
    const auto zero = static_cast<float>(scale.zero + 0.5);
    const auto span = static_cast<float>(scale.span);
    const auto top = static_cast<float>(format.max_code());
    const float bottom = std::min(0.0F, top);
    with_sample_type(format, [&]<typename Sample>(Sample) {
        const Plane<Sample> samples = frame.write<Sample>(plane);
        if (y < 0 || y >= samples.height || std::ssize(levels) != samples.width) {
            throw std::logic_error("row " + std::to_string(y) + " of " +
                                   std::to_string(levels.size()) + " samples does not fit plane " +
                                   std::to_string(plane));
        }
        Sample* const codes = samples.row(y).data();
        int non_numbers = 0;
        for (const float level : levels) {
            non_numbers += std::isnan(level) ? 1 : 0;
        }
        // In this form, and with limits that are no constants, compilers use vectors.
        for (std::size_t x = 0; x < levels.size(); ++x) {
            const float code = zero + (levels[x] * span);
            const float raised = code > bottom ? code : bottom;
            codes[x] = static_cast<Sample>(static_cast<int>(raised < top ? raised : top));
        }
        if (non_numbers > 0) {
            throw std::domain_error("row " + std::to_string(y) + " of plane " +
                                    std::to_string(plane) + " has a level that is NaN");
        }
    });
}

} // namespace bp
