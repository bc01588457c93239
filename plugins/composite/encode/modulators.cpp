#include "composite/encode/modulators.hpp"

#include "analogue/secam.hpp"

#include <numbers>
#include <numeric>

namespace bp::composite {
namespace {

using std::numbers::pi;

constexpr double envelope_rise_us = 0.3;

/// Of a phase in which 2^32 is a whole turn. It is right to 0.01%.
float cosine_of(std::uint32_t phase) {
    const float half_turns =
        std::abs(static_cast<float>(static_cast<std::int32_t>(phase))) * 0x1p-31F;
    const float x = (0.5F - half_turns) * 2;
    return x * (1.570320F + (x * x * (-0.642113F + (x * x * 0.071861F))));
}

class SecamModulator final : public Modulator {
public:
    SecamModulator(const System& system, std::int64_t frame)
        : system_(system), frame_(frame), sequence_(frame), carrier_(system.row_samples() + 2),
          phases_(carrier_.size()),
          bell_(
              [](double mhz) {
                  const double band = roll_off(mhz, 3.0, 0.2) * roll_off(mhz, 5.7, 8.6);
                  return secam::bell(mhz) * band * (secam::carrier_millivolts / 2);
              },
              system.samples_per_us(), 1.0) {}

    void modulate(Baseband& line) override {
        const Scanning& scanning = *system_.scanning;
        const secam::Component& component = sequence_[line.line];
        const bool has_picture = scanning.row_of(line.line).has_value();
        if (!has_picture && !secam::has_bottle(system_, line.line)) {
            std::ranges::fill(line.chroma.inner(), 0.0F);
            return;
        }
        Row& signal = component.plane == 1 ? line.cb : line.cr;
        if (!has_picture) {
            draw_bottle(component, line.clock, signal);
        }
        secam::emphasise(signal.inner(), line.clock.per_us);
        oscillate(signal, component, starts_inverted(line.line));
        bell_.run(carrier_.data(), line.chroma.inner());
        Interval time = has_picture ? scanning.picture_on(line.line) : scanning.picture;
        time.from = line.line == scanning.line_of(0) ? time.from : secam::carrier_start_us;
        keep_only(line.chroma, line.clock, time, envelope_rise_us);
    }

private:
    /// On every third line, and in every other field. It makes the carrier less visible.
    [[nodiscard]] bool starts_inverted(int line) const {
        const bool is_third = ((frame_ * system_.scanning->lines) + line) % 3 == 0;
        return is_third != (system_.scanning->field_of(line) == 1);
    }

    void draw_bottle(const secam::Component& component, const LineClock& clock, Row& signal) const {
        for (int x = 0; x < signal.size(); ++x) {
            const double share =
                (clock.time(x) - system_.scanning->picture.from) / component.bottle_us;
            signal[x] = static_cast<float>(std::clamp(share, 0.0, 1.0) * component.bottle_level /
                                           component.scale);
        }
    }

    void oscillate(const Row& signal, const secam::Component& component, bool is_inverted) {
        const double per_mhz = 0x1p32 / system_.samples_per_us();
        const auto rest = static_cast<float>(component.rest_mhz * per_mhz);
        const auto gain = static_cast<float>(component.deviation_mhz * component.scale * per_mhz);
        const auto lowest = static_cast<float>(secam::lowest_mhz * per_mhz);
        const auto highest = static_cast<float>(secam::highest_mhz * per_mhz);
        for (int x = 0; x < carrier_.size(); ++x) {
            // The step to a sample has the frequency of half a sample before it.
            const float level = (signal[x] + signal[x - 1]) / 2;
            const float step = std::min(highest, std::max(lowest, rest + (gain * level)));
            phases_[x] = static_cast<std::int32_t>(step);
        }
        phases_[0] = is_inverted ? 1U << 31 : 0;
        std::partial_sum(phases_.begin(), phases_.end(), phases_.begin());
        std::ranges::transform(phases_, carrier_.data(), cosine_of);
    }

    const System& system_;
    std::int64_t frame_;
    secam::Sequence sequence_;
    Row carrier_;
    std::vector<std::uint32_t> phases_;
    Fir bell_;
};

} // namespace

QuadratureModulator::QuadratureModulator(const System& system, std::int64_t frame,
                                         double sch_degrees)
    : system_(system), frame_(frame), sch_(sch_degrees * pi / 180),
      sines_(system.row_samples() + 2), cosines_(sines_),
      oscillator_(2 * pi * system.subcarrier_mhz() / system.samples_per_us(), sines_.size()) {}

void QuadratureModulator::modulate(Baseband& line) {
    const double u_gain = system_.u_per_cb() * system_.levels.span();
    const double v_gain = system_.v_per_cr() * system_.levels.span();
    if (system_.has_burst(frame_, line.line)) {
        const Burst& burst = system_.burst;
        const Interval time{burst.start_us,
                            burst.start_us + (burst.cycles / system_.subcarrier_mhz())};
        const Phasor size = system_.burst_direction() * (burst.millivolts / 2);
        add_pulse(line.cb, line.clock, time, envelope_rise_us, size.real() / u_gain);
        add_pulse(line.cr, line.clock, time, envelope_rise_us, size.imag() / v_gain);
    }
    const double before_0h = 2 * pi * system_.subcarrier_mhz() * line.clock.time(0);
    oscillator_.run(system_.phase_at(frame_, line.line) + sch_ + before_0h, sines_.data(),
                    cosines_.data());
    const auto u = static_cast<float>(u_gain);
    const auto v = static_cast<float>(v_gain * system_.v_sign(frame_, line.line));
    for (int x = 0; x < line.chroma.size(); ++x) {
        line.chroma[x] = (u * line.cb[x] * sines_[x]) + (v * line.cr[x] * cosines_[x]);
    }
}

std::unique_ptr<Modulator> secam_modulator(const System& system, std::int64_t frame) {
    return std::make_unique<SecamModulator>(system, frame);
}

} // namespace bp::composite
