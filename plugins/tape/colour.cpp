#include "tape/colour.hpp"

#include <algorithm>
#include <numbers>

namespace bp::tape {
namespace {

using std::numbers::pi;

/// The most that the oscillator makes at once.
constexpr int oscillator_samples = 1152;

Fir colour_band(const analogue::System& system) {
    const double centre = system.subcarrier_mhz();
    Fir band([=](double mhz) { return colour_filter.gain(std::abs(mhz - centre)); },
             system.samples_per_us(), 1.85);
    // A mixer leaves half of the amplitude in each of its two products.
    band.scale(2 / std::abs(band.response(centre / system.samples_per_us())));
    return band;
}

/// Adds those of the samples from `first` on that lie within `part` of the frame.
void add_part(std::span<const float> frame, Span part, int first, float gain,
              std::span<float> out) {
    const std::int64_t end = std::min(part.end, first + std::ssize(out));
    for (auto at = std::max<std::int64_t>(part.first, first); at < end; ++at) {
        out[at - first] += gain * frame[at];
    }
}

} // namespace

ColourPath::ColourPath(const analogue::System& system, bool has_comb)
    : system_(&system), has_comb_(has_comb),
      radians_per_sample_(2 * pi * (system.subcarrier_mhz() + colour_under_mhz(system)) /
                          system.samples_per_us()),
      oscillator_(radians_per_sample_, oscillator_samples), band_(colour_band(system)),
      low_pass_([](double mhz) { return analogue::roll_off(mhz, 1.5, 5.5); },
                system.samples_per_us(), 0.45) {
    low_pass_.scale(
        1 / std::abs(low_pass_.response(colour_under_mhz(system) / system.samples_per_us())));
}

/// The mixer, which serves both ways. Its oscillator steps in phase at each line's sync.
void ColourPath::convert(int first, std::span<float> samples) const {
    std::array<float, oscillator_samples> sines;
    std::array<float, oscillator_samples> cosines;
    const int end = first + static_cast<int>(samples.size());
    for (int at = first; at < end;) {
        const auto lines_before =
            static_cast<int>(std::floor((at + 0.5) / system_->line_samples()));
        const auto next_line =
            static_cast<int>(std::ceil(((lines_before + 1) * system_->line_samples()) - 0.5));
        const int count = std::clamp(next_line - at, 1, end - at);
        const int field = system_->scanning->field_of(lines_before + 1);
        const int right_angles = rotation_of(system_->colour, field) * lines_before;
        oscillator_.run((radians_per_sample_ * at) + (right_angles * pi / 2), sines.data(),
                        cosines.data());
        const std::span line = samples.subspan(at - first, count);
        std::ranges::transform(line, cosines, line.begin(), std::multiplies());
        at += count;
    }
}

void ColourPath::record(const analogue::Run& signal, int first, std::span<float> under) const {
    const int reach = low_pass_.reach();
    Row given(static_cast<int>(under.size()) + (2 * reach));
    Row colour(given.size());
    signal.read(first - reach, given);
    band_.run(given.data(), colour.inner());
    convert(first - reach, colour.inner());
    low_pass_.run(colour.data() + reach, under);
}

/// The tracks lie so that their line syncs are side by side.
void ColourPath::read(const Tracks& tracks, int first, std::span<float> under) const {
    tracks.noise.draw(first, under);
    for (float& sample : under) {
        sample *= tracks.noise.rms;
    }
    const int field_lines = system_->scanning->lines / 2;
    const auto apart = static_cast<int>(std::lround(field_lines * system_->line_samples()));
    const std::int64_t size = std::ssize(tracks.under);
    add_part(tracks.under, {0, size}, first, 1, under);
    add_part(tracks.under, {apart, size}, first + apart, tracks.crosstalk, under);
    add_part(tracks.under, {size - (2 * apart), size - apart}, first - apart, tracks.crosstalk,
             under);
}

void ColourPath::play(const Tracks& tracks, int first, std::span<float> millivolts) const {
    const int delay = has_comb_ ? comb_samples(*system_) : 0;
    const int start = first - band_.reach() - delay;
    Row combed(static_cast<int>(millivolts.size()) + (2 * band_.reach()), 0);
    Row colour(delay + combed.size(), 0);
    read(tracks, start, colour.inner());
    convert(start, colour.inner());
    mix<2>({colour.data() + delay, colour.data()}, {0.5F, has_comb_ ? -0.5F : 0.5F},
           combed.inner());
    band_.run(combed.data() + band_.reach(), millivolts);
}

} // namespace bp::tape
