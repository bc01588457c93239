// The DIF blocks that a picture came from, and what is wrong with its macroblocks.
#pragma once

#include "dv100/plugins.hpp"

namespace bp::dv100 {

inline constexpr std::uint32_t lost_colour = 0xF2443C;
inline constexpr std::uint32_t concealed_colour = 0xF0B030;
inline constexpr std::uint32_t absent_colour = 0xD05CF0;

inline constexpr const char* why_no_blocks =
    "there are no DIF blocks here: it needs DV that no step has changed";

/// Null if the picture has no packet of DV. The frame outlives the result.
std::unique_ptr<dif::Picture> blocks_of(const Frame& frame, const Stream& stream);

/// By block; those without a macroblock are good. Of DV25 and DV50, only flags are looked at.
std::vector<Health> health_of_blocks(const dif::Picture& picture, const Context& context);

/// What is wrong with its blocks, or else with the copies of its timecode; empty if nothing is.
std::string structure_words(const dif::Picture& picture);

/// The lost samples of a group that has sound.
std::int64_t lost_samples(const dif::Picture& picture, int group, const dif::AudioSource& source);

/// 0 for a good one.
std::uint32_t colour_of(Health health);
const char* words_for(Health health);

} // namespace bp::dv100
