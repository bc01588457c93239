// Balloons over a lake at sunset, seen from a back porch.
#pragma once

#include "patterns/demo/lake.hpp"

namespace bp::patterns::demo {

class Scene {
public:
    Scene();

    /// Writes the 10-bit codes of one field of a plane of a 1920x1080 4:2:2 picture, as the scene
    /// is at a moment. Parity 0 is the top field.
    void draw(const Plane<Sample>& picture, int plane, int parity, double seconds) const;

private:
    struct Placed {
        const Sprite* sprite;
        Point place;
    };

    /// Both lists go from back to front.
    [[nodiscard]] std::vector<Placed> reflected_things(double seconds) const;
    [[nodiscard]] std::vector<Placed> near_things(double seconds) const;

    Sprite sky_;
    Sprite clouds_;
    Sprite mountains_;
    Sprite boat_;
    std::vector<Sprite> balloons_;
    std::vector<Sprite> wing_beats_;
    std::vector<Sprite> porch_;
    Lake lake_;
};

} // namespace bp::patterns::demo
