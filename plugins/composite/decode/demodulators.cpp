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
    SecamDemodulator(const System& system, const Run& run, const secam::Sequence& sequence,
                     bool mends_edges)
        : system_(system), run_(run), sequence_(sequence), mends_edges_(mends_edges),
          discriminator_(system.samples_per_us()) {}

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
        const auto limit = [&](double mhz, double slack) {
            return static_cast<float>(mhz + slack - component.rest_mhz);
        };
        const float lowest = limit(secam::lowest_mhz, -wildest_mhz);
        const float highest = limit(secam::highest_mhz, wildest_mhz);
        std::ranges::for_each(known,
                              [=](float& mhz) { mhz = std::min(highest, std::max(lowest, mhz)); });
        if (mends_edges_) {
            secam::de_emphasise_limited(known, clock.per_us,
                                        limit(secam::lowest_mhz, near_limit_mhz),
                                        limit(secam::highest_mhz, -near_limit_mhz));
        } else {
            secam::de_emphasise(known, clock.per_us);
        }
        const auto gain = static_cast<float>(2 / (component.deviation_mhz * component.scale));
        std::ranges::for_each(known, [=](float& mhz) { mhz *= gain; });

        Row& own = component.plane == 1 ? cb : cr;
        std::ranges::fill(cb.inner(), 0.0F);
        std::ranges::fill(cr.inner(), 0.0F);
        std::ranges::copy(known, &own[first]);
        std::ranges::fill(own.inner().subspan(end), known.back());
        keep_only(own, clock, time, system_.scanning->blanking_rise_us);
    }

private:
    /// Beyond the limiter's levels, and within them.
    static constexpr double wildest_mhz = 0.3;
    static constexpr double near_limit_mhz = 0.03;

    const System& system_;
    Run run_;
    secam::Sequence sequence_;
    bool mends_edges_;
    secam::Discriminator discriminator_;
};

} // namespace

std::unique_ptr<Demodulator> quadrature_demodulator(const System& system,
                                                    const Subcarrier& subcarrier, double span) {
    return std::make_unique<QuadratureDemodulator>(system, subcarrier, span);
}

std::unique_ptr<Demodulator> secam_demodulator(const System& system, const Run& run,
                                               const secam::Sequence& sequence, bool mends_edges) {
    return std::make_unique<SecamDemodulator>(system, run, sequence, mends_edges);
}

} // namespace bp::composite
