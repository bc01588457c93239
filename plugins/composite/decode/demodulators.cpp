#include "composite/decode/demodulators.hpp"

namespace bp::composite {
namespace {

class QuadratureDemodulator final : public Demodulator {
public:
    QuadratureDemodulator(const System& system, const Subcarrier& subcarrier, double span)
        : system_(system), subcarrier_(subcarrier), span_(span),
          oscillator_(subcarrier.radians_per_us / system.samples_per_us(), system.row_samples()) {}

    void demodulate(int line, const Row& chroma, Row& cb, Row& cr) override {
        oscillator_.run(subcarrier_.phase_at(line, system_.clock(line).time(0)), cb.data(),
                        cr.data());
        const auto cb_gain = static_cast<float>(2 / (span_ * system_.u_per_cb()));
        const auto cr_gain =
            static_cast<float>(2 * subcarrier_[line].v_sign / (span_ * system_.v_per_cr()));
        for (int x = 0; x < chroma.size(); ++x) {
            cb[x] *= chroma[x] * cb_gain;
            cr[x] *= chroma[x] * cr_gain;
        }
    }

private:
    const System& system_;
    const Subcarrier& subcarrier_;
    double span_;
    Oscillator oscillator_;
};

class SecamDemodulator final : public Demodulator {
public:
    SecamDemodulator(const System& system, const Run& run, const secam::Sequence& sequence)
        : system_(system), run_(run), sequence_(sequence), discriminator_(system.samples_per_us()) {
    }

    void demodulate(int line, const Row& /*chroma*/, Row& cb, Row& cr) override {
        const secam::Component& component = sequence_[line];
        const std::span deviation =
            discriminator_.deviation(run_, system_.first_sample(line), component);
        const LineClock clock = system_.clock(line);
        const Interval time = system_.scanning->picture_on(line);

        // Where the carrier starts and stops, it has no frequency to speak of.
        const bool starts_late = time.from > system_.scanning->picture.from;
        const int first = clock.column_after(time.from + (starts_late ? 0.7 : -0.7));
        const int end = clock.column_after(time.to - 0.7);
        const std::span known = deviation.subspan(first, end - first);
        constexpr double slack_mhz = 0.3;
        const auto lowest = static_cast<float>(secam::lowest_mhz - slack_mhz - component.rest_mhz);
        const auto highest =
            static_cast<float>(secam::highest_mhz + slack_mhz - component.rest_mhz);
        const auto gain = static_cast<float>(2 / (component.deviation_mhz * component.scale));
        std::ranges::for_each(
            known, [=](float& mhz) { mhz = std::min(highest, std::max(lowest, mhz)) * gain; });
        secam::de_emphasise(known, clock.per_us);

        Row& own = component.plane == 1 ? cb : cr;
        std::ranges::fill(cb.inner(), 0.0F);
        std::ranges::fill(cr.inner(), 0.0F);
        std::ranges::copy(known, &own[first]);
        std::ranges::fill(own.inner().subspan(end), known.back());
        keep_only(own, clock, time, system_.scanning->blanking_rise_us);
    }

private:
    const System& system_;
    Run run_;
    secam::Sequence sequence_;
    secam::Discriminator discriminator_;
};

} // namespace

std::unique_ptr<Demodulator> quadrature_demodulator(const System& system,
                                                    const Subcarrier& subcarrier, double span) {
    return std::make_unique<QuadratureDemodulator>(system, subcarrier, span);
}

std::unique_ptr<Demodulator> secam_demodulator(const System& system, const Run& run,
                                               const secam::Sequence& sequence) {
    return std::make_unique<SecamDemodulator>(system, run, sequence);
}

} // namespace bp::composite
