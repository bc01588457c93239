// The inner loops of the checks on pictures. All versions give the same results.
#pragma once

#include <array>
#include <cstdint>
#include <limits>

namespace bp::qc {

/// Kernels read and write whole blocks of this many samples, so their arrays must be padded.
inline constexpr int block = 32;

constexpr int whole_blocks(int count) {
    return (count + block - 1) / block * block;
}

/// What some rows of a plane hold, for each column. Sums are of samples shifted down.
struct Columns {
    std::uint16_t* sums;
    /// Of the differences from the frame before.
    std::uint16_t* changes;
    std::uint16_t* least;
    std::uint16_t* most;
};

/// By how much one way of weaving two frames' fields is more ragged than another, for each column.
struct Raggedness {
    /// This frame's row between the last frame's rows, against the other way about.
    std::uint16_t* now_in_before;
    std::uint16_t* before_in_now;
    /// The better of those two against the frame as it is, and the other way about.
    std::uint16_t* woven;
    std::uint16_t* as_it_is;
};
/// Less than this, in 8-bit codes, is taken for noise.
inline constexpr int least_raggedness = 4;

/// R', G', B' and Y' of filtered samples, in sixteenths of a 10-bit code above black.
struct GamutRule {
    static constexpr int white = 876 * 16;
    /// The samples come scaled to 15 bits.
    std::array<std::int16_t, 3> zero{};
    /// In 32768ths.
    std::array<std::array<std::int16_t, 3>, 4> gain{};
    std::array<std::int16_t, 4> low{};
    std::array<std::int16_t, 4> high{};
};
inline constexpr int luma_component = 3;
/// A sample's flags have bit n set if component n is outside its limits.
inline constexpr int luma_flag = 1 << luma_component;

struct GamutTally {
    static constexpr std::int16_t top = std::numeric_limits<std::int16_t>::max();

    std::int64_t luma_outside = 0;
    std::int64_t any_outside = 0;
    std::array<std::int16_t, 4> least{top, top, top, top};
    std::array<std::int16_t, 4> most{-top, -top, -top, -top};

    friend bool operator==(const GamutTally&, const GamutTally&) = default;
};

/// The horizontal filter reads so many samples on each side.
inline constexpr int filter_reach = 3;

struct Kernels {
    template <typename Sample> struct Of {
        using Three = std::array<const Sample*, 3>;

        void (*survey)(const Sample* now, const Sample* before, int shift, int count,
                       Columns columns);
        /// Rows from the top down. `shift` brings them to 8 bits.
        void (*weave)(Three now, Three before, int shift, int count, Raggedness sums);
        /// The weights add up to 16. The result has 15 bits.
        void (*blend)(Three rows, std::array<int, 3> weights, int depth, int count,
                      std::uint16_t* out);
    };
    Of<std::uint8_t> bytes;
    Of<std::uint16_t> words;
    /// Filters a row of each plane by 1, 2, 3, 4, 3, 2, 1, and holds it to the rule.
    void (*judge)(std::array<const std::uint16_t*, 3> rows, const GamutRule& rule, int count,
                  GamutTally& tally, std::int16_t* flags);

    template <typename Sample> [[nodiscard]] const Of<Sample>& of() const {
        if constexpr (sizeof(Sample) == 1) {
            return bytes;
        } else {
            return words;
        }
    }
};

/// The fastest that this processor runs.
Kernels kernels();
/// Plain loops, which define the results.
Kernels reference_kernels();

} // namespace bp::qc
