// The lessons on sync and on the parting of luma from chroma.
#include "../plugins/composite/signals.hpp"
#include "../plugins/scopes/spots.hpp"
#include "examination.hpp"
#include "readings.hpp"

#include <map>
#include <ranges>

namespace bp::test {
namespace {

using testing::DoubleNear;

/// Where a tile's cursors stand, in the unit of its axis.
Values cursors_on(const Experiment& page, const std::string& tile) {
    Values places;
    for (const PlotMark& mark : Plot::of(page.scope(tile).frame(0)).marks) {
        if (mark.shape == PlotMark::Shape::line && mark.colour != 0) {
            places.push_back(mark.x0);
        }
    }
    return places;
}

auto stand_at(double first, double second, double slack) {
    return ElementsAre(DoubleNear(first, slack), DoubleNear(second, slack));
}

void examine_one_line(Experiment& page) {
    const Norm& pal = norm_of("pal");
    const Trace wave(page.chain("line"), pal);
    const double fall = wave.crossing(100, -1, 1, -150);
    const double rise = wave.crossing(100, 1, 5.4, -150);
    page.states("64", wave.crossing(100, 63, 65, -150) - fall);
    page.states("4.7", rise - fall);
    const double black = wave.level(100, 57, 61);
    page.states("300", black - wave.level(100, 1, 4));
    page.states("700", wave.level(100, 12, 15) - black);

    // The bars end in black, which hides the start of blanking.
    const Trace white(encoded(flat(625, {1, 0, 0}), pal), pal);
    const double blanked = white.crossing(100, -3, -0.5, 350);
    const double lit = white.crossing(100, 9, 12, 350);
    page.states("12", lit - blanked);

    const Findings burst = page.measure("line", "composite", {"--frames", "0:1"});
    page.states("10", burst.number("burst_cycles"));
    const double burst_start = burst.number("burst_start_us");
    const double burst_end = burst_start + (1e6 * burst.number("burst_cycles") / pal.subcarrier_hz);
    for (const auto& [part, from, to] :
         {std::tuple{"Front porch", blanked, fall}, std::tuple{"Sync", fall, rise},
          std::tuple{"Back porch", rise, lit}, std::tuple{"Burst", burst_start, burst_end}}) {
        EXPECT_THAT(cursors_on(page.set("part", part), "blanking"), stand_at(from, to, 0.1))
            << part;
    }
    for (int tenth = 50; tenth < 635; ++tenth) {
        EXPECT_GT(wave.at(100, tenth / 10.0), -200);
    }
}

/// How far bars are from what they should be.
struct Blemishes {
    explicit Blemishes(const Chain& chain) {
        const Frame picture = chain.frame(0);
        Values edges;
        Values yellows;
        Values saturations;
        for (int row = 20; row < 556; row += 2) {
            // The mean across the edge of white and yellow, between its two sides, tells its place.
            const double left = average_of(row_of(picture, 0, row, 40, 70));
            const double right = average_of(row_of(picture, 0, row, 110, 140));
            edges.push_back(40 * (average_of(row_of(picture, 0, row, 70, 110)) - right) /
                            (left - right));
            yellows.push_back(right);
            saturations.push_back(std::abs(chroma_along(picture, row, 480, 510)));
        }
        bend_samples = deviation_of(edges);
        band_codes = std::ranges::max(yellows) - std::ranges::min(yellows);
        red = average_of(saturations);
    }

    double bend_samples;
    double band_codes;
    double red;
};

void examine_references(Experiment& page) {
    const double full_red = Blemishes(page.chain("deaf", "source")).red;
    const Blemishes deaf(page.chain("deaf"));
    EXPECT_GT(deaf.bend_samples, 2);
    EXPECT_GT(deaf.band_codes, 150);
    EXPECT_LT(deaf.red, 0.55 * full_red);

    const Blemishes locked(page.chain("locked"));
    EXPECT_LT(locked.bend_samples, 0.2);
    EXPECT_LT(locked.band_codes, 8);
    EXPECT_NEAR(locked.red / full_red, 1, 0.03);

    // Each has a cause of its own.
    EXPECT_LT(Blemishes(page.set("hum", "0").chain("deaf")).band_codes, 8);
    const Blemishes steady(page.reset().set("jitter", "0").chain("deaf"));
    EXPECT_LT(steady.bend_samples, 0.2);
    EXPECT_NEAR(steady.red / full_red, 0.5, 0.02);
    EXPECT_NEAR(Blemishes(page.set("chroma", "100").chain("deaf")).red / full_red, 1, 0.03);
}

/// Pulses of one width that follow one another, with times in µs from a line's 0H.
struct PulseGroup {
    double width = 0;
    Values starts;
};

/// From 4 lines before that one to 8 after it.
std::vector<PulseGroup> pulses_around(const Chain& signal, const Norm& norm, int line) {
    const Values samples = Trace(signal, norm).samples;
    const auto place_of = [&](double us) {
        return std::lround((((line - 1) * norm.line_us()) + us) * norm.per_us());
    };
    std::vector<PulseGroup> groups;
    int length = 0;
    for (auto x = place_of((-4 * norm.line_us()) - 1); x < place_of(8.2 * norm.line_us()); ++x) {
        // Every frame has the same sync, so its end stands for that of the one before.
        if (samples[(x + std::ssize(samples)) % std::ssize(samples)] < -0.6 * norm.sync_mv) {
            ++length;
        } else if (length > 0) {
            const double width = std::exchange(length, 0) / norm.per_us();
            if (groups.empty() || std::abs(groups.back().width - width) > 1) {
                groups.push_back({width, {}});
            }
            groups.back().starts.push_back((static_cast<double>(x - place_of(0)) / norm.per_us()) -
                                           width);
        }
    }
    return groups;
}

/// The groups around field sync, in their order.
enum PulseKind : std::uint8_t { lines_before, equalising_before, broad, equalising_after };

double count_of(const PulseGroup& group) {
    return static_cast<double>(group.starts.size());
}

void examine_pulses(Experiment& page, const std::string& tile,
                    const std::vector<PulseGroup>& groups) {
    const double line_sync = groups.at(lines_before).width;
    for (const auto& [kind, name] :
         {std::pair{equalising_before, "Before"}, std::pair{broad, "Broad"},
          std::pair{equalising_after, "After"}}) {
        const PulseGroup& group = groups.at(kind);
        page.states("5", count_of(group));
        EXPECT_TRUE(kind == broad ? group.width > 5 * line_sync : group.width < 0.6 * line_sync);
        const double start = group.starts.front();
        for (int pulse = 0; pulse < count_of(group); ++pulse) {
            EXPECT_NEAR(group.starts[pulse] - start, 32 * pulse, 0.2);
        }
        EXPECT_THAT(cursors_on(page.set("pulses", name), tile),
                    stand_at(start / 1000, (group.starts.back() + 32) / 1000, 0.001));
    }
}

void examine_field_sync(Experiment& page) {
    const std::vector first = pulses_around(page.chain("first"), norm_of("pal"), 1);
    const std::vector second = pulses_around(page.chain("second"), norm_of("pal"), 314);
    examine_pulses(page, "first", first);
    examine_pulses(page, "second", second);
    const double earlier = first.at(broad).starts.front() - second.at(broad).starts.front();
    page.states("32", earlier);
    page.states("312.5", 314 - 1 - (earlier / 64));
}

/// The part of the pulse cross's height that is black, away from line sync.
double black_block_of(const Experiment& page) {
    const Chain cross = page.scope("cross");
    const Frame picture = cross.frame(0);
    const int height = cross.stream().picture().height;
    int rows = 0;
    for (int y = 0; y < height; ++y) {
        rows += code_at(picture, 0, 550, y) < 30 ? 1 : 0;
    }
    return 1.0 * rows / height;
}

void examine_pulse_cross(Experiment& page) {
    const Norm& pal = norm_of("pal");
    const Trace wave(page.chain("cross"), pal);
    int blank_halves = 0;
    for (int line = 1; line <= pal.lines; ++line) {
        // In the white bar and in the red.
        blank_halves += wave.level(line, 12, 15) < 50 ? 1 : 0;
        blank_halves += wave.level(line, 45, 48) < 50 ? 1 : 0;
    }
    page.states("25", blank_halves / 4.0, 0);
    for (const int line : {1, 2, 3, 4, 5, 312, 313, 314, 315, 316, 317, 318}) {
        EXPECT_LT(std::abs(wave.chroma(line, 6, 7.5)), 5) << line;
    }
    EXPECT_GT(std::abs(wave.chroma(10, 6, 7.5)), 280);
    page.states("5", count_of(pulses_around(page.chain("cross"), pal, 1).at(broad)));

    const double of_pal = black_block_of(page);
    page.set("standard", "NTSC");
    page.states("6", count_of(pulses_around(page.chain("cross"), norm_of("ntsc"), 4).at(broad)));
    EXPECT_GT(of_pal, 0);
    EXPECT_GT(black_block_of(page), 1.15 * of_pal);
}

TEST(LessonNumbers, sync) {
    Examination lesson("sync");
    examine_one_line(lesson.page(1));
    examine_references(lesson.page(2));
    examine_field_sync(lesson.page(3));
    examine_pulse_cross(lesson.page(4));
}

/// The frequency of NTSC's burst.
double burst_mhz(const Chain& signal) {
    const Trace wave(signal, norm_of("ntsc"));
    std::pair best{HUGE_VAL, 0.0};
    for (int hertz = 3'500'000; hertz < 3'700'000; hertz += 200) {
        best = std::min(best, {wave.fit(100, 5.8, 7.3, hertz).error, hertz / 1e6});
    }
    return best.second;
}

/// The mean size of the colour in a square of 12 samples about a place, as a part of white.
double false_colour(const Frame& picture, int x, int y) {
    Values sizes;
    for (int row = y - 6; row < y + 6; ++row) {
        for (int column = x - 6; column < x + 6; column += 2) {
            sizes.push_back(std::abs(chroma_along(picture, row, column, column + 2)));
        }
    }
    return average_of(sizes);
}

void examine_cross_colour(Experiment& page) {
    page.states("3.58", burst_mhz(page.chain("spectrum")));
    const auto colour = [&] { return false_colour(page.chain("rainbow").frame(0), 360, 240); };
    const auto stripes_left = [&] {
        return deviation_of(row_of(page.chain("rainbow").frame(0), 0, 240, 200, 520)) /
               deviation_of(row_of(page.chain("stripes").frame(0), 0, 240, 200, 520));
    };
    EXPECT_GT(colour(), 0.2);
    page.set("frequency", "1");
    EXPECT_LT(colour(), 0.005);
    EXPECT_GT(stripes_left(), 0.95);
    page.set("frequency", "3.58");
    EXPECT_GT(colour(), 0.25);
    EXPECT_LT(stripes_left(), 0.03);
    page.set("cable", "S-Video");
    EXPECT_LT(colour(), 0.005);
    EXPECT_GT(stripes_left(), 0.95);
}

/// Half of how a row's luma differs from the next in its field, across green and magenta's edge.
Values dots_on(const Experiment& page, int row) {
    const Frame picture = page.chain("dots").frame(page.frame());
    Values dots = row_of(picture, 0, row, 352, 368);
    std::ranges::transform(dots, row_of(picture, 0, row + 2, 352, 368), dots.begin(),
                           [](double one, double next) { return (one - next) / 2; });
    return dots;
}

void examine_cross_luma(Experiment& page) {
    const Values dots = dots_on(page, 240);
    EXPECT_GT(std::ranges::max(dots), 25);
    Values inverted = dots;
    std::ranges::transform(dots, inverted.begin(), std::negate());
    EXPECT_THAT(dots_on(page, 242), testing::Pointwise(DoubleNear(2), inverted));
    EXPECT_THAT(dots_on(page.set("frame", "Next"), 240),
                testing::Pointwise(DoubleNear(2), inverted));
    EXPECT_THAT(dots_on(page.set("cable", "S-Video"), 240), testing::Each(DoubleNear(0, 1)));
}

/// In kHz, the peaks of a spectrum that come within 30 dB of its highest.
Values teeth_of(const Chain& spectrum) {
    std::map<double, double> curve;
    for (const Spot& spot : spots_of(spectrum.frame(0), 0)) {
        curve[1000 * spot.x] = spot.y;
    }
    const double floor = std::ranges::max(curve | std::views::values) - 30;
    Values teeth;
    for (const auto& [khz, decibels] : curve) {
        const auto near =
            std::ranges::subrange(curve.lower_bound(khz - 2), curve.upper_bound(khz + 2));
        const double highest = std::ranges::max(near | std::views::values);
        if (decibels > floor && decibels == highest && (teeth.empty() || khz > teeth.back() + 2)) {
            teeth.push_back(khz);
        }
    }
    return teeth;
}

void examine_comb(Experiment& page) {
    const Norm& ntsc = norm_of("ntsc");
    const Trace colour(page.chain("chroma-lines"), ntsc);
    const Trace stripes(page.chain("luma-lines"), ntsc);
    const double line_us = colour.crossing(100, 62.8, 65, -140) - colour.crossing(100, -1, 1, -140);
    page.states("227.5", burst_mhz(page.chain("chroma-lines")) * line_us);
    const double level = colour.level(100, 29, 33);
    EXPECT_GT(std::abs(colour.chroma(100, 29, 33)), 250);
    for (const double us : {31.0, 31.07, 31.14}) {
        EXPECT_NEAR(colour.at(101, us) - level, level - colour.at(100, us), 2);
        EXPECT_NEAR(colour.at(102, us), colour.at(100, us), 2);
        EXPECT_NEAR(stripes.at(101, us), stripes.at(100, us), 2);
    }

    const Values of_luma = teeth_of(page.scope("luma-teeth"));
    const Values of_chroma = teeth_of(page.scope("chroma-teeth"));
    ASSERT_GE(of_luma.size(), 4U);
    ASSERT_GE(of_chroma.size(), 3U);
    const double apart =
        (of_luma.back() - of_luma.front()) / static_cast<double>(of_luma.size() - 1);
    page.states("15.7", apart);
    for (const double khz : of_chroma) {
        EXPECT_NEAR(std::abs(std::remainder(khz - of_luma.front(), apart)), apart / 2, 0.3) << khz;
    }
}

void examine_receivers(Experiment& page) {
    // The rings have the subcarrier's frequency along the line in this column. They are upright in
    // the middle row, and further up they are inverted from one line of a field to the next.
    constexpr int column = 550;
    constexpr int upright = 243;
    constexpr int slanting = 97;
    const auto colour = [&](const std::string& tile, int row) {
        return false_colour(page.chain(tile).frame(page.frame()), column, row);
    };
    EXPECT_LT(false_colour(page.chain("notch", "source").frame(0), column, slanting), 1e-6);
    EXPECT_GT(colour("notch", upright), 0.2);
    EXPECT_GT(colour("notch", slanting), 0.2);
    EXPECT_LT(colour("lines", upright), 0.02);
    const double of_lines = colour("lines", slanting);
    EXPECT_GT(of_lines, 0.1);
    EXPECT_LT(colour("frames", upright), 0.02);
    EXPECT_LT(colour("frames", slanting), 0.02);
    page.set("motion", "Moving");
    EXPECT_NEAR(colour("frames", slanting) / of_lines, 1, 0.2);
    EXPECT_LT(colour("frames", upright), 0.02);
}

TEST(LessonNumbers, cross_colour) {
    Examination lesson("cross-colour");
    examine_cross_colour(lesson.page(1));
    examine_cross_luma(lesson.page(2));
    examine_comb(lesson.page(3));
    examine_receivers(lesson.page(4));
}

} // namespace
} // namespace bp::test
