// The pictures that the scene is made of. Those that stand still are shaded where they stand.
#pragma once

#include "patterns/demo/sprite.hpp"

namespace bp::patterns::demo {

inline constexpr int scene_width = 1920;
inline constexpr int scene_height = 1080;
/// The first row of the lake.
inline constexpr int horizon = 660;
inline constexpr Point sun{1270, 505};

Sprite sky();
/// Wider than the scene, so that they can drift this far to either side.
inline constexpr int cloud_travel = 160;
Sprite clouds();
Sprite mountains();

/// The origin is the centre of the envelope. The gores take the colours in turn.
Sprite balloon(float radius, const std::vector<Colour>& gores, float haze);
/// The origin is on the waterline.
Sprite boat();
/// `beat` goes from 0 to 1 in one flap of the wings.
Sprite bird(float beat);

/// From back to front. The posts and the cat are what a 4:3 picture loses.
std::vector<Sprite> porch();

} // namespace bp::patterns::demo
