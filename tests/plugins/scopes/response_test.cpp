// The response meter, against closed formulas and against waves sent through the same chains.
#include "graph/runs.hpp"
#include "graph/stimulus.hpp"
#include "support/chain.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"
#include "support/trial.hpp"

#include <rapidcheck/gtest.h>

#include <complex>
#include <numbers>
#include <random>

namespace bp::test {
namespace {

using std::numbers::pi;
using List = std::vector<double>;

/// Sample x is the sum of taps[k] times the sample k before it, about mid grey.
class Filter : public Node {
public:
    Filter(Setup& setup, List taps, bool is_vertical)
        : format_(setup.input().picture()), taps_(std::move(taps)), is_vertical_(is_vertical) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame input = call.input();
        NewFrame output = call.copy_of(input);
        for (int y = 0; y < format_.height; ++y) {
            std::vector<float> sums(format_.width, 0.5);
            for (int tap = 0; tap < std::ssize(taps_); ++tap) {
                const auto row = read_row(input, format_, 0, is_vertical_ ? y - tap : y);
                for (int x = 0; x < format_.width; ++x) {
                    sums[x] += static_cast<float>(
                        taps_[tap] * (row[is_vertical_ ? x : std::max(x - tap, 0)] - 0.5));
                }
            }
            write_row(output, format_, 0, y, sums);
        }
        return output;
    }

private:
    PictureFormat format_;
    List taps_;
    bool is_vertical_;
};

struct Measured {
    explicit Measured(const List& taps, const std::string& direction = "horizontal") {
        const graph::Builder builder(trial.engine);
        const auto source = trial.chain({"bars:standard=576i25"});
        const PluginPtr filter = define<Filter>({.id = "filter"}, taps, direction == "vertical");
        const std::array points{source,
                                builder.make({graph::built_in(filter, "filter"), {}, {source}})};
        const Spec spec = Spec::parse("response:direction=" + direction);
        const auto meter = trial.engine.registry.get(BP_KIND_METER, spec.id);
        report = measure(trial.engine, subject_for(builder, *meter, spec, points), {}, spec, {});
    }

    [[nodiscard]] double number(const char* key) const {
        return std::get<double>(*report.value(key));
    }
    [[nodiscard]] List list(const char* key) const { return std::get<List>(*report.value(key)); }

    Trial trial;
    graph::Report report;
};

TEST(Response, OfAnyFilterIsThatOfItsTaps) {
    std::mt19937 random(405);
    for (int turn = 0; turn < 12; ++turn) {
        List taps(1 + (random() % 9));
        std::ranges::generate(taps,
                              [&] { return std::uniform_real_distribution(-0.3, 0.5)(random); });
        const Measured measured(taps, turn % 3 == 0 ? "vertical" : "horizontal");
        const List frequencies = measured.list("frequency_fs");
        const List gains = measured.list("gain_db");
        ASSERT_EQ(frequencies.back(), 0.5);
        for (std::size_t index = 0; index < frequencies.size(); ++index) {
            std::complex<double> sum;
            for (std::size_t tap = 0; tap < taps.size(); ++tap) {
                sum += taps[tap] *
                       std::polar(1.0, 2 * pi * frequencies[index] * static_cast<double>(tap));
            }
            ASSERT_NEAR(std::pow(10, gains[index] / 20), std::abs(sum), 0.015)
                << turn << ' ' << index;
        }
    }
}

TEST(Response, OfOneTwoOneHasItsKnownFigures) {
    const Measured measured({0.25, 0.5, 0.25});
    EXPECT_NEAR(measured.number("dc_gain_db"), 0, 0.01);
    EXPECT_NEAR(measured.number("bandwidth_mhz"), 13.5 * std::acos(std::pow(10, -3.0 / 40)) / pi,
                0.03);
    EXPECT_NEAR(measured.number("delay_samples"), 1, 0.01);
    EXPECT_NEAR(measured.number("delay_ns"), 1000 / 13.5, 1);
    EXPECT_NEAR(measured.number("rise_time_samples"), 2.2, 0.03);
    EXPECT_NEAR(measured.number("pulse_to_bar_pct"), 50, 0.5);
    EXPECT_NEAR(measured.number("pulse_width_samples"), 2, 0.03);
    EXPECT_EQ(measured.number("overshoot_pct"), 0);
}

TEST(Response, ShowsOvershootAndWarnsOfClipping) {
    const Measured sharp({-0.25, 1.5, -0.25});
    EXPECT_NEAR(sharp.number("overshoot_pct"), 25, 0.5);
    EXPECT_NEAR(sharp.number("undershoot_pct"), 25, 0.5);
    EXPECT_THAT(sharp.report.messages, IsEmpty());
    EXPECT_THAT(Measured({4}).report.messages.at(0).text, HasSubstr("clipped"));
}

/// Of a steady wave of so many cycles a sample, in decibels.
double gain_of_a_wave(const std::string& step, double frequency) {
    Stream stream{.frames = 1};
    stream.set_format(PictureFormat{.width = 1920, .height = 1080});
    const auto code = [frequency](std::int64_t /*frame*/, int plane, int x, int /*y*/) {
        return plane > 0
                   ? 512
                   : static_cast<int>(std::lround(502 + (300 * std::sin(2 * pi * frequency * x))));
    };
    const Frame frame = Chain::draw({stream, code}).then(step).frame(0);
    double power = 0;
    for (int x = 60; x < 660; ++x) {
        power += std::pow(code_at(frame, 0, x, 288) - 502, 2) / 600;
    }
    return 10 * std::log10(power / (300 * 300 / 2.0));
}

TEST(Response, FollowsAChangeOfSizeAndRate) {
    for (const auto& [fit, scale] : {std::pair("letterbox", 0.375), {"pan-scan", 0.5}}) {
        const std::string step = std::string("convert:to=576i25,aspect=4:3,fit=") + fit;
        const Findings found(
            {"measure", "--from", "bars:standard=1080p50", "-f", step, "-m", "response"});
        EXPECT_NEAR(found.number("scale"), scale, scale * 0.03);
        const List spots = found.json["values"]["spot_fs"];
        const List gains = found.json["values"]["spot_gain_db"];
        for (const std::size_t index : {1, 4, 7, 8}) {
            EXPECT_NEAR(gains[index], gain_of_a_wave(step, spots[index]), 0.15) << fit << index;
        }
    }
}

TEST(Response, OfNoStepsIsFlatInEveryComponent) {
    for (const std::string component : {"y", "cb", "cr"}) {
        const Findings found(
            {"measure", "--from", "demo", "-m", "response:component=" + component});
        EXPECT_EQ(found.outcome.status, 0);
        EXPECT_THAT(found.json["values"]["gain_db"].get<List>(),
                    testing::Each(testing::DoubleNear(0, 0.001)));
        EXPECT_TRUE(found.json["values"]["bandwidth_fs"].is_null());
    }
}

TEST(Response, SaysWhatItsGainCannot) {
    EXPECT_EQ(std::get<std::string>(*Measured({-1}).report.value("polarity")), "inverted");
    const Outcome fields = backporch({"measure", "--from", "bars", "-f", "convert:to=576i25", "-m",
                                      "response:direction=vertical"});
    EXPECT_EQ(fields.status, 2);
    EXPECT_THAT(fields.err, HasSubstr("no one vertical response"));
}

TEST(Response, SaysThatItHoldsKeyframes) {
    const Findings found({"measure", "--from", "bars", "-f",
                          "convert:to=576i25,aspect=4:3,fit=pan-scan,x=-1@0~1@49", "-m",
                          "response"});
    EXPECT_THAT(found.outcome.err, HasSubstr("x held at -1"));
    EXPECT_NEAR(found.number("dc_gain_db"), 0, 0.05);
}

} // namespace
} // namespace bp::test
