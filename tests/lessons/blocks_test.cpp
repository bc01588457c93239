// The lessons on scanning and on compression.
#include "lessons/examination.hpp"
#include "support/matchers.hpp"

#include <numbers>

namespace bp::test {
namespace {

/// Of the `scanning` scope's screen, for a picture of 4:3.
constexpr int screen_width = 1280;
constexpr int screen_height = 960;

double frame_ms(const Chain& chain) {
    return 1000 * chain.stream().time_of(1).to_double();
}

/// The row under the lowest line in a column, the screen's edge aside.
int drawn_depth(const Frame& screen, int x) {
    int y = screen_height - 4;
    while (y > 0 && code_at(screen, 0, x, y) < 20) {
        --y;
    }
    return y + 1;
}

/// The samples of the screen that have exactly the colour of field flyback.
int field_flyback_in(const Frame& screen) {
    int count = 0;
    for (int y = 0; y < screen_height; y += 3) {
        for (int x = 0; x < screen_width; x += 3) {
            const bool is_red =
                code_at(screen, 0, x, y) == 0xFF && code_at(screen, 1, x, y) == 0x5A;
            count += is_red ? 1 : 0;
        }
    }
    return count;
}

/// The size of one wave in the green of the screen, along a row or down a column.
double wave_in(const Frame& screen, int x, int y, bool is_down, double period) {
    constexpr int length = 48;
    double cosine = 0;
    double sine = 0;
    for (int step = -length / 2; step < length / 2; ++step) {
        const int code = code_at(screen, 1, is_down ? x : x + step, is_down ? y + step : y);
        cosine += code * std::cos(2 * std::numbers::pi * step / period);
        sine += code * std::sin(2 * std::numbers::pi * step / period);
    }
    return 2 * std::hypot(cosine, sine) / length;
}

/// Of the clock's amber hand in the rows of one field, from the spread of its colour.
double hand_degrees(const Frame& frame, const PictureFormat& format, int parity) {
    std::array<double, 6> sums{};
    for (int row = parity; row < format.height; row += 2) {
        for (int column = 0; column < format.width / 2; ++column) {
            const double weight = std::abs(code_at(frame, 1, column, row) - 512);
            const double x = 2 * column * format.sample_aspect().to_double();
            const double y = row;
            const std::array terms{1.0, x, y, x * x, y * y, x * y};
            for (std::size_t index = 0; index < sums.size(); ++index) {
                sums[index] += weight * terms[index];
            }
        }
    }
    const auto [total, x, y, xx, yy, xy] = sums;
    const double twice =
        std::atan2(2 * (xy - (x * y / total)), xx - yy - (((x * x) - (y * y)) / total));
    return twice * 90 / std::numbers::pi;
}

TEST(LessonNumbers, scanning) {
    Examination lesson("scanning");
    Experiment& spot = lesson.page(1);
    spot.states("40", frame_ms(spot.scope("raster")));
    EXPECT_EQ(field_flyback_in(spot.scope("raster").frame(0)), 0);
    EXPECT_GT(field_flyback_in(spot.set("time", "100").scope("raster").frame(0)), 300);
    const Frame early = spot.set("time", "40").scope("raster").frame(0);
    EXPECT_GT(drawn_depth(early, 1200), drawn_depth(early, 80) + 20);

    Experiment& lines = lesson.page(2);
    const Stream raster = lines.chain("fine").then("sdi-encode").stream();
    const int all_lines = raster.format<RasterFormat>().value().lines;
    lines.states("625", all_lines);
    lines.states("576", lines.chain("fine").stream().picture().height);
    lines.states("25", raster.rate.to_double());
    lines.states("15625", all_lines * raster.rate.to_double());
    // Where the rings are as close as the lines, they come back as a slow wave, not as they are.
    lines.set("pattern", "zone-plate").set("lines", "120");
    const Frame coarse = lines.scope("coarse").frame(0);
    const Frame fine = lines.scope("fine").frame(0);
    const int out = 190;
    const double period = 12;
    const auto down = [&](const Frame& screen, double length) {
        return wave_in(screen, screen_width / 2, (screen_height / 2) + out, true, length);
    };
    EXPECT_GT(down(coarse, 24), 3 * down(fine, 24));
    EXPECT_LT(down(coarse, period), 0.5 * down(fine, period));
    const auto across = [&](const Frame& screen) {
        // A row may fall in the gap between two lines.
        double most = 0;
        for (int row = -5; row <= 5; ++row) {
            most = std::max(most, wave_in(screen, (screen_width / 2) + out,
                                          (screen_height / 2) + row, false, period));
        }
        return most;
    };
    EXPECT_NEAR(across(coarse) / across(fine), 1, 0.15);

    Experiment& fields = lesson.page(3);
    fields.set("both-times", "50");
    const Chain scene = fields.chain("interlaced");
    fields.states("25", scene.stream().rate.to_double());
    fields.states("50", scene.then("deinterlace").stream().rate.to_double());
    fields.states("20", frame_ms(scene.then("deinterlace")));
    EXPECT_GT(drawn_depth(fields.scope("interlaced").frame(0), 900), 0.95 * screen_height);
    EXPECT_NEAR(drawn_depth(fields.scope("progressive").frame(0), 900), screen_height / 2.0, 60);

    Experiment& comb = lesson.page(4);
    const Chain clock = comb.chain("close");
    const PictureFormat format = clock.stream().picture();
    const Frame frame = clock.frame(comb.frame());
    comb.states("20", frame_ms(clock.then("deinterlace")));
    comb.states("7.2", hand_degrees(frame, format, 1) - hand_degrees(frame, format, 0));
    comb.states("288", frame.plane<std::uint16_t>(0).field(0).height);
}

/// The RMS difference in luma, in a square of 32.
double error_at(const Frame& one, const Frame& other, int left, int top) {
    double squares = 0;
    for (int y = top; y < top + 32; ++y) {
        for (int x = left; x < left + 32; ++x) {
            squares += std::pow(code_at(one, 0, x, y) - code_at(other, 0, x, y), 2);
        }
    }
    return std::sqrt(squares) / 32;
}

/// What the least amount of a pattern that is not rounded away comes back as.
double step_of(int frequency) {
    Stream stream;
    stream.frames = 64;
    stream.set_format(PictureFormat{.width = 8, .height = 8, .depth = 16});
    const auto wave = [frequency](int place) {
        return std::cos(((2 * place) + 1) * frequency * std::numbers::pi / 16) / 2;
    };
    const Chain coded =
        Chain::draw({stream,
                     [=](std::int64_t amount, int, int x, int y) {
                         return 32768 + static_cast<int>(256.0 * static_cast<double>(amount) *
                                                         wave(x) * wave(y));
                     }})
            .then("dct");
    int amount = 0;
    while (code_at(coded.frame(amount), 0, 0, 0) == 32768) {
        ++amount;
    }
    return (code_at(coded.frame(amount), 0, 0, 0) - 32768) / (wave(0) * wave(0));
}

void examine_blocks(Experiment& patterns, Experiment& quantiser) {
    const Frame source = patterns.chain("basis").frame(0);
    const Frame means = patterns.set("keep", "1").chain("picture").frame(0);
    int width = 0;
    int height = 0;
    double sum = 0;
    while (code_at(means, 0, 392 + width, 152) == code_at(means, 0, 392, 152)) {
        ++width;
    }
    while (code_at(means, 0, 392, 152 + height) == code_at(means, 0, 392, 152)) {
        ++height;
    }
    for (int index = 0; index < width * height; ++index) {
        sum += code_at(source, 0, 392 + (index % width), 152 + (index / width));
    }
    patterns.states("8", width);
    patterns.states("8", height);
    patterns.states("64", width * height);
    EXPECT_NEAR(code_at(means, 0, 392, 152), sum / 64, 1);
    const Frame few = patterns.set("keep", "6").chain("picture").frame(0);
    EXPECT_GT(error_at(few, source, 384, 128), 5 * error_at(few, source, 304, 200));

    quantiser.states("5", step_of(7) / step_of(1));
    const double fine = error_at(quantiser.chain("detail").frame(0), source, 384, 128);
    const Frame coarse = quantiser.set("scale", "80").chain("detail").frame(0);
    EXPECT_GT(error_at(coarse, source, 384, 128), 1.5 * fine);
    EXPECT_EQ(code_at(coarse, 0, 304, 200), code_at(coarse, 0, 311, 207));
    EXPECT_NE(code_at(source, 0, 304, 200), code_at(source, 0, 311, 207));
}

void examine_cliff(Experiment& cliff) {
    const Findings safe = cliff.set("noise", "4").measure("received", "dvb");
    cliff.states("3", 100 * safe.number("ber_channel"));
    EXPECT_EQ(safe.number("packets_lost"), 0);
    const std::string perfect = samples_of(cliff.set("noise", "6").chain("received").frame(1));
    EXPECT_TRUE(samples_of(cliff.set("noise", "4").chain("received").frame(1)) == perfect);

    const Findings lost = cliff.set("noise", "2.5").measure("received", "dvb");
    EXPECT_GT(lost.number("packets_lost"), 0.95 * lost.number("packets"));
    EXPECT_NEAR(lost.number("mer_db"), safe.number("mer_db"), 1.6);

    const Frame mended = cliff.set("code", "1/2").chain("received").frame(1);
    EXPECT_TRUE(samples_of(mended) == perfect);
    EXPECT_NEAR(cliff.measure("received", "dvb").number("symbol_rate_baud") /
                    safe.number("symbol_rate_baud"),
                1.5, 0.01);
}

TEST(LessonNumbers, compression) {
    Examination lesson("compression");
    examine_blocks(lesson.page(1), lesson.page(2));

    Experiment& group = lesson.page(3);
    const Findings whole = group.set("gop", "10").measure("sizes", "mpeg2");
    const Findings intra = group.set("gop", "1").measure("sizes", "mpeg2");
    EXPECT_EQ(whole.text("gop_structure"), "IBBPBBPBBP");
    group.states("3", intra.number("bitrate_mbps") / whole.number("bitrate_mbps"));

    examine_cliff(lesson.page(4));
}

} // namespace
} // namespace bp::test
