#include "channel/distortions.hpp"

#include "channel/parameters.hpp"
#include "signal/decibels.hpp"

#include <numbers>
#include <numeric>

namespace bp::channel {
namespace {

using analogue::roll_off;
using std::numbers::pi;
using Piece = std::array<float, Wire::piece>;

/// It leads by `radians`, at any frequency in the chroma band.
Fir chroma_band(const Input& input, double radians) {
    const double centre = input.system->colour_mhz();
    const double per_us = input.samples_per_us();
    // SECAM's carrier roams over the band, which must then be flatter.
    const double reach_us = input.system->colour == analogue::Colour::secam ? 1.6 : 0.8;
    Fir band(
        [=](double mhz) {
            return std::polar(1.0, radians) * roll_off(std::abs(mhz - centre), 0.7, 2.3);
        },
        per_us, reach_us);
    band.scale(1 / std::abs(band.response(centre / per_us)));
    return band;
}

struct Bends {
    float white;
    float per_white;
    float curve;
    float gain;
    float radians;

    /// Sync is left alone.
    [[nodiscard]] float level_of(float luma) const { return std::max(luma * per_white, 0.0F); }

    [[nodiscard]] float luma(float millivolts) const {
        const float level = level_of(millivolts);
        return millivolts + (curve * level * (1 - level) * white);
    }

    [[nodiscard]] float chroma(float luma, float in_phase, float leading) const {
        const float level = std::min(level_of(luma), 1.3F);
        const float angle = radians * level;
        const float square = angle * angle;
        const float sine =
            angle *
            (1 + (square * (-1 / 6.0F + (square * (1 / 120.0F - (square * (1 / 5400.0F)))))));
        const float cosine =
            1 + (square * (-1 / 2.0F + (square * (1 / 24.0F - (square * (1 / 770.0F))))));
        return (1 + (gain * level)) * ((in_phase * cosine) + (leading * sine));
    }
};

/// Takes from the signal so much of its own mean over the last `time_us`, that a step sags by
/// `tilt` of its middle level from one moment to another.
void sag(Wire& wire, double per_us, double tilt, double time_us, analogue::Interval measured) {
    const auto settled = [&](double moment) { return 1 - std::exp(-moment / time_us); };
    const double share = tilt / (settled(measured.to) - settled(measured.from) +
                                 (tilt * settled(measured.middle())));
    constexpr int block = 8;
    const double follows = settled(block / per_us);
    const std::span samples = wire.samples();
    double mean = 0;
    // The frame before is taken to be like this one.
    const auto lead_in = std::min(samples.size(), static_cast<std::size_t>(6 * time_us * per_us));
    for (std::size_t at = samples.size() - lead_in; at + block <= samples.size(); at += block) {
        mean += follows * ((std::reduce(&samples[at], &samples[at] + block) / block) - mean);
    }
    for (std::size_t at = 0; at < samples.size(); at += block) {
        const std::span part =
            samples.subspan(at, std::min<std::size_t>(block, samples.size() - at));
        const double step =
            follows *
            ((std::reduce(part.begin(), part.end()) / static_cast<double>(part.size())) - mean);
        const auto slope = static_cast<float>(share * step / block);
        auto taken = static_cast<float>(share * mean) + (slope / 2);
        for (float& sample : part) {
            sample -= taken;
            taken += slope;
        }
        mean += step;
    }
}

} // namespace

void bend(const Call& call, const Input& input, Wire& luma, Wire& chroma) {
    // Five steps have slopes from 1 - 0.8 x curve to 1 + 0.8 x curve.
    const double unevenness = call.number(nonlinearity) / 100;
    const Bends bends{.white = static_cast<float>(input.levels().white),
                      .per_white = static_cast<float>(1 / input.levels().white),
                      .curve =
                          static_cast<float>(unevenness / (1.6 - (0.8 * std::abs(unevenness)))),
                      .gain = static_cast<float>(call.number(diff_gain) / 100),
                      .radians = static_cast<float>(call.number(diff_phase) * pi / 180)};
    if (bends.curve == 0 && bends.gain == 0 && bends.radians == 0) {
        return;
    }
    const Fir in_phase = chroma_band(input, 0);
    const Fir quadrature = chroma_band(input, pi / 2);
    const bool is_split = &luma != &chroma;
    chroma.remake([&, bends](const float* in, std::size_t first, std::span<float> out) {
        Piece own;
        Piece leading;
        in_phase.run(in, std::span(own).first(out.size()));
        quadrature.run(in, std::span(leading).first(out.size()));
        if (is_split) {
            const std::span levels = luma.samples().subspan(first, out.size());
            for (std::size_t x = 0; x < out.size(); ++x) {
                out[x] = in[x] - own[x] + bends.chroma(levels[x], own[x], leading[x]);
                levels[x] = bends.luma(levels[x]);
            }
            return;
        }
        for (std::size_t x = 0; x < out.size(); ++x) {
            const float level = in[x] - own[x];
            out[x] = bends.luma(level) + bends.chroma(level, own[x], leading[x]);
        }
    });
}

void shape(const Call& call, const Input& input, bool has_chroma, Wire& wire) {
    const double cutoff = call.has(bandwidth_mhz) ? call.number(bandwidth_mhz) : HUGE_VAL;
    const double group_us = call.number(group_delay_ns) / 1000;
    const double lag_us = has_chroma ? call.number(chroma_delay_ns) / 1000 : 0;
    const double gain = has_chroma ? call.number(chroma_gain) / 100 : 1;
    const bool moves_phase = group_us != 0 || lag_us != 0;
    if (std::isinf(cutoff) && !moves_phase && gain == 1) {
        return;
    }
    const double centre = input.system->colour_mhz();
    const double highest = input.samples_per_us() / 2;
    const auto response = [=](double mhz) {
        const double low_pass = 1 / std::sqrt(1 + std::pow(mhz / cutoff, 12));
        // Above the video band the delay grows no further.
        const double bent = std::min(mhz, 1.4 * centre);
        const double cycles = group_us * bent * bent * (mhz - (2 * bent / 3)) / (centre * centre);
        const double of_chroma = roll_off(mhz, centre - 1.1, centre - 2.6);
        const std::complex<double> chroma = std::polar(gain, -2 * pi * lag_us * (mhz - centre));
        // A filter that shifts phase must pass nothing at half the sampling rate.
        const double guard = moves_phase ? roll_off(mhz, 0.8 * highest, highest) : 1;
        return std::polar(low_pass * guard, -2 * pi * cycles) *
               (1 - of_chroma + (of_chroma * chroma));
    };
    const double reach_us = std::max(3.5 / cutoff, moves_phase || gain != 1 ? 1.3 : 0.9) +
                            (1.4 * std::abs(lag_us)) + (2.8 * std::abs(group_us));
    wire.filter(Fir(response, input.samples_per_us(), reach_us));
}

void add_echo(const Call& call, const Input& input, Wire& wire) {
    if (!call.has(echo_db)) {
        return;
    }
    const double delay = call.number(echo_us) * input.samples_per_us();
    const auto whole = static_cast<std::ptrdiff_t>(std::round(delay));
    const double level =
        signal::amplitude_of(call.number(echo_db)) * (call.is_on(echo_inverted) ? -1 : 1);
    const double rest = delay - static_cast<double>(whole);
    const Fir ghost(
        [=](double cycles) {
            return std::polar(1.0, -2 * pi * cycles * rest) * (level * roll_off(cycles, 0.38, 0.5));
        },
        1, 10);
    wire.remake([&](const float* in, std::size_t, std::span<float> out) {
        ghost.run(in - whole, out);
        std::transform(out.begin(), out.end(), in, out.begin(), std::plus());
    });
}

void add_tilts(const Call& call, const Input& input, Wire& wire) {
    if (const double share = call.number(tilt) / 100; share != 0) {
        sag(wire, input.samples_per_us(), share, 20, {1, 9});
    }
    if (const double share = call.number(field_tilt) / 100; share != 0) {
        sag(wire, input.samples_per_us(), share, 6000, {250, 9750});
    }
}

} // namespace bp::channel
