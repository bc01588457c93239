// The numbers and the effects that the lessons on colour and the camera speak of.
#include "lessons/examination.hpp"
#include "signal/light.hpp"
#include "signal/names.hpp"

#include <backporch/plot.hpp>
#include <gtest/gtest.h>

#include <numeric>

namespace bp::test {
namespace {

using signal::Chromaticity;
using signal::Triple;

/// What a tile looks at, with the page's controls as they now stand.
struct View {
    View(const Experiment& page, const std::string& tile, const std::optional<std::string>& at = {})
        : chain(page.chain(tile, at)), format(chain.stream().picture()),
          frame(chain.frame(page.frame())) {}

    /// Y', Cb and Cr, at a luma sample that has chroma of its own.
    [[nodiscard]] Triple components(int x, int y) const {
        Triple levels{};
        for (int plane = 0; plane < 3; ++plane) {
            const CodeScale scale = CodeScale::of(format, plane);
            const int code = plane == 0 ? code_at(frame, 0, x, y)
                                        : code_at(frame, plane, x >> format.chroma_shift_x,
                                                  y >> format.chroma_shift_y);
            levels[plane] = (code - scale.zero) / scale.span;
        }
        return levels;
    }

    [[nodiscard]] Triple rgb(int x, int y) const { return to_rgb(components(x, y)); }

    [[nodiscard]] Triple light(int x, int y) const {
        Triple colour = rgb(x, y);
        for (double& value : colour) {
            value = signal::light_of(format.transfer, value);
        }
        return colour;
    }

    [[nodiscard]] Chromaticity chromaticity(int x, int y) const {
        const auto [big_x, big_y, big_z] =
            signal::gamut_of(format.primaries)->to_xyz()(light(x, y));
        return {big_x / (big_x + big_y + big_z), big_y / (big_x + big_y + big_z)};
    }

    /// A figure at places all over the picture.
    template <typename Figure> [[nodiscard]] std::vector<double> all(const Figure& figure) const {
        std::vector<double> figures;
        for (int y = 0; y < format.height; y += 5) {
            for (int x = 0; x < format.width - 2; x += 6) {
                figures.push_back(figure(x, y));
            }
        }
        return figures;
    }

    [[nodiscard]] std::vector<double> levels(int plane) const {
        return all([&](int x, int y) { return components(x, y)[plane]; });
    }

    [[nodiscard]] std::vector<double> least_primaries() const {
        return all([&](int x, int y) { return std::ranges::min(rgb(x, y)); });
    }

    /// The energy of the steps between samples.
    [[nodiscard]] double detail(int plane) const;

    Chain chain;
    PictureFormat format;
    Frame frame;
    signal::Affine to_rgb = signal::encoding(format.matrix).inverse();
};

double mean_of(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double View::detail(int plane) const {
    return mean_of(all([&](int x, int y) {
        return std::pow(components(x + 2, y)[plane] - components(x, y)[plane], 2);
    }));
}

double share_below(const std::vector<double>& values, double limit) {
    return static_cast<double>(
               std::ranges::count_if(values, [=](double value) { return value < limit; })) /
           static_cast<double>(values.size());
}

double spread_of(const std::vector<double>& values) {
    return std::ranges::max(values) - std::ranges::min(values);
}

double apart(const Chromaticity& one, const Chromaticity& other) {
    return std::hypot(one[0] - other[0], one[1] - other[1]);
}

/// The middle of a colour bar.
enum Bar { yellow = 136, cyan = 226, green = 316, red = 496, blue = 586 };

TEST(LessonNumbers, colour_mixing) {
    Examination lesson("colour-mixing");
    Experiment& lights = lesson.page(1);
    const View full(lights, "chart");
    lights.states("0.313", full.chromaticity(360, 310)[0]);
    lights.states("0.329", full.chromaticity(360, 310)[1]);
    const Chromaticity of_red = full.chromaticity(360, 100);
    const Chromaticity of_yellow = full.chromaticity(250, 230);
    const Chromaticity moved = View(lights.set("green", "20"), "chart").chromaticity(250, 230);
    EXPECT_GT(apart(moved, of_yellow), 0.1);
    EXPECT_NEAR(apart(of_red, moved) + apart(moved, of_yellow), apart(of_red, of_yellow), 0.001);
    EXPECT_LT(apart(View(lights.set("red", "20").set("blue", "20"), "chart").chromaticity(250, 230),
                    of_yellow),
              0.003);

    Experiment& cloud = lesson.page(2);
    const double on_the_sides = share_below(View(cloud, "chart").least_primaries(), 0.01);
    EXPECT_EQ(spread_of(View(cloud.set("saturation", "0"), "chart").levels(1)), 0);
    const std::vector least = View(cloud.set("saturation", "200"), "chart").least_primaries();
    EXPECT_GT(share_below(least, 0.01), on_the_sides + 0.1);
    EXPECT_GT(std::ranges::min(least), -0.01);

    Experiment& balance = lesson.page(3);
    const Triple bluish = View(balance.set("kelvin", "3200"), "parade").light(500, 100);
    balance.states("190", 100 * bluish[1] / bluish[0], 1);
    balance.states("37", 100 * bluish[1] / bluish[2], 1);
    const Chromaticity d65 = signal::Gamut().white;
    EXPECT_LT(apart(View(balance.set("red-gain", "190").set("blue-gain", "37"), "chart")
                        .chromaticity(500, 100),
                    d65),
              0.004);
    EXPECT_LT(
        apart(View(balance.reset().set("kelvin", "6500"), "chart").chromaticity(500, 100), d65),
        0.002);
}

TEST(LessonNumbers, colour_difference) {
    Examination lesson("colour-difference");
    Experiment& parts = lesson.page(1);
    const View whole(parts, "picture");
    EXPECT_EQ(View(parts, "luma").levels(0), whole.levels(0));
    EXPECT_EQ(View(parts, "blue").levels(1), whole.levels(1));
    EXPECT_EQ(View(parts, "red").levels(2), whole.levels(2));
    EXPECT_GT(whole.detail(0), 2 * (whole.detail(1) + whole.detail(2)));
    const View grey(parts.set("cb", "0").set("cr", "0"), "picture");
    EXPECT_EQ(spread_of(grey.levels(1)) + spread_of(grey.levels(2)), 0);

    Experiment& sum = lesson.page(2);
    const View bars(sum, "parade");
    const double code = 1 / 876.0;
    sum.states("0.299", bars.components(red, 0)[0], code / 2);
    sum.states("0.587", bars.components(green, 0)[0], code / 2);
    sum.states("0.114", bars.components(blue, 0)[0], code / 2);
    const View stairs(sum.set("saturation", "0"), "primaries");
    for (const Bar bar : {yellow, green, blue}) {
        for (const double level : stairs.rgb(bar, 0)) {
            EXPECT_NEAR(level, bars.components(bar, 0)[0], 1e-9);
        }
    }

    Experiment& angle = lesson.page(3);
    const View before(angle, "vectors");
    const View after(angle.set("hue", "180"), "vectors");
    EXPECT_EQ(after.components(yellow, 0),
              (Triple{before.components(yellow, 0)[0], before.components(blue, 0)[1],
                      before.components(blue, 0)[2]}));
}

/// The height of a trace of the tile's curve scope. All is in percent.
double curve_at(const Experiment& page, const std::string& tile, int layer, double light) {
    const Frame frame = page.scope(tile).frame(page.frame());
    const PlotAxes axes = Plot::of(frame).axes;
    const Plane<const std::uint16_t> cells = frame.plane<std::uint16_t>(layer);
    const auto x = static_cast<int>(std::lround(light / axes.x.maximum * cells.width));
    std::vector<double> heights;
    for (int y = 0; y < cells.height; ++y) {
        if (cells.at(x - 1, y) + cells.at(x, y) > 0) {
            heights.push_back((y + 0.5) / cells.height * axes.y.maximum);
        }
    }
    return mean_of(heights);
}

TEST(LessonNumbers, gamma) {
    Examination lesson("gamma");
    Experiment& display = lesson.page(1);
    const double at_half = curve_at(display, "curves", 1, 50);
    display.states("19", at_half);
    display.states("50",
                   100 * signal::level_of(View(display, "picture").format.transfer, at_half / 100));
    display.states("2.4", std::log(at_half / 100) / std::log(0.5));
    const double studio = mean_of(View(display, "corrected").levels(0));
    EXPECT_LT(mean_of(View(display, "picture").levels(0)), 0.7 * studio);
    EXPECT_GT(mean_of(View(display.set("gamma", "2.4"), "picture").levels(0)), studio);
    for (const double light : {10, 40, 80}) {
        EXPECT_NEAR(curve_at(display, "curves", 2, light), light, 0.3);
    }

    Experiment& toe = lesson.page(2);
    const double slope = curve_at(toe, "toe", 0, 1.5) / 1.5;
    toe.states("4.5", slope, 0.07);
    // Where the power that follows, fitted to two of its points, has that slope.
    const double gain = (curve_at(toe, "toe", 0, 19) - curve_at(toe, "toe", 0, 3)) /
                        (std::pow(19, 0.45) - std::pow(3, 0.45));
    toe.states("1.8", std::pow(slope / (0.45 * gain), 1 / (0.45 - 1)), 0.07);
    toe.states("41", curve_at(toe, "toe", 0, 18));
    toe.states("18",
               100 * std::pow(((curve_at(toe, "toe", 0, 18) / 100) + 0.099) / 1.099, 1 / 0.45));
    const double shadows = share_below(View(toe, "picture").levels(0), 0.05);
    EXPECT_LT(share_below(View(toe.set("law", "power"), "picture").levels(0), 0.05), shadows / 2);

    Experiment& knee = lesson.page(3);
    knee.set("brighter", "2").set("knee", "76");

    const auto light_of = [](double level) { return std::pow((level + 0.099) / 1.099, 1 / 0.45); };
    const std::vector clipped = View(knee, "clipped").levels(0);
    const std::vector kneed = View(knee, "kneed").levels(0);
    const View source(knee, "kneed", "legalise");
    const View opened(knee, "clipped");
    const auto [x, y] = std::pair{200, 320};
    const double factor = light_of(opened.rgb(x, y)[1]) / light_of(source.rgb(x, y)[1]);
    knee.states("4", factor * light_of(std::ranges::max(source.levels(0))), 0.15);
    EXPECT_LT(share_below(clipped, 0.99), 0.97);
    EXPECT_GT(share_below(kneed, 0.99), 0.995);
    EXPECT_EQ(share_below(kneed, 0.25), share_below(clipped, 0.25));
    EXPECT_EQ(View(knee.set("slope", "1"), "kneed").levels(0), clipped);
}

/// Of Cr in the pattern's column with that period, from peak to peak.
double swing_of(const View& view, int period, bool is_upright) {
    const int left = period == 3 ? 290 : (period == 6 ? 200 : 110);
    std::vector<double> levels(48);
    for (int step = 0; step < std::ssize(levels); ++step) {
        levels[step] =
            view.components(is_upright ? left + step : left, is_upright ? 80 : 450 + step)[2];
    }
    return spread_of(levels);
}

double chroma_samples(const View& view) {
    return view.format.shape(1).width * view.format.shape(1).height;
}

TEST(LessonNumbers, chroma_subsampling) {
    Examination lesson("chroma-subsampling");
    const auto sampled = [](Experiment& page, const char* tile, const std::string& name,
                            const char* pixels) {
        View view(page.set("sampling", pixels), tile);
        page.states(name, signal::sampling_name(view.format).substr(std::size("10-bit")));
        return view;
    };
    Experiment& fewer = lesson.page(1);
    const View quarter = sampled(fewer, "sent", "4:1:1", "yuv411p10");
    const View half = sampled(fewer, "sent", "4:2:2", "yuv422p10");
    const View full = sampled(fewer, "sent", "4:4:4", "yuv444p10");
    fewer.states("720", full.format.width);
    fewer.states("360", half.format.shape(1).width);
    fewer.states("180", quarter.format.shape(1).width);
    EXPECT_LT(swing_of(quarter, 6, true), 0.15);
    EXPECT_GT(swing_of(half, 6, true), 0.4);
    EXPECT_LT(swing_of(half, 3, true), 0.15);
    EXPECT_GT(swing_of(full, 3, true), 0.4);
    EXPECT_EQ(quarter.levels(0), full.levels(0));

    Experiment& soft = lesson.page(2);
    const View sharp(soft.set("bandwidth", "0.6"), "soft-luma", "convert");
    EXPECT_LT(View(soft, "soft-luma").detail(0), sharp.detail(0) / 3);
    EXPECT_EQ(View(soft, "soft-chroma").levels(0), sharp.levels(0));
    EXPECT_LT(View(soft, "soft-chroma").detail(1), sharp.detail(1) * 0.7);

    Experiment& rows = lesson.page(3);
    for (const View& view : {sampled(rows, "by-frame", "4:1:1", "yuv411p10"),
                             sampled(rows, "by-frame", "4:2:0", "yuv420p10")}) {
        const double luma_samples = view.format.width * view.format.height;
        rows.states("50", 100 * (luma_samples + (2 * chroma_samples(view))) / (3 * luma_samples));
    }
    const View progressive(rows, "by-frame");
    rows.states("288", progressive.format.shape(1).height);
    rows.states("576", progressive.format.height);
    EXPECT_GT(swing_of(progressive, 6, false), 0.4);
    EXPECT_LT(swing_of(View(rows, "by-field"), 6, false), 0.15);
    EXPECT_GT(swing_of(sampled(rows, "by-field", "4:2:2", "yuv422p10"), 3, false), 0.4);
}

/// The highest level of the composite signal on the yellow bar, in volts.
double yellow_peak(const Experiment& page) {
    const Frame frame = page.chain("composite").frame(0);
    const std::span samples = frame.plane<std::int16_t>(0).row(0);
    // One cycle of the subcarrier, whose crest lies between its four samples.
    const std::span cycle = samples.subspan((100 * samples.size() / 625) + 350, 4);
    const double luma = std::accumulate(cycle.begin(), cycle.end(), 0.0) / 4;
    return (luma + (std::hypot(cycle[0] - cycle[2], cycle[1] - cycle[3]) / 2)) / 32767;
}

TEST(LessonNumbers, legal_colours) {
    Examination lesson("legal-colours");
    Experiment& valid = lesson.page(1);
    const View strong(valid.set("saturation", "130"), "primaries");
    valid.states("-20", 100 * strong.rgb(yellow, 0)[2]);
    for (int plane = 0; plane < 3; ++plane) {
        const auto [least, most] = std::ranges::minmax(strong.levels(plane));
        EXPECT_GE(least, plane == 0 ? 0 : -0.5);
        EXPECT_LE(most, plane == 0 ? 1 : 0.5);
    }
    valid.states("0",
                 100 * std::ranges::min(
                           View(valid.set("saturation", "100"), "primaries").least_primaries()));

    Experiment& legaliser = lesson.page(2);
    const double marked = share_below(View(legaliser, "before").least_primaries(), -0.05);
    EXPECT_GT(marked, 0.01);
    const View before(legaliser.set("luma", "40"), "before");
    EXPECT_GT(share_below(before.least_primaries(), -0.05), 2 * marked);
    const View after(legaliser, "after");
    legaliser.states("-5", 100 * std::ranges::min(after.least_primaries()));
    EXPECT_EQ(after.levels(0), before.levels(0));
    EXPECT_GT(std::ranges::min(View(legaliser.set("limits", "strict"), "after").least_primaries()),
              -0.005);

    Experiment& composite = lesson.page(3);
    constexpr double white_volts = 0.7;
    const View full(composite, "legal");
    composite.states("0.93", yellow_peak(composite));
    composite.states("133", 100 * yellow_peak(composite) / white_volts);
    composite.set("ceiling", "110");
    composite.states("110", 100 * yellow_peak(composite) / white_volts);
    const View paler(composite, "legal");
    for (const Bar bar : {yellow, cyan}) {
        EXPECT_EQ(paler.components(bar, 0)[0], full.components(bar, 0)[0]);
        EXPECT_GT(std::ranges::min(paler.rgb(bar, 0)), 0.2);
    }
    composite.reset().set("bars", "100/0/75/0");
    composite.states("75", 100 * View(composite, "legal").rgb(yellow, 0)[0]);
    EXPECT_NEAR(yellow_peak(composite), white_volts, 0.004);
}

} // namespace
} // namespace bp::test
