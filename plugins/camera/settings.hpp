// How the camera is set at one moment, and the plan that carries that out.
#pragma once

#include "camera/kernels.hpp"
#include "signal/colour.hpp"

#include <limits>
#include <optional>

namespace bp::camera {

/// A gamma corrector: a power, with a straight part from black up to the light `toe`.
struct Law {
    /// The level goes with the light to the power of 1 / gamma.
    double gamma = 1;
    double gain = 1;
    double toe = 0;
    double toe_slope = 1;

    /// The camera that made pictures with that tag. Nothing for HDR and unknown curves.
    static std::optional<Law> of(Transfer transfer);

    /// Neither takes what is below black.
    [[nodiscard]] double level_of(double light) const;
    [[nodiscard]] double light_of(double level) const;
};

inline constexpr double no_clip = std::numeric_limits<float>::max();

/// Also the side data by which the scope knows how a frame was graded.
struct Settings {
    static constexpr const char* record_id = "backporch.camera/1";
    static constexpr std::uint32_t side_flags = 0;

    /// What takes the input back to light.
    Law input_law;
    /// A factor, as are the gains of the white balance.
    double exposure = 1;
    signal::Triple gains{1, 1, 1};
    signal::Affine matrix;
    /// A level of the signal. The slope is in linear light.
    double knee = 1;
    double knee_slope = 1;
    Law law;
    double white_clip = no_clip;

    /// For pictures whose planes are related to R', G' and B' by that matrix.
    [[nodiscard]] Plan plan(Matrix planes) const;
};

} // namespace bp::camera
