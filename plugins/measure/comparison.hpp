// What meters that compare a clip with a reference share.
#pragma once

#include <backporch/call.hpp>

namespace bp::measure {

inline constexpr Parameter reference_parameter{.id = "reference",
                                               .type = Type::clip,
                                               .label = "Reference",
                                               .required = true,
                                               .help = "The clip to compare with, frame by frame."};

inline constexpr int reference_input = 1;

struct Comparison {
    /// Of both inputs, as far as the layout of their samples goes.
    PictureFormat format;
    /// How many frames both have.
    std::int64_t frames = 0;
};

/// Brings both inputs to one layout of samples. It refuses pictures of different sizes, and warns
/// of every other difference.
Comparison prepare_comparison(const Setup& setup);

} // namespace bp::measure
