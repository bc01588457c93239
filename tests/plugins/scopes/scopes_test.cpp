// The scopes' own data, on signals whose values are published.
#include "scopes/kernels.hpp"
#include "signal/standards.hpp"
#include "spots.hpp"
#include "support/matchers.hpp"

#include <backporch/plot.hpp>
#include <rapidcheck/gtest.h>

#include <numbers>
#include <numeric>

namespace bp::test {
namespace {

/// The level of the densest cell near a fraction of the way along the line.
double level_at(const Frame& frame, int index, double along) {
    const PlotLayer layer = Plot::of(frame).layers.at(index);
    return std::ranges::max(
               spots_of(frame, index), {},
               [&](const Spot& spot) {
                   return std::abs(((spot.x - layer.left) / (layer.right - layer.left)) - along) <
                                  0.02
                              ? spot.hits
                              : 0;
               })
        .y;
}

Chain rows_numbered(const char* standard) {
    Stream stream;
    stream.frames = 1;
    stream.set_format(signal::standard_named(standard).picture());
    return Chain::draw({stream, [](std::int64_t, int plane, int, int y) {
                            return plane == 0 ? 64 + (y % 2 * 438) + (y < 2 ? 219 : 0) : 512;
                        }});
}

TEST(Waveform, ReadsWhiteAndBlackInEachScale) {
    for (const auto& [scale, black, white, step] :
         {std::tuple("percent", 0, 100, 0.25), {"mv", 0, 700, 1.7}, {"code", 64, 940, 2.0}}) {
        const Frame frame =
            Chain::generate("bars").scope(std::string("waveform:scale=") + scale).frame(0);
        EXPECT_NEAR(level_at(frame, 0, 1 / 16.0), white, step) << scale;
        EXPECT_NEAR(level_at(frame, 0, 15 / 16.0), black, step) << scale;
    }
}

TEST(Waveform, ParadesYellowAsRedAndGreenInEitherMatrix) {
    for (const std::string standard : {"1080i25", "576i25"}) {
        const Frame frame =
            Chain::generate("bars:standard=" + standard).scope("waveform:mode=rgb").frame(0);
        EXPECT_NEAR(level_at(frame, 0, 3 / 16.0), 75, 0.4);
        EXPECT_NEAR(level_at(frame, 1, 3 / 16.0), 75, 0.4);
        EXPECT_NEAR(level_at(frame, 2, 3 / 16.0), 0, 0.4);
    }
}

TEST(Waveform, ParadesThePublishedCodesOfYellow) {
    const Frame frame = Chain::generate("bars").scope("waveform:mode=ycbcr,scale=code").frame(0);
    EXPECT_NEAR(level_at(frame, 0, 3 / 16.0), 674, 2);
    EXPECT_NEAR(level_at(frame, 1, 3 / 16.0), 176, 2);
    EXPECT_NEAR(level_at(frame, 2, 3 / 16.0), 543, 2);
}

TEST(Waveform, CountsEverySample) {
    int hits = 0;
    for (const Spot& spot : spots_of(Chain::generate("demo").scope("waveform").frame(9), 0)) {
        hits += spot.hits;
    }
    EXPECT_EQ(hits, 1920 * 1080);
}

TEST(Waveform, SelectsLinesByTheirBroadcastNumbersAndFieldsByTime) {
    const auto level = [](const char* standard, const std::string& parameters) {
        const Frame frame = rows_numbered(standard).scope("waveform:" + parameters).frame(0);
        return std::lround(level_at(frame, frame.plane_count() - 1, 0.5));
    };
    EXPECT_EQ(level("1080i25", "line=21"), 25);
    EXPECT_EQ(level("1080i25", "line=584"), 75);
    EXPECT_EQ(level("1080i25", "line=22"), 0);
    EXPECT_EQ(level("576i25", "line=23"), 25);
    EXPECT_EQ(level("576i25", "line=336"), 75);
    EXPECT_EQ(level("576i25", "field=second"), 50);
    EXPECT_EQ(level("486i29.97", "field=second"), 0);
    EXPECT_THAT(failure_of([&] { level("1080i25", "line=570"); }), HasSubstr("570"));
}

void expect_target_on(const Spot& spot, const Plot& plot, double angle) {
    const bool has_target = std::ranges::any_of(plot.marks, [&](const PlotMark& mark) {
        return mark.shape == PlotMark::Shape::box &&
               std::hypot(((mark.x0 + mark.x1) / 2) - spot.x, ((mark.y0 + mark.y1) / 2) - spot.y) <
                   4;
    });
    EXPECT_TRUE(has_target) << angle;
}

TEST(Vectorscope, PutsBarsOnTheirAnglesAndInTheirTargets) {
    for (const auto& [standard, angles] :
         {std::pair("1080i25", std::array{49.7, 102.9, 174.8, 229.7, 282.9, 354.8}),
          {"576i25", {51.6, 108.6, 170.8, 231.6, 288.6, 350.8}}}) {
        const Frame frame = Chain::generate(std::string("bars:standard=") + standard)
                                .scope("vectorscope:connect=off")
                                .frame(0);
        std::vector<Spot> spots = spots_of(frame, 0);
        std::erase_if(spots, [](const Spot& spot) {
            return spot.hits < 10'000 || std::hypot(spot.x, spot.y) < 20;
        });
        const auto angle_of = [](const Spot& spot) {
            return std::fmod((std::atan2(spot.y, spot.x) * 180 / std::numbers::pi) + 360, 360);
        };
        std::ranges::sort(spots, {}, angle_of);
        ASSERT_EQ(spots.size(), 6);
        for (std::size_t bar = 0; bar < spots.size(); ++bar) {
            EXPECT_NEAR(angle_of(spots[bar]), angles.at(bar), 0.5);
            expect_target_on(spots[bar], Plot::of(frame), angles.at(bar));
        }
    }
}

TEST(Vectorscope, GainBringsWeakBarsToTheTargets) {
    const Frame frame =
        Chain::generate("bars:type=25/0/25/0").scope("vectorscope:connect=off,gain=3").frame(0);
    int bars = 0;
    for (const Spot& spot : spots_of(frame, 0)) {
        if (spot.hits > 10'000 && spot.x != 0 && std::hypot(spot.x, spot.y) > 20) {
            expect_target_on(spot, Plot::of(frame), bars++);
        }
    }
    EXPECT_EQ(bars, 6);
}

RC_GTEST_PROP(Kernels, MatchTheReference, ()) {
    const int count = *rc::gen::inRange(1, 200);
    const auto padded = static_cast<std::size_t>(scopes::whole_blocks(count)) + scopes::block;
    const auto row = rc::gen::container<std::vector<std::uint16_t>>(
        padded, rc::gen::inRange<std::uint16_t>(0, 1024));
    const std::array planes{*row, *row, *row};
    const auto gain = rc::gen::element(0.0F, 0.37F, -1.2F, 2.0F);
    const scopes::Projection projection{
        {*rc::gen::element(0.5F, -0.3F), *gain, *gain}, 13.25F, *rc::gen::inRange(1, 300)};
    const auto results = [&](const scopes::Kernels& kernels) {
        const std::vector<std::int32_t> base(padded, 3);
        std::vector<std::int32_t> cells(padded);
        kernels.project({planes[0].data(), planes[1].data(), planes[2].data()}, projection, 7,
                        base.data(), count, cells.data());
        cells.resize(count);
        std::vector<std::int32_t> lengths(padded);
        kernels.project_length({planes[0].data(), planes[1].data(), planes[2].data()}, projection,
                               {{0.1F, 0, -0.2F}, 5}, count, lengths.data());
        lengths.resize(count);
        const std::vector<std::int32_t> steps(planes[0].begin(), planes[0].end());
        std::vector<float> light(1024);
        std::iota(light.begin(), light.end(), -100.0F);
        std::vector<std::int32_t> places(padded);
        kernels.project_light({steps.data(), &steps[1], &steps[2]},
                              {light.data(), {{{90, 30, 5}, {20, 70, 9}, {1, 1.2F, 0.9F}}}, 64}, 64,
                              count, places.data());
        places.resize(count);
        return std::array{cells, lengths, places};
    };
    RC_ASSERT(results(scopes::kernels()) == results(scopes::reference_kernels()));
}

} // namespace
} // namespace bp::test
