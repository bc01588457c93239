#include "tape/luma.hpp"
#include "signal/filter.hpp"

#include <algorithm>
#include <numbers>

namespace bp::tape {
namespace {

constexpr double lead_us = 16;
constexpr double tail_us = 5;

/// (1 + s zero) / (1 + s pole), by the bilinear transform. Its times are in samples.
class Shelf {
public:
    Shelf(double zero, double pole, float level)
        : of_change_(static_cast<float>(2 * (zero - pole) / (1 + (2 * pole)))),
          decay_(static_cast<float>(((2 * pole) - 1) / (1 + (2 * pole)))), last_(level) {}

    /// Only the output's lead over the input is kept, so a steady level passes exactly.
    float next(float input) {
        // Left to die away for ever, the lead would reach the slow subnormal numbers.
        constexpr float floor = 1e-20F;
        lead_ = (decay_ * lead_) + ((of_change_ * (input - last_)) + floor);
        last_ = input;
        return input + lead_;
    }

private:
    float of_change_;
    float decay_;
    float last_;
    float lead_ = 0;
};

/// A running sum has more gain than an integral, and a difference less than a derivative, by this.
double aperture(double mhz, double per_us) {
    return signal::sinc(mhz / per_us);
}

Fir differentiator(double flat_mhz, double per_us) {
    const Slope edge{flat_mhz, per_us / 2};
    return {[=](double mhz) { return std::complex(0.0, mhz * edge.gain(mhz)); }, per_us,
            (0.9 / (edge.stop - edge.pass)) + 0.1};
}

} // namespace

LumaPath::LumaPath(const Format& format, const analogue::Input& input, bool has_emphasis)
    : format_(format), levels_(input.levels()), per_us_(input.samples_per_us()),
      centre_mhz_((fm_high_pass.stop + format.highest) / 2),
      emphasis_gain_(has_emphasis ? emphasis_gain : 1), comb_samples_(comb_samples(*input.system)),
      record_filter_(
          [this](double mhz) { return format_.record_filter.gain(mhz) * aperture(mhz, per_us_); },
          per_us_, 0.9),
      differentiator_(differentiator(centre_mhz_ - fm_high_pass.pass, per_us_)),
      band_([this](double mhz) { return fm_high_pass.gain(centre_mhz_ - mhz); }, per_us_, 1.3),
      playback_filter_(
          [this](double mhz) { return format_.playback_filter.gain(mhz) / aperture(mhz, per_us_); },
          per_us_, 0.8) {
    const double subcarrier = input.system->subcarrier_mhz();
    if (input.format.runs == 1 && format.record_filter.stop > subcarrier - 0.5) {
        colour_band_ = analogue::band_pass(subcarrier, 0.6, 1.8, per_us_);
    }
}

float LumaPath::noise_for(double carrier_to_noise_db) const {
    // A raised cosine passes three eighths of the power that falls on it.
    const double edge = (fm_high_pass.pass - fm_high_pass.stop) * 3 / 8;
    const double share = 2 * (centre_mhz_ - fm_high_pass.pass + edge) / per_us_;
    return static_cast<float>(std::sqrt(std::pow(10, -carrier_to_noise_db / 10) / (2 * share)));
}

Stretch LumaPath::record(const analogue::Run& signal, int first, int count) const {
    const auto lead = static_cast<int>(lead_us * per_us_);
    Row luma(lead + count + static_cast<int>(tail_us * per_us_));
    Stretch stretch{first - lead, lead, count, luma, luma, luma};
    signal.read(stretch.first, luma);
    if (colour_band_) {
        take_out_colour(signal, stretch.first, luma);
    }
    record_filter_.run(luma.data(), stretch.drive.inner());
    modulate(stretch);
    return stretch;
}

/// A comb over three lines, in the band of colour alone.
void LumaPath::take_out_colour(const analogue::Run& signal, int first, Row& luma) const {
    Row above(luma.size());
    Row below(luma.size());
    Row combed(luma.size());
    signal.read(first - comb_samples_, above);
    signal.read(first + comb_samples_, below);
    mix<3>({above.data(), luma.data(), below.data()}, {-0.25F, 0.5F, -0.25F}, combed.inner());
    Row& colour = above;
    colour_band_->run(combed.data(), colour.inner());
    std::ranges::transform(luma.inner(), colour.inner(), luma.data(), std::minus());
}

/// The drive comes in millivolts.
void LumaPath::modulate(Stretch& stretch) const {
    const double per_millivolt = format_.deviation() / (levels_.sync + levels_.white);
    const auto gain = static_cast<float>(per_millivolt);
    const auto blanking = static_cast<float>(format_.sync_tip + (levels_.sync * per_millivolt));
    const auto lowest = static_cast<float>(format_.frequency_of(format_.dark_clip));
    const auto highest = static_cast<float>(format_.frequency_of(format_.white_clip));
    const auto centre = static_cast<float>(centre_mhz_);
    const auto steps_per_mhz = static_cast<float>(0x1p32 / per_us_);

    const std::span drive = stretch.drive.inner();
    Shelf emphasis(emphasis_us * per_us_, emphasis_us * per_us_ / emphasis_gain_, drive[0]);
    for (float& sample : drive) {
        sample = emphasis.next(sample);
    }
    for (float& sample : drive) {
        sample = std::min(std::max(blanking + (gain * sample), lowest), highest);
    }
    std::vector<std::uint32_t> phases(drive.size());
    std::uint32_t phase = 0;
    for (std::size_t at = 0; at < drive.size(); ++at) {
        const auto step = static_cast<std::int32_t>((drive[at] - centre) * steps_per_mhz);
        phase += static_cast<std::uint32_t>(step);
        phases[at] = phase;
    }
    kernels_.phasors(phases.data(), stretch.drive.size(), stretch.real.data(),
                     stretch.imaginary.data());
}

/// A response that falls in a straight line gives the lower sideband what it takes from the upper.
/// It is 1 in the middle of the deviation.
void LumaPath::pass_tape(Stretch& stretch, const std::array<Noise, 2>& noises) const {
    const double fall = 1 / (format_.highest - format_.frequency_of(0.5));
    const auto at_centre = static_cast<float>((format_.highest - centre_mhz_) * fall);
    const std::array parts{&stretch.real, &stretch.imaginary};
    Row change(stretch.real.size());
    Row noise = change;
    std::array sums{change, change};
    for (const int part : {0, 1}) {
        differentiator_.run(parts.at(1 - part)->data(), change.inner());
        noises.at(part).draw(stretch.first, noise.inner());
        mix<3>({parts.at(part)->data(), change.data(), noise.data()},
               {at_centre, static_cast<float>(part == 0 ? -fall : fall), noises.at(part).rms},
               sums.at(part).inner());
    }
    for (const int part : {0, 1}) {
        band_.run(sums.at(part).data(), parts.at(part)->inner());
    }
}

/// Only the envelope's angle counts, which is what a perfect limiter leaves of it.
void LumaPath::play(const Stretch& stretch, std::span<float> millivolts) const {
    Row luma(stretch.real.size());
    kernels_.discriminate(stretch.real.data(), stretch.imaginary.data(), luma.size(), luma.data());

    const double per_mhz = (levels_.sync + levels_.white) / format_.deviation();
    const auto per_turn = static_cast<float>(per_us_ * per_mhz);
    const auto at_centre =
        static_cast<float>(((centre_mhz_ - format_.sync_tip) * per_mhz) - levels_.sync);
    Shelf de_emphasis(emphasis_us * per_us_ / emphasis_gain_, emphasis_us * per_us_, 0);
    for (float& sample : luma.inner()) {
        sample = de_emphasis.next(at_centre + (per_turn * sample));
    }
    playback_filter_.run(luma.data() + stretch.lead, millivolts);
}

} // namespace bp::tape
