#include "analogue/secam.hpp"

#include "analogue/burst.hpp"

#include <numbers>

namespace bp::analogue::secam {
namespace {

using std::numbers::pi;

constexpr double emphasis_mhz = 0.085;
constexpr double bell_narrow_q = 16;
constexpr double bell_wide_q = 1.26;

/// row = direct x row + (1 - direct) x its first-order low-pass
void shelve(std::span<float> row, double cycles_per_sample, float direct) {
    const auto kept = static_cast<float>(std::exp(-2 * pi * cycles_per_sample));
    float low = 0;
    float last = 0;
    for (float& sample : row) {
        low = (kept * low) + ((1 - kept) / 2 * (sample + last));
        last = sample;
        sample = (direct * sample) + ((1 - direct) * low);
    }
}

} // namespace

std::complex<double> bell(double mhz) {
    if (mhz <= 0) {
        return bell_narrow_q / bell_wide_q;
    }
    const double detuning = (mhz / bell_mhz) - (bell_mhz / mhz);
    return std::complex(1.0, bell_narrow_q * detuning) / std::complex(1.0, bell_wide_q * detuning);
}

void emphasise(std::span<float> row, double samples_per_us) {
    shelve(row, 3 * emphasis_mhz / samples_per_us, 3);
}

void de_emphasise(std::span<float> row, double samples_per_us) {
    shelve(row, emphasis_mhz / samples_per_us, 1 / 3.0F);
}

void de_emphasise_limited(std::span<float> row, double samples_per_us, float lowest,
                          float highest) {
    // With its state s, the emphasis makes 3d - 2s of a level d, and s follows d at 255 kHz.
    const auto kept = static_cast<float>(std::exp(-2 * pi * emphasis_mhz / samples_per_us));
    float state = 0;
    float last = 0;
    const auto next = [&](float sample) {
        state = (kept * state) + ((1 - kept) / 2 * (sample + std::exchange(last, sample)));
        return (sample + (2 * state)) / 3;
    };
    for (auto at = row.begin(); at != row.end();) {
        if (*at > lowest && *at < highest) {
            *at = next(*at);
            ++at;
            continue;
        }
        const float sign = *at > 0 ? 1 : -1;
        const float limit = *at > 0 ? highest : lowest;
        const float before = state;
        const auto first = at;
        for (; at != row.end() && (at == first || sign * (*at - limit) >= 0); ++at) {
            *at = next(*at);
        }
        const auto left = static_cast<float>(std::pow(kept, 3 * (at - first)));
        const float level = (limit + (2 * before * left)) / (1 + (2 * left));
        const float lost = std::max(sign * (level - ((level - before) * left) - state), 0.0F);
        state += sign * lost;
        for (auto sample = first; sample != at; ++sample) {
            const float share =
                static_cast<float>(sample - first + 1) / static_cast<float>(at - first);
            *sample += sign * lost * std::min(3 * share, 1.0F) * 2 / 3;
        }
    }
}

std::optional<Sequence> Sequence::find(const Run& chroma, const Sync& sync) {
    Sequence sequence(0);
    for (const int field : {0, 1}) {
        const Lines lines = colour_lines(scanning_625, field);
        double lead = 0;
        double power = 0;
        for (int line = lines.first; line <= lines.last; ++line) {
            const double of_red =
                std::norm(chroma.phasor(sync[line].start, rest_time, red.rest_mhz));
            const double of_blue =
                std::norm(chroma.phasor(sync[line].start, rest_time, blue.rest_mhz));
            lead += line % 2 == 1 ? of_red - of_blue : of_blue - of_red;
            power += of_red + of_blue;
        }
        // A clean signal leads by a sixth of its power.
        if (std::abs(lead) < power / 14 ||
            !wakes_colour(2 * std::sqrt(power / lines.count()), sync.depth)) {
            return std::nullopt;
        }
        sequence.places_.at(field) = lead > 0 ? 0 : 1;
    }
    return sequence;
}

Discriminator::Discriminator(double samples_per_us)
    : per_us_(samples_per_us), signal_(static_cast<int>(scanning_625.line_us() * samples_per_us),
                                       static_cast<int>(2 * samples_per_us)),
      sines_(signal_), cosines_(signal_), real_(signal_), imaginary_(signal_),
      oscillator_(2 * pi * bell_mhz / samples_per_us, signal_.size()),
      low_pass_([](double mhz) { return roll_off(mhz, 0.9, 2.8); }, samples_per_us, 0.7) {}

/// The bilinear transform, with each Q narrowed to keep the bell's width.
void Discriminator::undo_the_bell() {
    const double centre = 2 * pi * std::min(bell_mhz / per_us_, 0.45);
    const double narrow = centre / (2 * bell_narrow_q);
    const double wide = centre / (2 * bell_wide_q);
    const double gain = narrow / wide / (1 + narrow);
    const auto turn = static_cast<float>(2 * std::cos(centre) / (1 + narrow));
    const auto decay = static_cast<float>((1 - narrow) / (1 + narrow));
    const std::array taps{static_cast<float>(gain * (1 - wide)),
                          static_cast<float>(-2 * gain * std::cos(centre)),
                          static_cast<float>(gain * (1 + wide))};
    kernels().convolve(real_.data() - 2, taps.data(), taps.size(), signal_.size(), signal_.data());
    float last = 0;
    float earlier = 0;
    for (float& sample : signal_.inner()) {
        sample = (sample - (decay * earlier)) + (turn * last);
        earlier = std::exchange(last, sample);
    }
}

std::span<float> Discriminator::deviation(const Run& chroma, std::int64_t first,
                                          const Component& component) {
    chroma.read(first, imaginary_);
    // The bell lets some luma through, which would beat with the carrier.
    const auto half_cycle = static_cast<int>(std::lround(per_us_ / bell_mhz / 2));
    for (int x = -2; x < real_.size(); ++x) {
        real_[x] =
            (imaginary_[x] / 2) - ((imaginary_[x - half_cycle] + imaginary_[x + half_cycle]) / 4);
    }
    undo_the_bell();
    const int count = signal_.size();
    oscillator_.run(0, sines_.data(), cosines_.data());
    std::ranges::transform(sines_.inner(), signal_.inner(), sines_.data(), std::multiplies());
    std::ranges::transform(cosines_.inner(), signal_.inner(), cosines_.data(), std::multiplies());
    low_pass_.run(sines_.data(), real_.inner());
    low_pass_.run(cosines_.data(), imaginary_.inner());

    const float* real = real_.data();
    const float* imaginary = imaginary_.data();
    float* out = signal_.data();
    const auto mhz_per_radian = static_cast<float>(per_us_ / (4 * pi));
    const auto offset = static_cast<float>(bell_mhz - component.rest_mhz);
    for (int x = 1; x + 1 < count; ++x) {
        const float cross = (imaginary[x + 1] * real[x - 1]) - (real[x + 1] * imaginary[x - 1]);
        const float before = (real[x - 1] * real[x - 1]) + (imaginary[x - 1] * imaginary[x - 1]);
        const float after = (real[x + 1] * real[x + 1]) + (imaginary[x + 1] * imaginary[x + 1]);
        const float sine = 2 * cross / (before + after + 1e-3F);
        const float square = sine * sine;
        const float radians = sine * (1 + (square * ((1 / 6.0F) + (square * (3 / 40.0F)))));
        out[x] = (radians * mhz_per_radian) + offset;
    }
    out[0] = 0;
    out[count - 1] = 0;
    return signal_.inner();
}

} // namespace bp::analogue::secam
