// Colour, standards, names and typed text.
#include "base/text.hpp"
#include "signal/chroma.hpp"
#include "signal/colour.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"

#include <gmock/gmock.h>

namespace bp::signal {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;
using testing::ThrowsMessage;

auto rounds_to(const Triple& codes) {
    return Pointwise(DoubleNear(0.5), codes);
}

TEST(Colour, GivesThePublishedCodesOfColourBars) {
    const Affine hd = rgb_to_codes({.depth = 10, .matrix = Matrix::bt709});
    EXPECT_THAT(hd({0.75, 0.75, 0}), rounds_to({674, 176, 543}));
    EXPECT_THAT(hd({0.75, 0, 0}), rounds_to({204, 435, 848}));
    const Affine sd = rgb_to_codes({.depth = 8, .matrix = Matrix::bt601});
    EXPECT_THAT(sd({0, 1, 0}), rounds_to({145, 54, 34}));
    EXPECT_THAT(sd({0, 0, 1}), rounds_to({41, 240, 110}));
    const Affine jpeg = rgb_to_codes({.depth = 8, .matrix = Matrix::bt601, .range = Range::full});
    EXPECT_THAT(jpeg({1, 1, 1}), rounds_to({255, 128, 128}));
    EXPECT_THAT(jpeg({0, 1, 0}), rounds_to({150, 44, 21}));
}

TEST(Colour, GoesFromOneMatrixToAnotherAndBack) {
    const PictureFormat hd{.depth = 10, .matrix = Matrix::bt709};
    const PictureFormat sd{.depth = 8, .matrix = Matrix::bt601};
    EXPECT_THAT(codes_to_codes(hd, sd)({674, 176, 543}), rounds_to({162, 44, 142}));
    const Affine round_trip = codes_to_codes(hd, sd).then(codes_to_codes(sd, hd));
    EXPECT_THAT(round_trip({4, 1019, 300}), Pointwise(DoubleNear(1e-9), Triple{4, 1019, 300}));
    EXPECT_THROW(encoding(Matrix{8}), Refusal);
}

TEST(Chroma, InterlacedRowsKeepToTheirField) {
    const PictureFormat format{
        .width = 8, .height = 8, .chroma_shift_y = 1, .scan = Scan::top_first};
    std::vector<int> rows(format.height);
    std::ranges::generate(rows, [&, row = 0]() mutable { return chroma_row(format, row++); });
    EXPECT_THAT(rows, ElementsAre(0, 1, 0, 1, 2, 3, 2, 3));
    EXPECT_EQ(chroma_offset_y(format), 0.5);
    EXPECT_EQ(chroma_offset_x(format), 0);
    EXPECT_EQ(chroma_offset_x({.siting = Siting::centre}), 0.5);
}

TEST(Standards, NamesSayLinesScanAndFrameRate) {
    std::vector<std::string> names;
    for (const Standard& standard : standards()) {
        const char scan = standard.scan == Scan::progressive ? 'p' : 'i';
        const std::string plain = std::to_string(standard.height) + scan + rate_name(standard.rate);
        names.push_back((standard.family == Standard::Family::gost ? "gost-" : "") + plain +
                        (standard.family == Standard::Family::wide_sd ? "-18mhz" : ""));
        EXPECT_EQ(names.back(), standard.name);
    }
    EXPECT_EQ(base::join(names, "|"), standard_names);
}

TEST(Standards, AreFoundByAliasInAnyCase) {
    EXPECT_EQ(standard_named(" 1080I50 ").name, "1080i25");
    EXPECT_EQ(standard_named("625").picture().primaries, Primaries::bt601_625);
    EXPECT_EQ(standard_named("525").rate, Rational(30000, 1001));
    EXPECT_EQ(standard_named("525").scan, Scan::bottom_first);
    EXPECT_THAT([] { standard_named("576i52"); },
                ThrowsMessage<Refusal>(HasSubstr("did you mean '576i25'")));
    EXPECT_THROW(standard_named(""), Refusal);
}

TEST(Standards, NumberTheirLines) {
    const auto first_and_last = [](const char* name) {
        const PictureFormat format = standard_named(name).picture();
        return std::pair(line_number(format, 0), line_number(format, format.height - 1));
    };
    EXPECT_EQ(first_and_last("576i25"), std::pair(23, 623));
    EXPECT_EQ(first_and_last("486i29.97"), std::pair(283, 263));
    EXPECT_EQ(first_and_last("720p50"), std::pair(26, 745));
    EXPECT_EQ(first_and_last("1080i25"), std::pair(21, 1123));
    EXPECT_EQ(first_and_last("1080p25"), std::pair(42, 1121));
    EXPECT_EQ(row_of_line(standard_named("625").picture(), 336), 1);
    EXPECT_EQ(row_of_line(standard_named("625").picture(), 320), std::nullopt);
}

TEST(Names, PixelFormatsReadBack) {
    const PictureFormat hd = standard_named("1080p25").picture();
    for (const char* name : {"yuv420p", "yuv411p", "yuv422p10", "yuv444p16", "rgb8", "rgb10"}) {
        EXPECT_EQ(pixels_name(with_pixels(hd, name)), name);
    }
    EXPECT_EQ(pixels_name(with_pixels(hd, " YUV422P10LE")), "yuv422p10");
    EXPECT_EQ(sampling_name(with_pixels(hd, "rgb48le")), "16-bit RGB");
    EXPECT_EQ(with_pixels(with_pixels(hd, "gbrp"), "yuv422p10"), hd);
    for (const char* name : {"", "yuv422", "yuv422p7", "yuv422p17", "rgba", "nv12"}) {
        EXPECT_THROW(with_pixels(hd, name), Refusal) << name;
    }
}

TEST(Text, ReadsOnlyWholeFiniteNumbers) {
    EXPECT_EQ(base::parse_number(" +1.5e1\r\n"), 15);
    EXPECT_EQ(base::parse_integer("-12"), -12);
    for (const char* text : {"", "1,5", "1x", "nan", "inf", "+-1", "1e999"}) {
        EXPECT_EQ(base::parse_number(text), std::nullopt) << text;
    }
    EXPECT_EQ(base::parse_integer("99999999999999999999"), std::nullopt);
}

TEST(Text, RoundedRatesMeanTheExactOnes) {
    EXPECT_EQ(base::parse_rate("29.97"), Rational(30000, 1001));
    EXPECT_EQ(base::parse_rate("23.98"), Rational(24000, 1001));
    EXPECT_EQ(base::parse_rate("60000 / 1001"), Rational(60000, 1001));
    EXPECT_EQ(base::parse_rate("30"), Rational(30));
    EXPECT_EQ(base::parse_rate("12.5"), Rational(25, 2));
    for (const char* text : {"0", "-25", "25/0", "/", "1e9"}) {
        EXPECT_EQ(base::parse_rate(text), std::nullopt) << text;
    }
}

TEST(Text, SuggestsOnlyNearWords) {
    const std::vector<std::string> known{"convert", "format", "waveform"};
    EXPECT_EQ(base::did_you_mean("Covnert", known), "; did you mean 'convert'?");
    EXPECT_EQ(base::did_you_mean("wave", known), "; did you mean 'waveform'?");
    EXPECT_EQ(base::did_you_mean("sharpen", known), ".");
    EXPECT_THAT(base::split("a||b|", '|'), ElementsAre("a", "", "b", ""));
}

} // namespace
} // namespace bp::signal
