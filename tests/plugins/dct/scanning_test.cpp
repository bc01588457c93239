// The `scanning` scope, which shares this program to spare the build another.
#include "scanning/beam.hpp"
#include "support/chain.hpp"
#include "support/matchers.hpp"

namespace bp::test {
namespace {

using scanning::Beam;

constexpr int width = 1280;
constexpr int height = 960;

/// Greys from 0 to 255, by the field's number in time and the row.
Chain greys(Scan scan, const std::function<int(std::int64_t field, int y)>& grey) {
    Stream stream;
    stream.frames = 5;
    stream.set_format(PictureFormat{.width = 64,
                                    .height = 240,
                                    .depth = 8,
                                    .scan = scan,
                                    .range = Range::full,
                                    .aspect = {4, 3}});
    return Chain::draw({stream, [=](std::int64_t frame, int plane, int, int y) {
                            const int later = (y + (scan == Scan::bottom_first ? 1 : 0)) % 2;
                            return plane == 0 ? grey((2 * frame) + later, y) : 128;
                        }});
}

Chain white(Scan scan) {
    return greys(scan, [](std::int64_t, int) { return 255; });
}

/// The middle rows of the lines that cross a column.
std::vector<int> lines_in(const Frame& frame, int x) {
    std::vector<int> middles;
    int length = 0;
    for (int y = 0; y <= height; ++y) {
        if (y < height && code_at(frame, 1, x, y) > 20) {
            ++length;
        } else if (length > 0) {
            middles.push_back(y - (length / 2));
            length = 0;
        }
    }
    return middles;
}

TEST(Scanning, TheBeamOf576LinesKeepsTheTimesOf625) {
    const Beam beam(576, Scan::top_first);
    EXPECT_EQ(beam.frame_time(), 625);
    EXPECT_EQ(beam.start_of(1), 312.5);
    // ITU-R BT.470: line 23 starts its picture at 42.5 µs, and line 336 at 10.5 µs.
    EXPECT_NEAR(beam.place(0).x, (42.5 - 10.5) / 52, 1e-9);
    EXPECT_NEAR(beam.place(312.5).x, 0, 1e-9);
    EXPECT_FALSE(beam.is_lit(300.6));
}

TEST(Scanning, AnyNumberOfLinesInterlacesEvenly) {
    for (int lines = 15; lines <= 1200; ++lines) {
        const Beam beam(lines, lines % 3 == 0 ? Scan::bottom_first : Scan::top_first);
        const double first = beam.place(beam.line_start(3)).y;
        const double second = beam.place(beam.line_start(beam.start_of(1) + 3)).y;
        ASSERT_NEAR(std::abs(first - second) * lines, 1, 1e-9) << lines;
        ASSERT_LT(beam.descent(), beam.start_of(1));
    }
}

TEST(Scanning, DrawsThatManyLinesAsFarAsTheTime) {
    const auto count = [](Scan scan, const std::string& settings) {
        return lines_in(white(scan).scope("scanning:beam=off," + settings).frame(0), 400).size();
    };
    EXPECT_EQ(count(Scan::progressive, "lines=15"), 15);
    EXPECT_EQ(count(Scan::top_first, "lines=40"), 40);
    EXPECT_EQ(count(Scan::top_first, "lines=40,time=50"), 20);
    // 43 lines with blanking, of which 10.75 have passed.
    EXPECT_EQ(count(Scan::progressive, "lines=40,time=25"), 11);
    EXPECT_EQ(count(Scan::top_first, "time=0"), 0);
}

TEST(Scanning, EachLineShowsThePictureWhereItRuns) {
    const Chain ramp = greys(Scan::progressive, [](std::int64_t, int y) { return y; });
    const Frame frame = ramp.scope("scanning:lines=240,beam=off").frame(0);
    for (int y = 10; y < height; y += 47) {
        EXPECT_NEAR(code_at(frame, 1, y, y), (y / 4.0) - 0.375, 1.01);
    }
}

TEST(Scanning, EachFieldHasItsOwnMomentAndTint) {
    for (const Scan scan : {Scan::top_first, Scan::bottom_first}) {
        const Chain flashes = greys(
            scan, [](std::int64_t field, int) { return static_cast<int>(255 - (24 * field)); });
        const Frame plain = flashes.scope("scanning:lines=20,beam=off,tint=off").frame(2);
        const Frame tinted = flashes.scope("scanning:lines=20,beam=off").frame(2);
        const std::vector<int> rows = lines_in(plain, 1100);
        ASSERT_EQ(rows.size(), 20);
        for (int line = 0; line < 20; ++line) {
            const bool is_first = (line % 2 == 0) == (scan == Scan::top_first);
            const double grey = 255 - (24 * (is_first ? 4 : 5));
            EXPECT_NEAR(code_at(plain, 1, 1100, rows[line]), std::lerp(grey, 255, 0.12), 1);
            EXPECT_EQ(code_at(tinted, 0, 1100, rows[line]) > code_at(tinted, 2, 1100, rows[line]),
                      is_first);
        }
    }
}

TEST(Scanning, TheSpotIsAtTheEndOfWhatIsDrawnAndDarkInFlyback) {
    const Chain black = greys(Scan::progressive, [](std::int64_t, int) { return 0; });
    // 25 lines with blanking, so a line is 4% of the frame.
    const Frame lit = black.scope("scanning:lines=23,time=41.625").frame(0);
    EXPECT_EQ(code_at(lit, 1, width / 2, static_cast<int>(10.406 / 23 * height)), 255);
    const Frame blanked = black.scope("scanning:lines=23,time=43.625").frame(0);
    const auto row = static_cast<int>(10.906 / 23 * height);
    EXPECT_EQ(code_at(blanked, 1, width / 2, row), 0);
    EXPECT_EQ(code_at(blanked, 1, (width / 2) + 14, row), 255);
}

TEST(Scanning, SaysWhatThePictureCannotGive) {
    const Chain source = white(Scan::progressive);
    const Chain too_many = source.scope("scanning:lines=241");
    EXPECT_TRUE(samples_of(too_many.frame(0)) ==
                samples_of(source.scope("scanning:lines=240").frame(0)));
    EXPECT_THAT(too_many.notices(), HasSubstr("240 are drawn and no more"));
    EXPECT_THAT(source.scope("scanning:scan=interlaced").notices(), HasSubstr("same moment"));
}

} // namespace
} // namespace bp::test
