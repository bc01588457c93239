// Which colours are allowed, and the nearest allowed one of the same hue.
#pragma once

#include "qc/profile.hpp"
#include "signal/envelope.hpp"

#include <backporch/plugin.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace bp::qc {

/// Codes less that of no colour.
struct Chroma {
    int cb = 0;
    int cr = 0;
};

/// The darkest and the brightest luma code that a chroma sample may be shown with.
struct LumaReach {
    int least = 0;
    int most = 0;
};

/// What chroma adds to luma in R', G', B' or the composite signal, and how much there is room for.
struct ChromaRule {
    /// Of Cb and Cr.
    using Gain = std::array<float, 2>;

    /// The room above luma is top - gain x code, and that below it gain x code - bottom.
    struct Room {
        float gain = 0;
        float top = 1000;
        float bottom = -1000;
    };

    float zero = 0;
    std::array<Gain, 3> rgb{};
    Room rgb_room;
    /// Of the composite signal's luma, U and V.
    std::array<Gain, 3> composite{};
    Room composite_room;

    /// How far the colour reaches up and down in RGB, and then in the composite signal.
    [[nodiscard]] std::array<float, 4> needs(float cb, float cr) const;
    [[nodiscard]] std::array<float, 4> rooms(float least_luma, float most_luma) const;
};

/// Rows of the least luma, the most luma, Cb and Cr, padded to whole blocks.
using ChromaRows = std::array<const std::uint16_t*, 4>;

/// By how much each sample's need is greater than its room.
using ExcessKernel = void (*)(ChromaRows rows, const ChromaRule& rule, int count, float* excess);
ExcessKernel excess_kernel();
void reference_excess_kernel(ChromaRows rows, const ChromaRule& rule, int count, float* excess);

struct Limits {
    /// Of luma, R', G' and B'. Left out, any level is allowed.
    std::optional<LevelRange> components;
    /// It lets pass what only the rounding of Y'CbCr has put outside.
    bool allows_for_rounding = false;
    std::optional<signal::Composite> system;
    /// Blanking is 0 and white is 1.
    LevelRange composite;
    /// The part of the range before a limit in which levels are eased towards it.
    double knee = 0;
};

class LegalRange {
public:
    LegalRange(const PictureFormat& format, const Limits& limits);

    /// For each code.
    [[nodiscard]] const std::vector<std::uint16_t>& luma_table() const { return luma_; }

    /// Chroma that has no excess by this rule stays as it is.
    [[nodiscard]] const ChromaRule& sieve() const { return sieve_; }

    [[nodiscard]] Chroma nearest(Chroma colour, LumaReach luma) const;

private:
    double knee_;
    std::vector<std::uint16_t> luma_;
    ChromaRule sieve_;
    ChromaRule target_;
};

} // namespace bp::qc
