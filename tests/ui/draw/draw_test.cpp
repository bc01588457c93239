#include "draw/kernels.hpp"
#include "draw/nodes.hpp"
#include "signal/standards.hpp"
#include "support/chain.hpp"
#include "support/matchers.hpp"

#include <backporch/plot.hpp>

#include "draw/stored_tables.hpp"
#include "draw/views.hpp"
#include "support/process.hpp"
#include "support/trial.hpp"
#include <random>

namespace bp::test {
namespace {

using Fields = draw::PictureView::Fields;

std::array<int, 3> rgb_at(const Frame& image, int x, int y) {
    const auto pixel = static_cast<int>(image.plane<std::uint32_t>(0).at(x, y) & 0xFFFFFF);
    return {pixel >> 16, (pixel >> 8) & 0xFF, pixel & 0xFF};
}

TEST(Picture, ShowsBarsInTheirColoursFromAnyFormat) {
    for (const char* step : {"format", "convert:fit=anamorphic", "format:pixels=rgb16",
                             "format:pixels=yuv420p,range=full"}) {
        const Frame image =
            Chain::generate("bars").then(step).then(draw::picture_painter({{333, 200}})).frame(0);
        EXPECT_THAT(rgb_at(image, 20, 99), ElementsAre(255, 255, 255)) << step;
        EXPECT_THAT(rgb_at(image, 145, 99), testing::Pointwise(testing::DoubleNear(1), {0, 191, 0}))
            << step;
    }
}

TEST(Picture, ShowsOneFieldOrBlendsBoth) {
    Stream stream;
    stream.frames = 1;
    stream.set_format(signal::standard_named("486i29.97").picture());
    const Chain lines = Chain::draw({stream, [](std::int64_t, int plane, int, int y) {
                                         return plane > 0 ? 512 : 64 + (y % 2 * 876);
                                     }});
    for (const auto& [fields, level] :
         {std::pair(Fields::first, 255), {Fields::second, 0}, {Fields::both, 128}}) {
        EXPECT_NEAR(
            rgb_at(lines.then(draw::picture_painter({{324, 243}, fields})).frame(0), 99, 99)[1],
            level, 1);
    }
}

TEST(Picture, IsDeinterlacedIfAsked) {
    // Fields that grow brighter, so that the two of a frame comb.
    const Scratch scratch;
    const std::string source =
        "color=s=64x32:r=25:d=0.2,format=yuv422p,geq=lum='30+20*(2*N+mod(Y,2))':cb=128:cr=128";
    ffmpeg({"-f", "lavfi", "-i", source, "-vf", "setfield=tff", "-field_order", "tt",
            scratch / "in.y4m"});
    Trial trial;
    const graph::Builder builder(trial.engine);
    const graph::NodeRef clip = builder.open({.path = scratch / "in.y4m"});
    const auto comb = [&](Fields fields) {
        const Frame image = trial.frame(draw::view_of(builder, clip, {{64, 32}, fields}), 2);
        return rgb_at(image, 30, 17)[1] - rgb_at(image, 30, 16)[1];
    };
    EXPECT_NEAR(comb(Fields::both), 20 * 255 / 219.0, 1);
    EXPECT_NEAR(comb(Fields::deinterlaced), 0, 1);
}

TEST(Plot, DrawsATraceWhereItsAxisSays) {
    const Frame image =
        Chain::generate("bars").scope("waveform").then(draw::plot_painter({{640, 400}})).frame(0);
    const auto area = *image.side<draw::PlotArea>();
    const Axis axis = image.side<PlotAxes>()->y;
    const int x = area.left + (area.width * 7 / 16);
    int brightest = area.top;
    for (int y = area.top; y < area.top + area.height; ++y) {
        brightest = rgb_at(image, x, y)[1] > rgb_at(image, x, brightest)[1] ? y : brightest;
    }
    EXPECT_NEAR(std::lerp(axis.maximum, axis.minimum, (brightest + 0.5 - area.top) / area.height),
                75 * 0.7152, 0.5);
    EXPECT_GT(rgb_at(image, x, brightest)[1], 200);
}

TEST(Painters, TakeAnySizeOfTile) {
    for (const draw::Size size : {draw::Size{1, 1}, {2, 300}, {300, 3}, {47, 31}, {2561, 1441}}) {
        const Chain bars = Chain::generate("bars:standard=576i25");
        for (const Chain& painted :
             {bars.then(draw::picture_painter({size})),
              bars.scope("vectorscope").then(draw::plot_painter({size})),
              bars.scope("waveform:mode=rgb").then(draw::plot_painter({size, 2}))}) {
            EXPECT_EQ(painted.frame(0).raw_plane(0).shape.width, size.width);
        }
    }
}

TEST(Tables, GrowOnlyWhereAllOfThemFits) {
    const Chain words = Chain::generate("bars:standard=576i25")
                            .then("sdi-encode")
                            .scope("sdi-words:line=100,sample=44,explain=4");
    const auto painted = [&](draw::Size size, double scale, bool grows) {
        const draw::PlotStyle style{.size = size, .ui_scale = scale, .grows = grows};
        const Frame image = words.then(draw::table_painter(style)).frame(0);
        std::vector<std::uint32_t> pixels;
        for (int y = 0; y < size.height; ++y) {
            std::ranges::copy(image.plane<std::uint32_t>(0).row(y), std::back_inserter(pixels));
        }
        return pixels;
    };
    EXPECT_TRUE(painted({800, 400}, 1, true) == painted({800, 400}, 1.4, false));
    for (const draw::Size tight : {draw::Size{200, 400}, {800, 100}}) {
        EXPECT_TRUE(painted(tight, 1, true) == painted(tight, 1, false)) << tight.width;
    }
}

auto results_of(const draw::Kernels& kernels, unsigned seed) {
    constexpr int count = 4 * draw::block;
    std::minstd_rand random(seed);
    const auto fraction = [&] { return static_cast<float>(random() % 1000) / 999; };
    std::vector<std::uint8_t> bytes(std::size_t{3} * count);
    std::vector<std::uint16_t> words(bytes.size());
    std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(random()); });
    std::ranges::generate(
        words, [&] { return static_cast<std::uint16_t>(random() % 3 * (random() % 200)); });
    const std::array<draw::Tap, 3> rows{{{2, fraction()}, {0, fraction()}, {1, fraction()}}};
    draw::ColumnTaps columns{count, 3, std::vector<std::int32_t>(bytes.size()),
                             std::vector<float>(bytes.size())};
    std::ranges::generate(columns.indices,
                          [&] { return static_cast<std::int32_t>(random() % count); });
    std::ranges::generate(columns.weights, fraction);

    std::array<std::vector<float>, 3> planes;
    planes.fill(std::vector<float>(count));
    kernels.blend_rows_8(bytes.data(), count, rows, count, planes[0].data());
    kernels.blend_rows_16(words.data(), count, rows, count, planes[1].data());
    kernels.blend_columns(planes[0].data(), columns, planes[2].data());
    std::vector<std::uint32_t> pixels(count);
    kernels.pack_colours({planes[0].data(), planes[1].data(), planes[2].data()},
                         {{{1, -0.5F, 0, 3}, {0, fraction(), 0.2F, -20}, {-1, 0, 1, 99}}}, count,
                         pixels.data());
    const std::vector<std::uint32_t> packed = pixels;
    kernels.add_trace(planes[1].data(), {{fraction(), 1, 0.5F}, 0.01F, 2}, count, pixels.data());
    return std::tuple(planes, packed, pixels);
}

TEST(Kernels, MatchTheReference) {
    for (unsigned seed = 1; seed < 200; ++seed) {
        ASSERT_EQ(results_of(draw::kernels(), seed), results_of(draw::reference_kernels(), seed));
    }
}

TEST(StoredTables, StandBesideTheLiveFiguresOfTheSameRows) {
    const auto tables_of = [](std::initializer_list<std::pair<const char*, const char*>> rows) {
        Tables tables;
        tables.add_title("Levels");
        for (const auto& [name, figure] : rows) {
            tables.add_name(name);
            tables.add_figure(figure);
        }
        return tables.cells;
    };
    const auto live = tables_of({{"", "found"}, {"Tilt", "0.50"}, {"Bar", "698"}, {"New", "1"}});
    const auto stored = tables_of({{"Bar", "700"}, {"Tilt", "−1.25"}});
    std::string all;
    for (const TableCell& cell : draw::beside_stored(live, stored)) {
        all += std::string(cell.text.view()) + '|';
    }
    EXPECT_EQ(all, "Levels||found| stored| change|Tilt|0.50|−1.25|+1.75|Bar|698|700|−2|New|1|||");
}

} // namespace
} // namespace bp::test
