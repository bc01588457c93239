#include "ffmpeg-read/pace.hpp"
#include "signal/median.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bp::reading {
namespace {

using Stamps = std::span<const std::int64_t>;

constexpr std::array<Rational, 12> standard_rates{
    25, {30000, 1001}, 30, {24000, 1001}, 24, 50, {60000, 1001}, 60, 48, 100, {120000, 1001}, 120};

/// In frames. Film with repeated-field flags is a fifth of a frame off its own rate.
constexpr double most_jitter = 0.26;

std::int64_t median_step(Stamps stamps) {
    std::vector<std::int64_t> steps;
    for (std::size_t i = 1; i < stamps.size(); ++i) {
        steps.push_back(stamps[i] - stamps[i - 1]);
    }
    return std::max<std::int64_t>(signal::median_of(std::move(steps)), 1);
}

/// The likeliest first. A claim with a large denominator is only an average.
std::vector<Rational> candidates_for(Stamps stamps, Rational tick,
                                     std::span<const Rational> claims) {
    std::vector<Rational> rates;
    for (const Rational claim : claims) {
        if (const Rational rate = snapped_rate(claim); rate.den() <= 10 || rate.den() == 1001) {
            rates.push_back(rate);
        }
    }
    rates.insert(rates.end(), standard_rates.begin(), standard_rates.end());
    rates.insert(rates.end(), claims.begin(), claims.end());
    if (stamps.size() > 1) {
        rates.push_back(1 / (tick * median_step(stamps)));
    }
    return rates;
}

/// Empty unless each stamp is near a frame of its own, and at most `most_frames` hold them all.
std::vector<std::int64_t> places_at(Stamps stamps, double frames_per_tick, double most_frames) {
    const double tolerance = std::min(most_jitter + frames_per_tick, 0.45);
    std::vector<std::int64_t> places;
    for (const std::int64_t stamp : stamps) {
        const double exact = static_cast<double>(stamp) * frames_per_tick;
        const double nearest = std::round(exact);
        if (std::abs(exact - nearest) > tolerance || nearest >= most_frames ||
            (!places.empty() && nearest <= static_cast<double>(places.back()))) {
            return {};
        }
        places.push_back(static_cast<std::int64_t>(nearest));
    }
    return places;
}

} // namespace

Rational snapped_rate(Rational claim) {
    const auto* near = std::ranges::find_if(standard_rates, [claim](Rational rate) {
        return std::abs((claim.to_double() / rate.to_double()) - 1) < 2e-4;
    });
    return near == standard_rates.end() ? claim : *near;
}

Pace pace_of(Stamps stamps, Rational tick, std::span<const Rational> claims, bool allow_gaps) {
    const std::vector<Rational> candidates = candidates_for(stamps, tick, claims);
    const auto count = static_cast<double>(stamps.size());
    for (const Rational rate : candidates) {
        auto places = places_at(stamps, rate.to_double() * tick.to_double(), count);
        if (!places.empty()) {
            return {rate, std::move(places)};
        }
    }
    constexpr double spare_frames = 600;
    for (const Rational rate : allow_gaps ? candidates : std::vector<Rational>()) {
        auto places =
            places_at(stamps, rate.to_double() * tick.to_double(), (2 * count) + spare_frames);
        if (!places.empty() && (median_step(places) == 1 || rate == 1 / tick)) {
            return {rate, std::move(places)};
        }
    }
    const Rational usual = candidates.back();
    const auto near = std::ranges::find_if(candidates, [usual](Rational rate) {
        return std::abs((rate.to_double() / usual.to_double()) - 1) < 0.03;
    });
    return {*near, {}};
}

} // namespace bp::reading
