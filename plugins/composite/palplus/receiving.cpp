#include "composite/palplus/receiving.hpp"

namespace bp::composite::palplus {
namespace {

class PairSeparator final : public Separator {
public:
    PairSeparator(const System& system, const Run& run, const Subcarrier& subcarrier)
        : system_(system), run_(run), subcarrier_(subcarrier), partner_(system.row_samples()),
          difference_(partner_), band_([](double mhz) { return roll_off(mhz, 3.0, 2.2) / 2; },
                                       system.samples_per_us(), 1.4) {}

    void find_chroma(int line, const Row& composite, Row& chroma) override {
        const int other = partner_of(line);
        run_.read(system_.first_sample(other), partner_);
        // The bursts tell what is left of an error in timing. A sample is a quarter of a cycle.
        const double lag = subcarrier_[line].phase - subcarrier_[other].phase -
                           system_.phase_at(0, line) + system_.phase_at(0, other);
        const auto cosine = static_cast<float>(std::cos(lag));
        const auto sine = static_cast<float>(std::sin(lag) / 2);
        for (int x = 0; x < difference_.size(); ++x) {
            difference_[x] = composite[x] - (cosine * partner_[x]) -
                             (sine * (partner_[x + 1] - partner_[x - 1]));
        }
        band_.run(difference_.data(), chroma.inner());
    }

private:
    const System& system_;
    Run run_;
    const Subcarrier& subcarrier_;
    Row partner_;
    Row difference_;
    Fir band_;
};

/// Into the luma of its own rows. The burst on line 23 gives its gain and phase.
void demodulate_helper(const Call& call, const Sampling& sampling, const Signal& signal,
                       const Subcarrier& subcarrier, const Plane<float>& luma) {
    const System& system = sampling.grid.system();
    const Interval steady{reference_burst.from + 0.7, reference_burst.to - 0.7};
    const Phasor reference =
        -signal.chroma.phasor(system.start_of(wss::line), steady, system.subcarrier_mhz()) *
        std::polar(1 / helper_peak_millivolts, -subcarrier[wss::line].phase);
    if (std::abs(reference) < 0.1) {
        call.warn("where line 23 has no reference burst, the helper is not used");
        return;
    }
    const double gain = 2 / (helper_millivolts * std::abs(reference));
    const Fir low_pass([=](double mhz) { return gain * roll_off(mhz, 3.3, 4.3); },
                       system.samples_per_us(), 1.6);
    const Oscillator oscillator(subcarrier.radians_per_us / system.samples_per_us(),
                                system.row_samples());
    Row samples(system.row_samples());
    Row sines = samples;
    Row helper = samples;
    for (int row = whole_rows.first; row <= whole_rows.last; ++row) {
        if (is_helper_row(row)) {
            const int line = system.scanning->line_of(row);
            const LineClock clock = system.clock(line);
            signal.chroma.read(system.first_sample(line), samples);
            keep_only(samples, clock,
                      {system.scanning->picture.from - 1, system.scanning->picture.to + 1}, 0.2);
            oscillator.run(subcarrier.phase_at(line, clock.time(0)) + std::arg(reference),
                           sines.data(), helper.data());
            std::ranges::transform(samples.inner(), sines.inner(), samples.data(),
                                   std::multiplies());
            low_pass.run(samples.data(), helper.inner());
            sampling.luma(line, helper, luma.row(row));
        }
    }
}

} // namespace

SeparatorPtr pair_separator(const System& system, const Run& run, const Subcarrier& subcarrier) {
    return std::make_unique<PairSeparator>(system, run, subcarrier);
}

Canvas Receiver::restore(const Call& call, const Canvas& letterbox, const Sampling& sampling,
                         const Signal& signal, const Subcarrier& subcarrier,
                         wss::Bits signalling) const {
    for (int plane = 0; plane < 3; ++plane) {
        for (int row = whole_rows.first; row <= whole_rows.last; ++row) {
            if (is_helper_row(row)) {
                std::ranges::fill(letterbox[plane].row(row), 0.0F);
            }
        }
    }
    if ((signalling & wss::helper) != 0) {
        demodulate_helper(call, sampling, signal, subcarrier, letterbox[0]);
    }
    const Bands& bands = (signalling & wss::film_mode) != 0 ? film_ : camera_;
    Canvas whole(call, sampling.format);
    for (int index = 0; index < 3; ++index) {
        const Plane<float> plane = whole[index];
        bands.join.run(call, letterbox.read(index), plane);
        std::ranges::copy(plane.row(whole_rows.first + 1), plane.row(whole_rows.first - 1).begin());
        std::ranges::copy(plane.row(whole_rows.last - 1), plane.row(whole_rows.last + 1).begin());
    }
    return whole;
}

} // namespace bp::composite::palplus
