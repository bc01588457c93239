// Projects for tests: small ones told in a line, and random edits.
#pragma once

#include "project/trims.hpp"

#include <random>

namespace bp::test {

/// At 25 frames a second, with three offline media a, b and c of 100 frames and two channels, whose
/// source times start at 1000, 2000 and 3000.
project::Project empty_project();
/// Overwrites with picture and sound, and returns the picture's clip.
project::Id put_clip(project::Project& project, int medium, Span source, std::int64_t at,
                     int track = 0);

/// "0-10 a1000, 10-25 b2005*2/1": record frames, medium, source time and any speed.
std::string told(const project::Project& project, int track);

/// Any one edit that the editor offers. It may throw a Failure, as that would.
void edit_at_random(project::Project& project, std::mt19937& random);
project::Project random_project(std::uint32_t seed, int edits);

} // namespace bp::test
