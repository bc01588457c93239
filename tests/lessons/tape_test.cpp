#include "examination.hpp"
#include "readings.hpp"
#include "support/matchers.hpp"
#include "tape/excerpt.hpp"

#include <complex>
#include <numbers>

namespace bp::test {
namespace {

using std::numbers::pi;

/// What the head reads, from the start of the scope's line.
struct Head {
    explicit Head(const Chain& chain) : frame(chain.frame(0)) {}

    [[nodiscard]] double per_us() const {
        return frame.side<tape::Excerpt>().value_or(tape::Excerpt()).samples_per_us;
    }
    [[nodiscard]] Values part(const char* id, double from_us, double to_us) const {
        const auto all = array_from<float>(frame.side_bytes(id).value_or(""));
        return {all.begin() + std::lround(from_us * per_us()),
                all.begin() + std::lround(to_us * per_us())};
    }
    [[nodiscard]] double mhz(double from_us, double to_us, double low, double high) const {
        return strongest_mhz(part(tape::Excerpt::wave_id, from_us, to_us), per_us(), low, high);
    }

    Frame frame;
};

/// Of bars, in the green one.
double luma_noise(const Chain& chain) {
    const Frame picture = chain.frame(0);
    Values all;
    for (int row = 100; row < 400; ++row) {
        std::ranges::copy(row_of(picture, 0, row, 300, 345), std::back_inserter(all));
    }
    return deviation_of(all);
}

/// A steady colour with a sine in one plane, in the stream of the page's source.
Chain drawn_like(const Chain& source, int plane_of_sine, double mhz, double cb = 0) {
    Stream stream = source.stream();
    stream.sound.reset();
    return Chain::draw({stream, [=](std::int64_t, int plane, int x, int) {
                            const double us = x / (plane == 0 ? 13.5 : 6.75);
                            const double sine =
                                plane == plane_of_sine ? std::sin(2 * pi * mhz * us) : 0;
                            return static_cast<int>(512 + (plane == 1 ? cb : 0) + (130 * sine));
                        }});
}

double gain_of(const Chain& source, const std::string& step, int plane, double mhz) {
    const Frame played = drawn_like(source, plane, mhz).then(step).frame(0);
    const int shift = plane == 0 ? 0 : 1;
    return amplitude_in(row_of(played, plane, 200, 60 >> shift, 660 >> shift),
                        mhz / 13.5 * (1 << shift)) /
           130;
}

/// Where the gain falls through a level, between two frequencies near to that.
double limit_mhz(const Chain& source, const std::string& step, int plane, double level, double low,
                 double high) {
    const double at_low = gain_of(source, step, plane, low);
    const double at_high = gain_of(source, step, plane, high);
    EXPECT_GT(at_low, level);
    EXPECT_LT(at_high, level);
    return std::lerp(low, high, (at_low - level) / (at_low - at_high));
}

/// The middle of the card's lower red bar, by its Cr.
double row_of_red(const Chain& chain) {
    const Frame picture = chain.frame(0);
    double sum = 0;
    double moment = 0;
    for (int row = 360; row < 470; ++row) {
        const double red = average_of(row_of(picture, 2, row, 240, 254)) - 512;
        sum += red;
        moment += red * row;
    }
    return moment / sum;
}

void examine_fm(Experiment& page) {
    const Head head(page.chain("wave"));
    page.states("3.8", head.mhz(1.2, 4.4, 3, 6));
    page.states("4.8", head.mhz(12.5, 16.5, 3, 6));
    EXPECT_GT(std::ranges::max(head.part(tape::Excerpt::drive_id, 10, 12)), 5.3);

    const double with_emphasis = luma_noise(page.set("noise", "25").chain("played"));
    page.set("emphasis", "off");
    page.states("14", 20 * std::log10(luma_noise(page.chain("played")) / with_emphasis));
    EXPECT_LT(std::ranges::max(Head(page.chain("wave")).part(tape::Excerpt::drive_id, 10, 12)),
              4.9);
}

/// How far colour's phase turns from one line to the next, beyond what its frequency gives.
double degrees_a_line(const Head& head, double mhz) {
    std::array<std::complex<double>, 2> phasors;
    for (const int line : {0, 1}) {
        const double start = 15 + (64 * line);
        const Values wave = head.part(tape::Excerpt::wave_id, start, start + 40);
        for (int at = 0; at < std::ssize(wave); ++at) {
            const double us = at / head.per_us();
            phasors.at(line) += wave[at] * (1 - std::cos(2 * pi * us / 40)) *
                                std::polar(1.0, -2 * pi * mhz * (start + us));
        }
    }
    return std::abs(std::arg(phasors[1] / phasors[0])) * 180 / pi;
}

void examine_colour(Experiment& page) {
    const Chain source = page.chain("played", "source");
    const Chain blue = drawn_like(source, 0, 0, 200);
    const Frame signal = blue.then("composite-encode").frame(0);
    const auto codes = signal.plane<std::int16_t>(0).row(0).subspan((100 * 1135) + 250, 800);
    page.states("4.43", strongest_mhz({codes.begin(), codes.end()}, 17.734475, 4, 5));

    const std::string quiet = "tape:cnr-db=100,crosstalk-db=-100";
    const Head first_track(blue.then(quiet));
    const double under_mhz = first_track.mhz(14, 60, 0.6, 0.66);
    page.states("627", 1000 * under_mhz);
    EXPECT_LT(degrees_a_line(first_track, under_mhz), 3);
    page.states("90", degrees_a_line(Head(blue.then(quiet + ",scope-line=400")), under_mhz), 3);
    page.states("0.4", limit_mhz(source, quiet, 1, 0.5, 0.35, 0.45));

    const auto stripes = [&] {
        const Frame picture = page.chain("played").frame(0);
        Values column;
        for (int row = 390; row < 420; ++row) {
            column.push_back(average_of(row_of(picture, 2, row, 244, 250)));
        }
        return deviation_of(column);
    };
    page.set("crosstalk", "-8");
    const double combed = stripes();
    const double slipped = row_of_red(page.chain("played"));
    page.set("comb", "off");
    EXPECT_GT(stripes(), 4 * combed);
    page.set("crosstalk", "-40");
    EXPECT_GT(slipped, row_of_red(page.chain("played")) + 1);
}

/// The part of the card's grating of 4 MHz that is left.
double grating_in(const Chain& chain, const Chain& source) {
    const auto size = [](const Chain& of) {
        return amplitude_in(row_of(of.frame(0), 0, 360, 260, 310), 4 / 13.5);
    };
    return size(chain) / size(source);
}

void examine_formats(Experiment& page) {
    const Chain source = page.chain("vhs", "source");
    page.states("5.4", Head(page.chain("s-vhs")).mhz(1.2, 4.4, 4, 8));
    page.states(
        "7.0",
        Head(Chain::generate("bars:standard=625").then("tape:format=s-vhs")).mhz(12.5, 16.5, 4, 8));
    // A line of 52 us is four thirds of the picture's height, and a cycle is two TV lines.
    constexpr double lines_a_mhz = 52 * 2 * 0.75;
    constexpr double just_seen = 0.1;
    page.states("240", lines_a_mhz * limit_mhz(source, "tape", 0, just_seen, 3, 3.4), 20);
    page.states("400", lines_a_mhz * limit_mhz(source, "tape:format=s-vhs", 0, just_seen, 5, 5.6),
                30);

    const Values grating = row_of(page.chain("s-vhs").frame(0), 0, 360, 260, 310);
    page.states("4", strongest_mhz(grating, 13.5, 1, 6), 0.05);
    EXPECT_GT(grating_in(page.chain("s-vhs"), source), 0.3);
    EXPECT_LT(grating_in(page.chain("vhs"), source), 0.05);
    EXPECT_NEAR(gain_of(source, "tape:format=s-vhs", 1, 0.4), gain_of(source, "tape", 1, 0.4),
                0.03);
}

/// Of a still picture, between frames with the same phase of subcarrier.
double flicker_of(const Chain& chain) {
    Values change = row_of(chain.frame(0), 0, 170, 100, 620);
    std::ranges::transform(change, row_of(chain.frame(4), 0, 170, 100, 620), change.begin(),
                           std::minus());
    return deviation_of(change);
}

void examine_copies(Experiment& page) {
    // The finest grating of the card that each shows, and where it starts.
    for (const auto& [format, mhz, x] : {std::tuple{"vhs", 3, 165}, std::tuple{"s-vhs", 5, 375}}) {
        const Chain first = page.set("format", format).set("generation", "1").chain("copy");
        const Chain fifth = page.set("generation", "5").chain("copy");
        page.states("2", (row_of_red(fifth) - row_of_red(first)) / 4, 0.15);
        EXPECT_GT(flicker_of(fifth), 1.3 * flicker_of(first)) << format;
        const double before = amplitude_in(row_of(first.frame(0), 0, 360, x, x + 30), mhz / 13.5);
        EXPECT_GT(before, 40) << format;
        EXPECT_LT(amplitude_in(row_of(fifth.frame(0), 0, 360, x, x + 30), mhz / 13.5), before / 2);
    }
}

TEST(LessonNumbers, tape) {
    Examination lesson("tape");
    examine_fm(lesson.page(1));
    examine_colour(lesson.page(2));
    examine_formats(lesson.page(3));
    examine_copies(lesson.page(4));
}

} // namespace
} // namespace bp::test
