#include "examination.hpp"
#include "rf/radio.hpp"
#include "support/matchers.hpp"

#include <backporch/plot.hpp>

#include <complex>
#include <numbers>

namespace bp::test {
namespace {

constexpr double pal_samples_per_us = 17.734475;

/// The carrier on line 100 of PAL, in percent.
double envelope_at(const Chain& chain, double us) {
    const Frame frame = chain.frame(0);
    const std::string_view sizes = frame.side_bytes(rf::Envelope::record_id).value_or("");
    const auto first = static_cast<std::size_t>(((99 * 64) + us) * pal_samples_per_us);
    double sum = 0;
    for (const char size : sizes.substr(first, 25)) {
        sum += static_cast<std::uint8_t>(size);
    }
    return 100 * sum / 25 / rf::Envelope::unit;
}

/// In millivolts, the sine of that frequency in a part of a line of PAL.
double sine_in(const Chain& signal, int line, double from_us, double length_us, double mhz) {
    const Frame frame = signal.frame(0);
    const auto first = static_cast<int>((((line - 1) * 64) + from_us) * pal_samples_per_us);
    const auto count = static_cast<int>(length_us * pal_samples_per_us);
    std::complex<double> sum;
    for (int n = 0; n < count; ++n) {
        sum += frame.plane<std::int16_t>(0).at(first + n, 0) / 32.767 *
               (1 - std::cos(2 * std::numbers::pi * n / count)) *
               std::polar(2.0 / count, 2 * std::numbers::pi * mhz * n / pal_samples_per_us);
    }
    return std::abs(sum);
}

/// What the analyser found in the channel.
struct Spectrum {
    explicit Spectrum(const Chain& chain)
        : emission(chain.frame(0).side<rf::Emission>().value_or(rf::Emission())) {}

    [[nodiscard]] double bin_mhz() const {
        return emission.radio.samples_per_us() / rf::Emission::bins;
    }
    [[nodiscard]] double power(double mhz) const {
        return emission.power.at(std::lround(mhz / bin_mhz()) + (rf::Emission::bins / 2));
    }
    [[nodiscard]] double decibels(double mhz) const { return 10 * std::log10(power(mhz)); }

    /// The middle of the highest strong line, which is the sound carrier.
    [[nodiscard]] double sound_mhz() const {
        int bin = static_cast<int>(7 / bin_mhz());
        while (decibels(bin * bin_mhz()) < -20) {
            --bin;
        }
        double sum = 0;
        double moment = 0;
        for (int near = bin - 10; near <= bin + 5; ++near) {
            sum += power(near * bin_mhz());
            moment += power(near * bin_mhz()) * near * bin_mhz();
        }
        return moment / sum;
    }

    rf::Emission emission;
};

/// The mean difference of two frames along a row. The card stands still, so that is noise.
double snow_in(const Chain& pictures) {
    // SECAM's carrier repeats after six frames.
    const Frame one = pictures.frame(0);
    const Frame other = pictures.frame(6);
    double sum = 0;
    for (int x = 290; x < 430; ++x) {
        sum += std::abs(code_at(one, 0, x, 125) - code_at(other, 0, x, 125));
    }
    return sum / 140;
}

void examine_envelope(Experiment& page) {
    page.states("100", envelope_at(page.chain("envelope"), 1.6));
    page.states("73", envelope_at(page.chain("envelope"), 59));
    page.states("10", envelope_at(page.chain("envelope"), 13));
    const auto white = [&] { return code_at(page.chain("picture").frame(0), 0, 50, 200); };
    EXPECT_GE(white(), 940);
    page.set("depth", "120");
    EXPECT_LT(white(), 700);
    page.reset().set("polarity", "l");
    EXPECT_NEAR(envelope_at(page.chain("envelope"), 13), 100, 1);
}

void examine_channel(Experiment& page) {
    std::vector<double> edges;
    for (const PlotMark& mark : Plot::of(page.scope("spectrum").frame(0)).marks) {
        if (mark.shape == PlotMark::Shape::line && mark.colour != 0) {
            edges.push_back(mark.x0);
        }
    }
    ASSERT_EQ(edges.size(), 2U);
    page.states("8", edges[1] - edges[0]);
    page.states("1.25", -edges[0]);
    const Spectrum channel(page.chain("spectrum"));
    EXPECT_LT(std::max(channel.decibels(edges[0]), channel.decibels(edges[1])), -75);
    page.states("6.5", channel.sound_mhz(), 0.005);
    page.states("10", -channel.decibels(channel.sound_mhz()));
    for (const auto& [system, mhz] : {std::pair{"I", "6"}, {"M", "4.5"}, {"B", "5.5"}}) {
        page.states(mhz, Spectrum(page.set("system", system).chain("spectrum")).sound_mhz(), 0.005);
    }
    const double clean = snow_in(page.chain("picture"));
    const Spectrum noisy(page.set("noise", "30").chain("spectrum"));
    EXPECT_NEAR(noisy.decibels(2.6), noisy.decibels(-2.6), 3);
    EXPECT_GT(snow_in(page.chain("picture")), 10 * clean);
}

void examine_sideband(Experiment& page) {
    const Spectrum vestigial(page.chain("spectrum"));
    const auto loss_at = [&](double mhz) {
        return vestigial.decibels(mhz) - vestigial.decibels(-mhz);
    };
    int bin = 1;
    while (loss_at(bin * vestigial.bin_mhz()) < 0.05) {
        ++bin;
    }
    page.states("0.75", bin * vestigial.bin_mhz(), 0.03);
    const auto packet = [&](double from_us, double mhz) {
        return sine_in(page.chain("wave"), 100, from_us, 4, mhz) /
               sine_in(page.chain("wave", "composite-encode"), 100, from_us, 4, mhz);
    };
    EXPECT_NEAR(packet(20, 0.5), 1, 0.04);
    page.states("50", 100 * packet(35, 2), 1);
    page.set("slope", "on");
    for (const char* vestige : {"0.75", "5"}) {
        page.set("sideband", vestige);
        EXPECT_NEAR(packet(20, 0.5), 1, 0.01);
        EXPECT_NEAR(packet(35, 2), 1, 0.01);
        EXPECT_NEAR(packet(42, 4), 1, 0.01);
    }
    EXPECT_GT(Spectrum(page.chain("spectrum")).decibels(-2), vestigial.decibels(-2) + 40);
}

void examine_tuning(Experiment& page) {
    const auto sine_at = [&](double mhz) { return sine_in(page.chain("wave"), 12, 15, 6, mhz); };
    std::pair<double, double> strongest;
    for (int tenths = 10; tenths < 80; ++tenths) {
        strongest = std::max(strongest, {sine_at(tenths / 10.0), tenths / 10.0});
    }
    page.states("5.5", strongest.second);
    EXPECT_GT(strongest.first, 50);
    const auto redness = [&] { return code_at(page.chain("close").frame(0), 2, 247, 200) - 512; };
    const auto subcarrier = [&](const Chain& signal) {
        return sine_in(signal, 100, 44, 4, 4.4336);
    };
    const auto steepness = [&] {
        const Frame picture = page.chain("close").frame(0);
        int most = 0;
        for (int x = 0; x < 30; ++x) {
            most = std::max(most, code_at(picture, 0, x + 1, 200) - code_at(picture, 0, x, 200));
        }
        return most;
    };
    page.set("tuning", "0");
    EXPECT_LT(sine_at(5.5), 1);
    EXPECT_GT(redness(), 250);
    const double in_tune = subcarrier(page.chain("wave"));
    const int sharp = steepness();
    // What has one sideband is as strong as 50% over the carrier's place on the slope.
    page.states("50", 50 * subcarrier(page.chain("wave", "composite-encode")) / in_tune);
    EXPECT_LT(subcarrier(page.set("tuning", "-0.5").chain("wave")), 0.7 * in_tune);
    page.set("tuning", "-1");
    EXPECT_LT(steepness(), 0.85 * sharp);
    EXPECT_EQ(redness(), 0);
}

TEST(LessonNumbers, transmitter) {
    Examination lesson("transmitter");
    examine_envelope(lesson.page(1));
    examine_channel(lesson.page(2));
    examine_sideband(lesson.page(3));
    examine_tuning(lesson.page(4));
}

} // namespace
} // namespace bp::test
