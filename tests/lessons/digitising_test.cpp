// The numbers of the lessons on sampling, reconstruction, quantisation and bandwidth.
#include "lessons/examination.hpp"
#include "plugins/digitise/readings.hpp"

#include <gmock/gmock.h>

namespace bp::test {
namespace {

constexpr double luma_mhz = 13.5;

Levels middle_line(const Chain& chain, std::int64_t frame = 0) {
    return line_of(chain, 0, 288, frame);
}

double size_at(std::span<const double> levels, double mhz) {
    return std::abs(tone_in(levels, mhz / luma_mhz));
}

/// The frequency about one sample of a line.
double local_mhz(const Levels& levels, int middle, int reach = 30) {
    return strongest_in(std::span(levels).subspan(middle - reach, (2 * reach) + 1), luma_mhz);
}

/// Of a sweep at its two ends, from two places within it.
std::pair<double, double> ends_of_sweep(const Levels& levels) {
    const double early = local_mhz(levels, 180, 50);
    const double late = local_mhz(levels, 540, 50);
    return {std::lerp(early, late, -0.5), std::lerp(early, late, 1.5)};
}

double error_db(const Experiment& page, const std::string& tile, int row = 288) {
    const auto line_at = [&](const std::string& step) {
        return line_of(page.chain(tile, step), 0, row, page.frame());
    };
    return -20 * std::log10(rms_between(line_at("source"), line_at("quantise")));
}

double levels_under(const Levels& levels, double highest) {
    const std::set<double> distinct(levels.begin(), levels.end());
    return static_cast<double>(std::distance(distinct.begin(), distinct.upper_bound(highest)));
}

/// A part of a line between its samples, from 0 at the pattern's dark level to 1 at its bright one.
Levels close_up(const Chain& chain, int first, int end, int points) {
    Levels levels = middle_line(chain);
    std::ranges::for_each(levels, [](double& level) { level = (level - 0.2) / 0.6; });
    return finer(levels, first, end, points);
}

TEST(LessonNumbers, sampling) {
    Examination lesson("sampling");
    Experiment& wave = lesson.page(1);
    const double sent = strongest_in(middle_line(wave.chain("close-before")), luma_mhz);
    const double alias = strongest_in(middle_line(wave.chain("close-after")), luma_mhz);
    wave.states("2.5", sent);
    wave.states("0.5", alias);
    wave.states("3", sent + alias, 0.01);
    double highest = 0;
    for (const char* mhz : {"1.3", "1.45", "1.55", "1.7"}) {
        wave.set("frequency", mhz);
        highest = std::max(highest, strongest_in(middle_line(wave.chain("close-after")), luma_mhz));
    }
    wave.states("1.5", highest, 0.051);
    wave.reset().set("prefilter", "on");
    EXPECT_LT(size_at(middle_line(wave.chain("close-after")), 0.5), 0.001);

    Experiment& sweep = lesson.page(2);
    const Levels original = middle_line(sweep.chain("before"));
    const Levels folded = middle_line(sweep.chain("after"));
    sweep.states("0.5", ends_of_sweep(original).first, 0.02);
    sweep.states("2.5", ends_of_sweep(original).second, 0.02);
    const double mirror = (local_mhz(original, 540) + local_mhz(folded, 540)) / 2;
    sweep.states("1.5", mirror, 0.01);
    sweep.states("3", 2 * mirror, 0.02);
    sweep.set("rate", "5");
    EXPECT_NEAR(local_mhz(middle_line(sweep.chain("after")), 650), local_mhz(original, 650), 0.02);

    // The rings reach half the raster's rate at the sides, so 4.5 MHz is 240 samples out.
    Experiment& rings = lesson.page(3);
    const Levels real = middle_line(rings.chain("before"));
    const Levels sampled = middle_line(rings.chain("after"));
    rings.states("4.5", local_mhz(real, 530, 14) + local_mhz(sampled, 530, 14), 0.05);
    rings.set("prefilter", "on");
    const Levels filtered = middle_line(rings.chain("after"));
    EXPECT_THAT(std::span(filtered).subspan(550, 100),
                testing::Each(testing::DoubleNear(0.5, 0.01)));
}

TEST(LessonNumbers, reconstruction) {
    Examination lesson("reconstruction");
    Experiment& pulses = lesson.page(1);
    const Levels train = middle_line(pulses.chain("picture"));
    const auto peak_between = [&](int low_khz, int high_khz) {
        std::pair<double, double> best;
        for (int khz = low_khz; khz < high_khz; khz += 5) {
            best = std::max(best, {size_at(train, khz / 1000.0), khz / 1000.0});
        }
        return best.second;
    };
    pulses.states("0.2", peak_between(50, 500), 0.006);
    pulses.states("0.8", peak_between(500, 1000), 0.006);
    pulses.states("1.2", peak_between(1000, 1500), 0.006);
    pulses.states("1", (peak_between(500, 1000) + peak_between(1000, 1500)) / 2, 0.006);

    Experiment& ways = lesson.page(2);
    const auto copy_db = [&](const char* method) {
        const Levels levels = middle_line(ways.set("method", method).chain("picture"));
        return 20 * std::log10(size_at(levels, 0.2) / size_at(levels, 0.8));
    };
    ways.states("12", copy_db("hold"));
    ways.states("24", copy_db("linear"));
    EXPECT_GT(copy_db("sinc"), 60);
    ways.set("frequency", "0.45");
    const auto error_percent = [&](const char* method) {
        ways.set("method", method);
        // In the quarter of the line that the scope shows.
        return 100 * most_between(middle_line(ways.chain("wave", "source")),
                                  middle_line(ways.chain("wave")), 270);
    };
    ways.states("0.5", std::max(error_percent("sinc"), 0.5), 0);
    EXPECT_GT(std::min(error_percent("hold"), error_percent("linear")), 10);

    Experiment& aperture = lesson.page(3);
    const Levels sweep = middle_line(aperture.chain("line", "source"));
    aperture.states("2.7", ends_of_sweep(sweep).second, 0.02);
    const auto kept_near = [&](int middle) {
        const Levels levels = middle_line(aperture.chain("line"));
        const double mhz = local_mhz(sweep, middle, 20);
        const auto part = [&](const Levels& all) {
            return std::span(all).subspan(middle - 20, 41);
        };
        return 100 * size_at(part(levels), mhz) / size_at(part(sweep), mhz);
    };
    aperture.states("70", std::lerp(kept_near(600), kept_near(660), 2.0), 1);
    aperture.set("fast", "6").set("width", "0");
    EXPECT_NEAR(kept_near(660), 100, 0.5);
    aperture.reset().set("fast", "13.5");
    EXPECT_GT(kept_near(660), 93);
}

TEST(LessonNumbers, quantisation) {
    Examination lesson("quantisation");
    Experiment& steps = lesson.page(1);
    steps.set("bits", "4");
    steps.states("16", levels_under(middle_line(steps.chain("wave")), 1));
    steps.states("35", error_db(steps, "wave"));
    const double coarse = error_db(steps, "wave");
    steps.set("bits", "8");
    steps.states("256", levels_under(middle_line(steps.chain("wave")), 1));
    steps.states("59", error_db(steps, "wave"));
    steps.states("6", (error_db(steps, "wave") - coarse) / 4);

    Experiment& dither = lesson.page(2);
    const auto errors_of = [&](const char* tile) {
        double power = 0;
        for (int row = 20; row < 560; row += 20) {
            const double rms = rms_between(line_of(dither.chain(tile, "convert"), 0, row, 100),
                                           line_of(dither.chain(tile), 0, row, 100));
            power += rms * rms;
        }
        return 10 * std::log10(power);
    };
    dither.states("3", errors_of("dithered") - errors_of("plain"), 0.4);
    dither.set("bits", "2");
    const auto bias_of = [&](const char* tile) {
        const Levels before = line_of(dither.chain(tile, "convert"), 0, 40, 100);
        const Levels after = line_of(dither.chain(tile), 0, 40, 100);
        return std::abs(std::reduce(after.begin(), after.end()) -
                        std::reduce(before.begin(), before.end()));
    };
    EXPECT_LT(bias_of("dithered"), bias_of("plain") / 3);

    Experiment& uneven = lesson.page(3);
    const Levels companded = middle_line(uneven.chain("wave"));
    uneven.states("16", levels_under(companded, 1));
    uneven.states("8", levels_under(companded, 0.2));
    const auto last_of_eighth = std::ranges::upper_bound(companded, 0.2) - companded.begin();
    uneven.states("20", 100 * middle_line(uneven.chain("wave", "source"))[last_of_eighth], 0.3);
}

TEST(LessonNumbers, bandwidth) {
    Examination lesson("bandwidth");
    Experiment& packets = lesson.page(1);
    const Levels bursts = middle_line(packets.chain("line", "source"));
    const auto expect_kept = [&](const std::string& mhz, double share) {
        const Levels levels = middle_line(packets.chain("line"));
        EXPECT_NEAR(size_at(levels, std::stod(mhz)) / size_at(bursts, std::stod(mhz)), share, 0.03);
    };
    int middle = 160;
    for (const std::string mhz : {"0.5", "1", "2", "4", "4.8", "5.8"}) {
        packets.states(mhz, local_mhz(bursts, middle), 0.02);
        expect_kept(mhz, std::stod(mhz) < 3 ? 1 : 0);
        middle += 100;
    }
    EXPECT_EQ(middle_line(packets.chain("line")),
              middle_line(packets.reset().set("cutoff", "3").chain("line")));
    packets.set("cutoff", "6");
    expect_kept("5.8", 1);

    constexpr int points = 16;
    constexpr double ns_a_point = 1000 / luma_mhz / points;
    Experiment& edges = lesson.page(2);
    const auto edge = [&] { return close_up(edges.chain("edge"), 335, 385, points); };
    edges.set("cutoff", "1.5");
    edges.states("310", rise_of(edge()) * ns_a_point, 5);
    edges.states("7", 100 * (std::ranges::max(edge()) - 1));
    edges.set("shape", "gaussian");
    EXPECT_LT(std::ranges::max(edge()), 1.002);

    Experiment& pulses = lesson.page(3);
    const auto pulse = [&] { return close_up(pulses.chain("pulse"), 237, 267, points); };
    // The first side lobe of its spectrum is negative, so without that it is a little higher.
    constexpr double whole_height = 1.01;
    pulses.set("cutoff", "6");
    pulses.states("166", width_of(pulse()) * ns_a_point, 5);
    EXPECT_NEAR(std::ranges::max(pulse()), whole_height, 0.005);
    pulses.set("cutoff", "3");
    pulses.states("81", 100 * std::ranges::max(pulse()));
    pulses.set("width", "332");
    EXPECT_NEAR(std::ranges::max(pulse()), whole_height, 0.005);
}

} // namespace
} // namespace bp::test
