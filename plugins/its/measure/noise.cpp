#include "its/measure/noise.hpp"

#include "analogue/fourier.hpp"
#include "signal/median.hpp"

#include <numbers>

namespace bp::its {
namespace {

constexpr Interval quiet_time{13, 61};

/// The gain in power of the unified weighting network.
double weight_at(double mhz) {
    constexpr double tau_us = 0.245;
    constexpr double a = 4.5;
    const double turn = 2 * std::numbers::pi * mhz * tau_us;
    return (1 + std::pow(turn / a, 2)) / (1 + std::pow(turn * (1 + (1 / a)), 2));
}

double overlap(Interval one, Interval other) {
    return std::max(std::min(one.to, other.to) - std::max(one.from, other.from), 0.0);
}

double usual_power(const std::vector<QuietLine>& lines, const Scanning& scanning) {
    std::vector<double> all;
    std::vector<double> reserved;
    all.reserve(lines.size());
    for (const QuietLine& line : lines) {
        all.push_back(line.power);
        if (scanning.lines == 625 && (line.line == 22 || line.line == 335)) {
            reserved.push_back(line.power);
        }
    }
    return signal::median_of(reserved.empty() ? all : reserved);
}

/// The mean power in each bin from 0 Hz to half the sampling rate.
std::vector<double> spectrum_of(const std::vector<QuietLine>& lines, std::size_t length) {
    const auto size = static_cast<int>(std::bit_ceil(length));
    std::vector<float> window(length);
    double energy = 0;
    for (std::size_t x = 0; x < length; ++x) {
        const auto inside = static_cast<double>(std::min(x, length - 1 - x)) + 0.5;
        window[x] =
            static_cast<float>(analogue::roll_off(inside, static_cast<double>(length) / 8, 0));
        energy += window[x] * window[x];
    }
    analogue::Fourier fourier(size);
    std::vector<double> powers((size / 2) + 1);
    for (const QuietLine& line : lines) {
        std::transform(window.begin(), window.end(), line.samples.begin(), fourier.input().begin(),
                       std::multiplies());
        fourier.add_power_to(powers);
    }
    for (double& power : powers) {
        power *= 2 / (energy * size * static_cast<double>(lines.size()));
    }
    return powers;
}

} // namespace

std::optional<QuietLine> quiet_line(const analogue::Run& run, const Placing& placing, int line,
                                    double white) {
    QuietLine quiet{
        line, std::vector<float>(static_cast<std::size_t>(quiet_time.length() * run.per_us()))};
    run.read(std::llround(placing.start + (quiet_time.from * placing.samples_per_us)),
             quiet.samples);
    const auto count = static_cast<double>(quiet.samples.size());
    double mean = 0;
    double moment = 0;
    double place = (1 - count) / 2;
    for (const float sample : quiet.samples) {
        mean += sample / count;
        moment += sample * place++;
    }
    const double slope = moment / (count * ((count * count) - 1) / 12);
    place = (1 - count) / 2;
    for (float& sample : quiet.samples) {
        sample -= static_cast<float>(mean + (slope * place++));
        quiet.power += sample * sample / count;
    }
    // Any signal has a mean above blanking, but set-up may have been added to an empty line.
    const double lift = std::abs(mean - placing.blanking);
    const double rms = std::sqrt(quiet.power);
    const bool is_quiet =
        (lift < 0.1 * white && rms < 0.07 * white) || (lift < 0.04 * white && rms < 0.18 * white);
    return is_quiet ? std::optional(std::move(quiet)) : std::nullopt;
}

Mean<NoiseReading> read_noise(std::vector<QuietLine> lines, const Scanning& scanning,
                              double samples_per_us) {
    if (lines.empty()) {
        return {};
    }
    // Equally noisy lines differ by 0.3 dB, so this keeps them all.
    constexpr double most_ratio = 1.5;
    const double usual = usual_power(lines, scanning);
    std::erase_if(lines, [usual](const QuietLine& line) {
        return line.power > usual * most_ratio || line.power < usual / most_ratio;
    });
    const std::vector<double> powers = spectrum_of(lines, lines.front().samples.size());
    const double top = samples_per_us / 2;
    const double bin_mhz = top / static_cast<double>(powers.size() - 1);
    NoiseReading noise;
    for (std::size_t bin = 0; bin < powers.size(); ++bin) {
        const double mhz = static_cast<double>(bin) * bin_mhz;
        const Interval band{std::max(mhz - (bin_mhz / 2), 0.0), std::min(mhz + (bin_mhz / 2), top)};
        const double density = powers[bin] / bin_mhz;
        noise.power += density * overlap(band, noise_band_mhz);
        noise.weighted += density * overlap(band, noise_band_mhz) * weight_at(mhz);
        const auto first = static_cast<std::size_t>(band.from / NoiseReading::band_mhz);
        for (std::size_t own = first; own < std::min(first + 2, noise.bands.size()); ++own) {
            const double from = static_cast<double>(own) * NoiseReading::band_mhz;
            noise.bands.at(own) += density * overlap(band, {from, from + NoiseReading::band_mhz});
        }
    }
    const auto known = static_cast<std::size_t>(top / NoiseReading::band_mhz);
    std::fill(noise.bands.begin() + std::min(known, noise.bands.size()), noise.bands.end(),
              std::nan(""));
    return {.frames = 1, .line = lines.front().line, .reading = noise};
}

} // namespace bp::its
