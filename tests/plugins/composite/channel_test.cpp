// Each fault of the channel, measured as an engineer would.
#include "signals.hpp"

#include <numeric>

namespace bp::test {
namespace {

const Norm& pal() {
    return norm_of("pal");
}

Chain line_of(const std::function<Triple(double us)>& colour, int frames = 1) {
    return encoded(
        painted(625, frames, [=](std::int64_t, int x, int) { return colour((x + 132) / 13.5); }),
        pal());
}

Trace through(const Chain& signal, const std::string& faults, int frame = 0) {
    return {signal.then("channel:" + faults), pal(), frame};
}

/// What the faults add to a signal.
Trace added_by(const Chain& signal, const std::string& faults, int frame = 0) {
    Trace trace = through(signal, faults, frame);
    std::ranges::transform(trace.samples, Trace(signal, pal(), frame).samples,
                           trace.samples.begin(), std::minus());
    return trace;
}

/// At one frequency.
std::complex<double> response(const std::string& faults, double mhz) {
    const Chain signal =
        line_of([=](double us) { return Triple{0.5 + (0.2 * std::sin(2 * pi * mhz * us)), 0, 0}; });
    return through(signal, faults).fit(100, 20, 55, 1e6 * mhz).sine /
           Trace(signal, pal()).fit(100, 20, 55, 1e6 * mhz).sine;
}

double delay_ns(const std::string& faults, double mhz) {
    return -std::arg(response(faults, mhz + 0.05) / response(faults, mhz - 0.05)) / (2 * pi * 0.1) *
           1000;
}

TEST(Channel, IsPerfectUntilAFaultIsGiven) {
    const Chain signal = encoded(bars(625), pal());
    EXPECT_EQ(samples_of(signal.then("channel").frame(0)), samples_of(signal.frame(0)));
}

TEST(Channel, KeepsChromaFaultsOffTheLumaOfYC) {
    const Chain signal = encoded(bars(625), pal(), ",yc=on");
    const Chain faulty = signal.then("channel:chroma-gain=50,chroma-delay-ns=100,diff-gain=10");
    EXPECT_EQ(Trace(faulty, pal()).samples, Trace(signal, pal()).samples);
    EXPECT_NEAR(std::abs(Trace(faulty, pal(), 0, 1).chroma(100, 19, 21)), 470.5 * 0.5 * 1.066, 1);
}

TEST(Channel, HasItsGainBandwidthAndDelays) {
    EXPECT_NEAR(std::abs(response("gain-db=-3", 1)), 0.7079, 0.001);
    for (const double mhz : {1.0, 3.0, 5.0}) {
        EXPECT_NEAR(std::abs(response("bandwidth-mhz=" + std::to_string(mhz), mhz)), 0.7071, 0.01);
    }
    EXPECT_NEAR(std::abs(response("bandwidth-mhz=3", 1.5)), 1, 0.005);
    EXPECT_NEAR(delay_ns("group-delay-ns=170", 4.4336), 170, 4);
    EXPECT_NEAR(delay_ns("group-delay-ns=-400", 2.2168), -100, 4);
    EXPECT_NEAR(std::abs(response("group-delay-ns=170", 4.4336)), 1, 0.01);
    for (const int ns : {-300, 50, 800}) {
        const std::string fault = "chroma-delay-ns=" + std::to_string(ns);
        EXPECT_NEAR(delay_ns(fault, 4.4336), ns, 3);
        EXPECT_NEAR(std::abs(response(fault, 4.4336) - 1.0), 0, 0.005);
        EXPECT_NEAR(std::abs(response(fault, 0.4) - 1.0), 0, 0.005);
    }
    EXPECT_NEAR(std::abs(response("chroma-gain=80", 4.4336) - 0.8), 0, 0.002);
    EXPECT_NEAR(std::abs(response("chroma-gain=80", 0.5) - 1.0), 0, 0.002);
}

TEST(Channel, BendsAStaircaseByTheGivenAmounts) {
    const Chain stairs = line_of([](double us) {
        return Triple{std::clamp(std::floor((us - 12) / 8), 0.0, 5.0) / 5, 0.2, 0};
    });
    const auto chroma_on = [](const Trace& trace, int step) {
        return trace.chroma(101, 14 + (8 * step), 18 + (8 * step));
    };
    const auto level_of = [](const Trace& trace, int step) {
        return trace.level(101, 14 + (8 * step), 18 + (8 * step));
    };
    const Trace bent = through(stairs, "diff-gain=-12,diff-phase=9");
    for (int step = 0; step <= 5; ++step) {
        const std::complex<double> ratio =
            chroma_on(bent, step) / chroma_on(Trace(stairs, pal()), step);
        EXPECT_NEAR(std::abs(ratio), 1 - (0.024 * step), 0.001);
        EXPECT_NEAR(degrees_of(ratio), 1.8 * step, 0.05);
        EXPECT_NEAR(level_of(bent, step), 140 * step, 0.2);
    }
    const Trace crushed = through(stairs, "luma-nonlinearity=20");
    EXPECT_NEAR((level_of(crushed, 5) - level_of(crushed, 4)) /
                    (level_of(crushed, 1) - level_of(crushed, 0)),
                0.8, 0.002);
    EXPECT_NEAR(level_of(crushed, 5), 700, 0.2);
    EXPECT_NEAR(std::abs(chroma_on(crushed, 5) / chroma_on(crushed, 0)), 1, 0.001);
}

TEST(Channel, AddsAnEchoAndTilts) {
    const Chain bar = line_of([](double us) {
        return Triple{0.25 * (1 + std::tanh(8 * (us - 40))) * (1 - std::tanh(8 * (us - 50))), 0, 0};
    });
    const Trace ghost = added_by(bar, "echo-db=-20,echo-us=3.33,echo-inverted=on");
    EXPECT_NEAR(ghost.at(100, 48), -70, 0.2);
    EXPECT_NEAR(ghost.crossing(100, 41, 46, -35), 43.33, 0.005);

    const Trace sagging = through(bar, "tilt=5");
    EXPECT_NEAR((sagging.at(100, 41) - sagging.at(100, 49)) /
                    (sagging.at(100, 45) - sagging.at(100, 39)),
                0.05, 0.003);

    const auto band = [](std::int64_t, int, int y) {
        return Triple{y >= 120 && y < 432 ? 1.0 : 0.0, 0, 0};
    };
    const Trace field = through(encoded(painted(625, 1, band), pal()), "field-tilt=10");
    // Line 83 is the first white one. A line's mean rises by 52/64 of white.
    EXPECT_NEAR((field.at(87, 36) - field.at(235, 36)) / (700 * 52 / 64.0), 0.1, 0.03);
}

/// Its RMS within a band, from the mean power of many short fits.
double noise_within(const Trace& noise, double from_mhz, double to_mhz) {
    constexpr int points = 40;
    double power = 0;
    for (int point = 0; point < points; ++point) {
        for (int line = 30; line < 600; line += 2) {
            const double hertz = 1e6 * std::lerp(from_mhz, to_mhz, (point + 0.5) / points);
            power += std::norm(noise.fit(line, 10, 30, hertz).sine) / 8;
        }
    }
    return std::sqrt(power / points / 285 * (to_mhz - from_mhz) * 20);
}

TEST(Channel, AddsNoiseOfTheGivenPowerAndShape) {
    const Chain grey = line_of([](double) { return Triple{0.5, 0, 0}; }, 2);
    const Trace white = added_by(grey, "snr-db=40");
    EXPECT_NEAR(20 * std::log10(700 / noise_within(white, 0.01, 5)), 40, 0.15);
    EXPECT_NEAR(noise_within(white, 3, 4) / noise_within(white, 1, 2), 1, 0.03);
    const Trace triangular = added_by(grey, "snr-db=30,noise=triangular");
    EXPECT_NEAR(20 * std::log10(700 / noise_within(triangular, 0.01, 5)), 30, 0.15);
    EXPECT_NEAR(noise_within(triangular, 3, 4) / noise_within(triangular, 1, 2),
                std::sqrt(37 / 7.0), 0.08);

    const std::string all = "snr-db=40,jitter-ns=30,dropouts=100,seed=";
    EXPECT_EQ(through(grey, all + "7").samples, through(grey, all + "7,gain-db=0.0").samples);
    EXPECT_NE(through(grey, all + "7").samples, through(grey, all + "8").samples);
    const Trace next = added_by(grey, "snr-db=40", 1);
    const double likeness =
        std::inner_product(white.samples.begin(), white.samples.end(), next.samples.begin(), 0.0);
    EXPECT_NEAR(likeness / 709'379 / 49, 0, 0.01);
}

TEST(Channel, AddsHumJitterAndDropouts) {
    const Chain black = line_of([](double) { return Triple{}; }, 4);
    const Trace hum = added_by(black, "hum-mv=100");
    EXPECT_NEAR(hum.at(79, 8), 50, 0.1);
    EXPECT_NEAR(hum.at(235, 24), -50, 0.1);

    double sum = 0;
    for (int frame = 0; frame < 4; ++frame) {
        const Trace shaken = through(black, "jitter-ns=50", frame);
        for (int line = 6; line < 606; line += 3) {
            sum += std::pow(1000 * shaken.crossing(line, -0.3, 0.3, -150), 2);
        }
    }
    EXPECT_NEAR(std::sqrt(sum / 800), 50, 6);

    const Trace lost = added_by(black, "dropouts=100,dropout-us=20");
    const auto count =
        std::ranges::count_if(lost.samples, [](double sample) { return sample != 0; });
    EXPECT_NEAR(static_cast<double>(count) / pal().per_us(), 4 * 20, 0.5);
}

} // namespace
} // namespace bp::test
