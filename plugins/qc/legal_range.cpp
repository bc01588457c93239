#include "qc/legal_range.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bp::qc {
namespace {

/// Corrected samples stay half a 10-bit code inside, so that no meter's rounding finds them out.
constexpr double margin = 0.5 / 876;

/// At low saturation few pairs of codes lie near a hue, and saturation gives way first.
const double most_hue_error = std::tan(1.5 * std::numbers::pi / 180);

/// Unchanged up to `start`, and then ever closer to `limit`.
double eased(double value, double start, double limit) {
    if (value <= start) {
        return value;
    }
    const double beyond = value - start;
    const double width = limit - start;
    return start + (width * beyond / (width + beyond));
}

/// From the components' levels to the composite signal's luma.
signal::Levels composite_levels(signal::Composite system) {
    const signal::Affine components = signal::composite_components(system);
    return {components({0, 0, 0})[0], components({1, 1, 1})[0] - components({0, 0, 0})[0]};
}

std::vector<std::uint16_t> luma_table_for(const PictureFormat& format, const Limits& limits) {
    LevelRange range = limits.components.value_or(LevelRange{-1, 2});
    if (limits.system) {
        const auto [black, span] = composite_levels(*limits.system);
        range = {std::max(range.low, (limits.composite.low - black) / span),
                 std::min(range.high, (limits.composite.high - black) / span)};
    }
    const auto [zero, span] = signal::levels(format, 0);
    constexpr double exactly = 1e-6;
    const double lowest = std::ceil(zero + (range.low * span) - exactly);
    const double highest = std::floor(zero + (range.high * span) + exactly);
    // The lower knee ends at black, which would otherwise be lifted.
    const double toe = std::min(range.low + limits.knee, 0.0);
    std::vector<std::uint16_t> table;
    for (int code = 0; code <= format.max_code(); ++code) {
        double level = eased((code - zero) / span, range.high - limits.knee, range.high);
        level = -eased(-level, -toe, -range.low);
        table.push_back(static_cast<std::uint16_t>(
            std::clamp(std::round(zero + (level * span)), lowest, highest)));
    }
    return table;
}

std::array<ChromaRule::Gain, 3> chroma_gains(const signal::Affine& from_codes) {
    std::array<ChromaRule::Gain, 3> gains{};
    for (std::size_t row = 0; row < gains.size(); ++row) {
        gains[row] = {static_cast<float>(from_codes.gain[row][1]),
                      static_cast<float>(from_codes.gain[row][2])};
    }
    return gains;
}

/// `share` of the room counts, and `slack` more.
ChromaRule chroma_rule_for(const PictureFormat& format, const Limits& limits, double share,
                           double slack) {
    const signal::Levels luma = signal::levels(format, 0);
    const auto room = [&](LevelRange range, signal::Levels scale) {
        const double gain = scale.span / luma.span;
        const double at_code_0 = scale.zero - (gain * luma.zero);
        return ChromaRule::Room{static_cast<float>(share * gain),
                                static_cast<float>((share * (range.high - at_code_0)) + slack),
                                static_cast<float>((share * (range.low - at_code_0)) - slack)};
    };
    const signal::Affine to_rgb = signal::rgb_to_codes(format).inverse();
    ChromaRule rule{.zero = static_cast<float>(signal::levels(format, 1).zero),
                    .rgb = chroma_gains(to_rgb)};
    if (limits.components) {
        rule.rgb_room = room(*limits.components, {});
    }
    if (limits.system) {
        rule.composite = chroma_gains(to_rgb.then(signal::composite_components(*limits.system)));
        rule.composite_room = room(limits.composite, composite_levels(*limits.system));
    }
    return rule;
}

/// The most that half a code in each plane can do to R', G' or B'.
double rounding_error(const PictureFormat& format) {
    double most = 0;
    for (const signal::Triple& gain : signal::rgb_to_codes(format).inverse().gain) {
        most = std::max(most, (std::abs(gain[0]) + std::abs(gain[1]) + std::abs(gain[2])) / 2);
    }
    return most;
}

/// 1 at the limit.
double load_of(const std::array<float, 4>& needs, const std::array<float, 4>& rooms) {
    constexpr double no_room = 1e-9;
    double load = 0;
    for (std::size_t side = 0; side < needs.size(); ++side) {
        load = std::max(load, needs[side] / std::max<double>(rooms[side], no_room));
    }
    return load;
}

} // namespace

std::array<float, 4> ChromaRule::needs(float cb, float cr) const {
    const auto by = [=](Gain gain) { return (gain[0] * cb) + (gain[1] * cr); };
    const auto [lowest, highest] = std::minmax({by(rgb[0]), by(rgb[1]), by(rgb[2])});
    const float u = by(composite[1]);
    const float v = by(composite[2]);
    const float swing = std::sqrt((u * u) + (v * v));
    return {highest, -lowest, swing + by(composite[0]), swing - by(composite[0])};
}

std::array<float, 4> ChromaRule::rooms(float least_luma, float most_luma) const {
    return {rgb_room.top - (rgb_room.gain * most_luma),
            (rgb_room.gain * least_luma) - rgb_room.bottom,
            composite_room.top - (composite_room.gain * most_luma),
            (composite_room.gain * least_luma) - composite_room.bottom};
}

LegalRange::LegalRange(const PictureFormat& format, const Limits& limits)
    : knee_(limits.knee), luma_(luma_table_for(format, limits)),
      sieve_(chroma_rule_for(format, limits, 1 - knee_,
                             limits.allows_for_rounding ? rounding_error(format) : 1e-6)),
      target_(chroma_rule_for(format, limits, 1, -margin)) {}

Chroma LegalRange::nearest(Chroma colour, LumaReach luma) const {
    const auto rooms = target_.rooms(static_cast<float>(luma.least), static_cast<float>(luma.most));
    const auto load_by = [&](Chroma each) {
        return load_of(target_.needs(static_cast<float>(each.cb), static_cast<float>(each.cr)),
                       rooms);
    };
    const double load = load_by(colour);
    if (load <= 1 - knee_) {
        return colour;
    }
    const int longer = std::max(std::abs(colour.cb), std::abs(colour.cr));
    const double kept = eased(load, 1 - knee_, 1) / load;
    for (auto length = static_cast<int>(std::lround(longer * kept)); length > 0; --length) {
        const double part = static_cast<double>(length) / longer;
        const Chroma tried{static_cast<int>(std::lrint(colour.cb * part)),
                           static_cast<int>(std::lrint(colour.cr * part))};
        const double across = (1.0 * tried.cb * colour.cr) - (1.0 * tried.cr * colour.cb);
        const double along = (1.0 * tried.cb * colour.cb) + (1.0 * tried.cr * colour.cr);
        if (std::abs(across) <= along * most_hue_error && load_by(tried) <= 1) {
            return tried;
        }
    }
    return {};
}

} // namespace bp::qc
