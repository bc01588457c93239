#include "channel/disturbances.hpp"

#include "analogue/seeds.hpp"
#include "channel/parameters.hpp"
#include "signal/decibels.hpp"

#include <numbers>
#include <numeric>

namespace bp::channel {
namespace {

using std::numbers::pi;

enum class Use : std::uint32_t { jitter, dropouts, noise };

std::uint32_t seed_for(const Call& call, Use use, std::int64_t number = 0, int run = 0) {
    return analogue::seeds_from<1>({call.integer(seed), static_cast<int>(use), number, run})[0];
}

/// For noise with a variance of 1, it gives 1 mV from 10 kHz to 5 MHz.
Fir noise_filter(bool is_triangular, double per_us) {
    Fir filter(
        [=](double mhz) { return analogue::roll_off(mhz, 4.4, 5.9) * (is_triangular ? mhz : 1); },
        per_us, 0.8);
    constexpr int points = 100;
    const double top = std::min(5.0, per_us / 2);
    double power = 0;
    for (int point = 0; point < points; ++point) {
        power += std::norm(filter.response(std::lerp(0.01, top, (point + 0.5) / points) / per_us));
    }
    filter.scale(1 / std::sqrt(power / points * 2 * (top - 0.01) / per_us));
    return filter;
}

/// For the start of each line and of the next frame. Neighbouring lines wander together.
std::vector<double> timing_errors(const Call& call, int lines, double rms) {
    constexpr int memory = 16;
    std::vector<float> draws(lines + memory);
    analogue::kernels().noise(seed_for(call, Use::jitter) +
                                  static_cast<std::uint32_t>(call.frame_number() * lines),
                              static_cast<int>(draws.size()), draws.data());
    std::array<double, memory> weights{};
    for (int index = 0; index < memory; ++index) {
        weights.at(index) = std::sin(pi * (index + 0.5) / memory) * std::sqrt(2.0 / memory) * rms;
    }
    std::vector<double> errors;
    for (int line = 0; line <= lines; ++line) {
        errors.push_back(
            std::inner_product(weights.begin(), weights.end(), draws.begin() + line, 0.0));
    }
    return errors;
}

} // namespace

void add_jitter(const Call& call, const Input& input, const analogue::Interpolator& filter,
                Wire& wire) {
    const double rms = call.number(jitter_ns) / 1000 * input.samples_per_us();
    if (rms == 0) {
        return;
    }
    const int lines = input.scanning().lines;
    const std::vector<double> errors = timing_errors(call, lines, rms);
    const double length = 1.0 * input.format.frame_samples / lines;
    wire.remake([&](const float* in, std::size_t first, std::span<float> out) {
        for (std::size_t done = 0; done < out.size();) {
            const auto place = static_cast<double>(first + done);
            const int line = std::min(static_cast<int>((place + 0.5) / length), lines - 1);
            const auto left =
                static_cast<std::size_t>(std::max(((line + 1) * length) - place, 1.0));
            const std::size_t count = std::min(left, out.size() - done);
            const double gain = (errors[line + 1] - errors[line]) / length;
            filter.run(in + done, errors[line] + (gain * (place - (line * length))), 1 + gain,
                       out.subspan(done, count));
            done += count;
        }
    });
}

void add_hum(const Call& call, const Input& input, Wire& wire) {
    const double amplitude = call.number(hum_mv) / 2;
    if (amplitude == 0) {
        return;
    }
    const double hertz =
        call.has(hum_hz) ? call.number(hum_hz) : (input.scanning().lines == 625 ? 50 : 60);
    const double a_frame = 2 * pi * hertz / input.scanning().rate.to_double();
    const double a_sample = a_frame / input.format.frame_samples;
    const double start = a_frame * static_cast<double>(call.frame_number());
    wire.in_pieces([&](std::size_t first, std::span<float> samples) {
        constexpr std::size_t held = 32;
        for (std::size_t at = 0; at < samples.size(); at += held) {
            const auto hum = static_cast<float>(
                amplitude * std::sin(start + (a_sample * static_cast<double>(first + at))));
            for (float& sample : samples.subspan(at, std::min(held, samples.size() - at))) {
                sample += hum;
            }
        }
    });
}

void add_noise(const Call& call, const Input& input, int run, Wire& wire) {
    if (!call.has(snr_db)) {
        return;
    }
    Fir filter = noise_filter(call.text(noise_shape) == "triangular", input.samples_per_us());
    filter.scale(input.levels().white *
                 signal::amplitude_of(call.number(gain_db) - call.number(snr_db)));
    const std::uint32_t start = seed_for(call, Use::noise, call.frame_number(), run);
    wire.in_pieces([&](std::size_t first, std::span<float> samples) {
        constexpr int longest_filter = 256;
        std::array<float, Wire::piece + longest_filter> white;
        std::array<float, Wire::piece> shaped;
        analogue::kernels().noise(start + static_cast<std::uint32_t>(first),
                                  static_cast<int>(samples.size()) + (2 * filter.reach()),
                                  white.data());
        filter.run(&white.at(filter.reach()), std::span(shaped).first(samples.size()));
        std::ranges::transform(samples, shaped, samples.begin(), std::plus());
    });
}

void add_dropouts(const Call& call, const Input& input, int run, Wire& wire) {
    const double a_frame = call.number(dropouts) / input.scanning().rate.to_double();
    const auto so_far = [&](std::int64_t frames) {
        return std::llround(a_frame * static_cast<double>(frames));
    };
    const std::span samples = wire.samples();
    const auto length = static_cast<int>(call.number(dropout_us) * input.samples_per_us());
    // An FM demodulator with no carrier gives loud noise about the middle of its range.
    const float middle = run == 0 ? 400 : 0;
    const float spread = run == 0 ? 120 : 0;
    for (std::int64_t number = so_far(call.frame_number());
         number < so_far(call.frame_number() + 1); ++number) {
        const std::uint32_t draw = seed_for(call, Use::dropouts, number);
        const std::span lost = samples.subspan(draw % (samples.size() - length), length);
        analogue::kernels().noise(draw, length, lost.data());
        std::ranges::for_each(lost, [=](float& sample) { sample = middle + (spread * sample); });
    }
}

} // namespace bp::channel
