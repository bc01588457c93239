// The parameters of the `camera` step, and what they come to at a moment.
#pragma once

#include "camera/aperture.hpp"
#include "camera/settings.hpp"
#include "signal/light.hpp"

#include <backporch/call.hpp>

namespace bp::camera {

class Controls {
public:
    static std::vector<Parameter> parameters();

    /// Refuses pictures that it cannot take back to the light of the scene.
    explicit Controls(const Setup& setup);

    /// `delay` is 0.5 for the second field.
    [[nodiscard]] Settings settings(const Call& call, double delay) const;
    [[nodiscard]] static Aperture aperture(const Call& call, double delay);

private:
    [[nodiscard]] Law law(const Call& call, double delay) const;

    Law input_law_;
    signal::Gamut gamut_;
    signal::Affine matrix_;
};

} // namespace bp::camera
