// Water that reflects whatever is above the horizon.
#pragma once

#include "patterns/demo/sprite.hpp"

#include <backporch/frame.hpp>

namespace bp::patterns::demo {

class Lake {
public:
    Lake();

    /// Writes row y of a plane, from the rows of the same field above the horizon.
    void draw(const Plane<Sample>& picture, int plane, int y, double seconds) const;

private:
    /// How far the reflection is moved, a quarter of a swell apart in time. Mixing the two makes
    /// the waves travel.
    using Ripples = std::array<std::vector<std::int16_t>, 2>;

    Ripples luma_;
    Ripples chroma_;
};

} // namespace bp::patterns::demo
