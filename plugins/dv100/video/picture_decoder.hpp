// Decodes the macroblocks of a picture, and finds those that are damaged.
#pragma once

#include "dif/picture.hpp"
#include "dv100/video/decode_kernels.hpp"
#include "dv100/video/segment_reader.hpp"

#include <functional>

namespace bp::dv100 {

/// Runs body(0) to body(count - 1), in any order or at once.
using ForEach = std::function<void(int count, const std::function<void(int)>& body)>;

enum class Health {
    good,
    /// By the deck.
    concealed,
    // The rest are lost.
    absent,
    flagged,
    error_code,
    impossible
};

constexpr bool is_lost(Health health) {
    return health > Health::concealed;
}

/// A segment, read with all the care that damage calls for.
struct Examination {
    Examination(const dif::Picture& picture, const dif::Segment& segment);

    Macroblocks macroblocks;
    SegmentReading reading;
    std::array<Health, dif::segment_macroblocks> health{};
};

struct Loss {
    int block = 0;
    dif::Place place;
    Health health = Health::absent;
};

struct Losses {
    std::vector<Loss> lost;
    /// By the deck.
    int concealed = 0;
};

/// Lost macroblocks are decoded too, for what that is worth. Without planes it only looks.
Losses decode_picture(const dif::Picture& picture, const Planes<std::uint8_t>* planes,
                      const ForEach& for_each, const DecodeKernels& kernels = decode_kernels());

} // namespace bp::dv100
