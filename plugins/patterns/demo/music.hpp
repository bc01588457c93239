// A slow tune for chimes and bass. Every sample is a function of its number alone.
#pragma once

#include <cstdint>
#include <span>

namespace bp::patterns::demo {

/// Adds the samples from `first` on to the two channels.
void play_music(std::int64_t first, std::span<float> left, std::span<float> right);

} // namespace bp::patterns::demo
