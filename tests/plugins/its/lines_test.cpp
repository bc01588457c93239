// The inserters of test and reference lines, and the ghost canceller that learns from one.
#include "formula.hpp"

#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

#include <backporch/composite.hpp>

#include <fmt/core.h>

#include <numbers>
#include <numeric>

namespace bp::test {
namespace {

using std::numbers::pi;
using Phasor = std::complex<double>;

Chain bars(int lines, int frames = 1) {
    return Chain::generate(fmt::format("bars:standard={},frames={}", lines, frames));
}

/// A line that travels with a picture, in millivolts.
class Drawn {
public:
    Drawn(int lines, const std::string& step, int line, int frame = 0)
        : start_(lines == 625 ? 132 : 122), unit_(Formula{.lines = lines}.white() / BP_VBI_UNIT) {
        const std::vector all = vbi_lines_of(bars(lines, frame + 1).then(step).frame(frame));
        const auto found = std::ranges::find(all, line, &VbiLine::line);
        if (found == all.end()) {
            throw std::runtime_error(fmt::format("line {} is empty", line));
        }
        line_ = *found;
    }

    [[nodiscard]] double time_of(int x) const { return (start_ + x) / 13.5; }
    [[nodiscard]] int sample_at(double us) const {
        return static_cast<int>(std::lround(us * 13.5)) - start_;
    }
    [[nodiscard]] double luma(int x) const { return line_.y.at(x) * unit_; }
    [[nodiscard]] Phasor chroma(int x) const {
        return unit_ * Phasor(line_.cb.at(x), line_.cr.at(x));
    }
    [[nodiscard]] double luma_at(double us) const { return luma(sample_at(us)); }
    [[nodiscard]] Phasor chroma_at(double us) const { return chroma(sample_at(us)); }

    /// Of all but the mean, in millivolt microseconds.
    [[nodiscard]] double spectrum(double from, double to, double mean, double mhz) const {
        Phasor sum;
        for (int x = sample_at(from); x < sample_at(to); ++x) {
            sum += (luma(x) - mean) * std::polar(1.0, 2 * pi * mhz * time_of(x));
        }
        return std::abs(sum) / 13.5;
    }

private:
    int start_;
    double unit_;
    VbiLine line_;
};

TEST(ItsInserter, DrawsTheLinesOfJ63) {
    for (const auto& [lines, line] :
         {std::pair(625, 17), {625, 18}, {625, 330}, {625, 331}, {525, 17}, {525, 280}}) {
        const Drawn drawn(lines, "its", line);
        for (int x = 0; x < BP_VBI_SAMPLES; ++x) {
            const Formula::Point point = Formula{.lines = lines}.at(line, drawn.time_of(x));
            ASSERT_NEAR(drawn.luma(x), point.luma, 0.5) << line << " at " << drawn.time_of(x);
            // The standard gives the rise time of the envelope, but not its shape.
            ASSERT_LT(std::abs(drawn.chroma(x) - point.chroma), 4)
                << line << " at " << drawn.time_of(x);
        }
    }
}

TEST(ItsInserter, DrawsTheOtherSets) {
    EXPECT_NEAR(std::abs(Drawn(625, "its:chroma-bar=g1", 331).chroma_at(16)), 350, 0.1);
    const Drawn oirt(625, "its:set=oirt", 18);
    EXPECT_NEAR(oirt.spectrum(30, 36, 350, 1.5), 105 * 8 / 1.5, 3);
    EXPECT_NEAR(oirt.spectrum(36, 42, 350, 2.8), 105 * 15 / 2.8, 3);
    const Drawn multiburst(525, "its:set=fcc", 17);
    EXPECT_NEAR(multiburst.luma_at(12), 100 * ire, 0.1);
    EXPECT_NEAR(multiburst.luma_at(60), 40 * ire, 0.1);
    EXPECT_NEAR(multiburst.spectrum(41, 47, 40 * ire, 3), 15 * ire * 5, 3);
    const Drawn composite(525, "its:set=fcc", 18);
    EXPECT_NEAR(composite.luma_at(26.5), 80 * ire, 0.1);
    EXPECT_NEAR(composite.chroma_at(26.5).real(), -20 * ire, 0.1);
    EXPECT_NEAR(composite.luma_at(39.5), 50 * ire, 1);
    EXPECT_NEAR(composite.luma_at(53), 100 * ire, 0.1);
}

TEST(ItsInserter, SendsASourceIdAsWidths) {
    const auto widths_of = [](const std::string& step) {
        const Drawn drawn(625, step, 16);
        std::vector<double> widths(4);
        for (int x = 0; x < BP_VBI_SAMPLES; ++x) {
            widths.at(std::clamp(static_cast<int>((drawn.time_of(x) - 11) / 12), 0, 3)) +=
                drawn.luma(x) / 700 / 13.5;
        }
        return widths;
    };
    const auto near = testing::DoubleNear(0.02);
    EXPECT_THAT(widths_of("its:source-id=1907"), testing::Pointwise(near, {1, 9, 10, 7}));
    EXPECT_THAT(widths_of("its:source-id=1907,id-zero-us=1"),
                testing::Pointwise(near, {2, 10, 1, 8}));
}

TEST(ItsInserter, RefusesWhatCannotBe) {
    const auto refusal = [](int lines, const char* step) {
        return failure_of([&] { static_cast<void>(bars(lines).then("gcr").then(step)); });
    };
    EXPECT_THAT(refusal(625, "its:set=fcc"), HasSubstr("525"));
    EXPECT_THAT(refusal(625, "vir"), HasSubstr("525"));
    EXPECT_THAT(refusal(625, "its:source-id=12a4"), HasSubstr("four digits"));
    EXPECT_THAT(refusal(625, "its:source-id=1234,id-line=17"), HasSubstr("has a test signal"));
    EXPECT_THAT(refusal(525, "vir"), AllOf(HasSubstr("gcr"), HasSubstr("19")));
}

TEST(VirInserter, DrawsItsThreeLevels) {
    for (const int line : {19, 282}) {
        const Drawn drawn(525, "vir", line);
        EXPECT_NEAR(drawn.luma_at(24), 70 * ire, 0.1);
        EXPECT_LT(std::abs(drawn.chroma_at(24) + (20 * ire)), 0.1);
        EXPECT_NEAR(drawn.luma_at(42), 50 * ire, 0.1);
        EXPECT_EQ(drawn.chroma_at(42), 0.0);
        EXPECT_NEAR(drawn.luma_at(54), 7.5 * ire, 0.1);
    }
}

TEST(GcrInserter, SendsAFlatChirpOfTheProperSize) {
    struct Case {
        int lines;
        int line;
        double pedestal;
        double end_us;
        double peak;
        double density;
        double flat_mhz;
    };
    for (const Case& each : {Case{625, 318, 350, 36, 347, 303.58, 4.6},
                             Case{525, 19, 30 * ire, 47.5, 40 * ire, 359.2, 3.8}}) {
        const Drawn drawn(each.lines, "gcr", each.line);
        double peak = 0;
        for (int x = drawn.sample_at(12.4); x < drawn.sample_at(each.end_us - 0.4); ++x) {
            peak = std::max(peak, std::abs(drawn.luma(x) - each.pedestal));
        }
        EXPECT_NEAR(peak, each.peak, 0.02 * each.peak);
        for (const double mhz : {0.5, 2.0, each.flat_mhz}) {
            EXPECT_NEAR(drawn.spectrum(12.3, each.end_us - 0.3, each.pedestal, mhz), each.density,
                        4);
        }
        EXPECT_LT(drawn.spectrum(12.3, each.end_us - 0.3, each.pedestal, 5.8), 3);
    }
}

TEST(GcrInserter, ChangesItsSignInTheProperOrder) {
    const auto sign_of = [](int lines, int line, int frame) {
        const Drawn drawn(lines, "gcr", line, frame);
        return drawn.luma_at(16) > drawn.luma_at(12.4) ? '+' : '-';
    };
    std::string of_625;
    std::string of_525;
    for (int frame = 0; frame < 5; ++frame) {
        of_625 += sign_of(625, 318, frame);
        of_525 += {sign_of(525, 19, frame), sign_of(525, 282, frame)};
    }
    EXPECT_EQ(of_625, "+-+-+");
    EXPECT_EQ(of_525, "+-+--+-++-");
}

struct Echo {
    double decibels;
    double us;
    int sign = 1;
};

std::vector<double> samples_in(const Chain& chain) {
    std::vector<double> samples;
    for (int number = 0; number < chain.stream().frames; ++number) {
        const Frame frame = chain.frame(number);
        const std::span codes = frame.plane<std::int16_t>(0).row(0);
        samples.insert(samples.end(), codes.begin(), codes.end());
    }
    return samples;
}

/// Of the difference, over the third and fourth frames' worth of samples.
double decibels_between(const std::vector<double>& one, const std::vector<double>& other,
                        int frames) {
    const std::size_t frame = one.size() / frames;
    double sum = 0;
    for (std::size_t x = 2 * frame; x < 4 * frame; ++x) {
        sum += std::pow(one.at(x) - other.at(x), 2);
    }
    return 10 * std::log10(sum);
}

class Deghost : public testing::TestWithParam<int> {
protected:
    static constexpr int frames = 8;

    /// By how much it lowers echoes that are added by formula.
    double improvement(const std::vector<Echo>& echoes) {
        const std::vector<double> clean = samples_in(signal);
        const double per_us = 4 * Formula{.lines = GetParam()}.subcarrier_mhz();
        std::vector<double> ghostly = clean;
        for (const Echo& echo : echoes) {
            const double delay = echo.us * per_us;
            constexpr int reach = 10;
            for (auto tap = std::lround(delay) - reach; tap <= std::lround(delay) + reach; ++tap) {
                const double angle = pi * (static_cast<double>(tap) - delay);
                const double weight = echo.sign * std::pow(10, echo.decibels / 20) *
                                      std::sin(angle) / angle *
                                      std::pow(std::cos(angle / (reach + 1) / 2), 2);
                for (auto x = std::max(tap, 0L); x < std::ssize(clean) + std::min(tap, 0L); ++x) {
                    ghostly[x] += weight * clean[x - tap];
                }
            }
        }
        const std::vector<std::int16_t> codes(ghostly.begin(), ghostly.end());
        write_file(scratch / "ghostly.cvbs", bytes_of_array(codes));
        const std::vector cured =
            samples_in(Chain::open(scratch / "ghostly.cvbs", "cvbs").then("deghost"));
        const double gain =
            decibels_between(ghostly, clean, frames) - decibels_between(cured, clean, frames);
        RecordProperty(fmt::format("db_{}", echoes.front().us), fmt::format("{:.1f}", gain));
        return gain;
    }

    Scratch scratch;
    Chain signal = bars(GetParam(), frames)
                       .then("its")
                       .then("gcr")
                       .then("composite-encode")
                       .then("channel:gain-db=-4");
};

INSTANTIATE_TEST_SUITE_P(, Deghost, testing::Values(625, 525), testing::PrintToStringParamName());

TEST_P(Deghost, CancelsEchoesMadeByFormula) {
    EXPECT_GT(improvement({{-12, 2}}), 35);
    EXPECT_GT(improvement({{-12, 0.3, -1}}), 25);
    EXPECT_GT(improvement({{-20, -7.31}, {-9, 4.44, -1}, {-15, 21.7}, {-24, 52.1}}), 30);
}

TEST_P(Deghost, LearnsThroughNoise) {
    const std::string noise = "channel:snr-db=30";
    const Chain ghostly = signal.then("channel:echo-db=-12,echo-us=2");
    // What is left of the echo is found by correlation, to which noise adds nothing.
    const std::vector clean = samples_in(signal);
    const std::vector cured = samples_in(ghostly.then(noise).then("deghost"));
    const auto delay = std::lround(8 * Formula{.lines = GetParam()}.subcarrier_mhz());
    double left = 0;
    double energy = 0;
    for (auto x = delay; x < std::ssize(clean); ++x) {
        left += (cured[x] - clean[x]) * clean[x - delay];
        energy += clean[x - delay] * clean[x - delay];
    }
    EXPECT_LT(20 * std::log10(std::abs(left / energy)), -12 - 25);
}

TEST_P(Deghost, LeavesACleanSignalAlone) {
    for (const Chain& chain : {signal, signal.then("channel:snr-db=30")}) {
        const Chain after = chain.then("deghost");
        EXPECT_TRUE(samples_of(after.frame(3)) == samples_of(chain.frame(3)));
        EXPECT_THAT(after.notices(), Not(HasSubstr("GCR")));
    }
}

TEST_P(Deghost, WarnsAndChangesNothingWithoutAGcr) {
    const Chain ghostly =
        bars(GetParam(), 2).then("its").then("composite-encode").then("channel:echo-db=-12");
    const Chain after = ghostly.then("deghost");
    EXPECT_TRUE(samples_of(after.frame(1)) == samples_of(ghostly.frame(1)));
    EXPECT_THAT(after.notices(), HasSubstr("no GCR is found"));
}

} // namespace
} // namespace bp::test
