// Chroma sampling and depth in `format`: the template of ITU-R BT.601, siting, and peers.
#include "drawings.hpp"
#include "signal/names.hpp"
#include "support/files.hpp"
#include "support/process.hpp"

#include <rapidcheck/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <random>

namespace bp::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

struct Sampling {
    std::string pixels;
    Siting siting = Siting::left;

    [[nodiscard]] Stream stream(int width, int height, Scan scan = Scan::progressive) const {
        return changed(resized(stream_of("576i25", 1), width, height), [&](PictureFormat& format) {
            format = signal::with_pixels(format, pixels);
            format.siting = siting;
            format.scan = scan;
        });
    }
    [[nodiscard]] std::string step() const {
        return "format:pixels=" + pixels + ",siting=" + signal::name_of(siting);
    }
};

/// The luma column at which a chroma sample lies (ITU-T H.273, figure 2).
double column_of(const PictureFormat& format, int x) {
    const int spacing = 1 << format.chroma_shift_x;
    return (x * spacing) + (format.siting == Siting::centre ? (spacing - 1) / 2.0 : 0);
}

/// The luma row, of the frame. In MPEG-2's fields, chroma lies a quarter of the way from one line
/// to the next in the top field, and three quarters in the bottom one (ITU-T H.262, 6.1.1.8).
double row_of(const PictureFormat& format, int y) {
    if (format.chroma_shift_y == 0) {
        return y;
    }
    const double raised = format.siting == Siting::top_left ? 0.5 : 0;
    if (!format.is_interlaced()) {
        return (2 * y) + 0.5 - raised;
    }
    const int field = y % 2;
    const double in_field = (y - field) + (field == 0 ? 0.25 : 0.75);
    return (2 * in_field) + field - raised;
}

double swing_of(const PictureFormat& format) {
    return 112 << (format.depth - 8);
}

/// The template's frequencies are those of 4:2:2 at 13.5 MHz, and are halved for 4:1:1.
class Template : public testing::TestWithParam<std::pair<Sampling, Sampling>> {
protected:
    static constexpr double half_band_mhz = 3.375;

    /// From 5 kHz up, off the frequencies whose aliases fall on one another.
    static std::vector<double> sweep(double from_mhz, double to_mhz) {
        std::vector<double> all;
        for (int khz = static_cast<int>(from_mhz * 1000) + 5; khz < to_mhz * 1000; khz += 25) {
            all.push_back(khz / 1000.0);
        }
        return all;
    }

    [[nodiscard]] static std::pair<int, int> spacings() {
        return std::minmax({1 << GetParam().first.stream(8, 2).picture().chroma_shift_x,
                            1 << GetParam().second.stream(8, 2).picture().chroma_shift_x});
    }

    /// What rounding may add to a response: half a code of the cosines' swing.
    [[nodiscard]] static double rounding() {
        return 0.5 / swing_of(GetParam().first.stream(8, 2).picture());
    }

    /// The gain and phase of cosines, against their true places. An interpolator is given the
    /// alias of a high one, so what is measured there is the image that it leaves.
    [[nodiscard]] static std::vector<std::complex<double>>
    responses(const std::vector<double>& mhz) {
        constexpr int margin = 64;
        constexpr int band = 20; // Rows of each cosine, more than the filter down reaches.
        const int window = 1350 * spacings().second; // Whole cycles of any multiple of 5 kHz.
        const double per_column = turn / (6.75 * spacings().second);
        const bool is_420 = GetParam().second.pixels.starts_with("yuv420");
        const int rows = is_420 ? band : 1;
        const Stream stream =
            GetParam().first.stream(window + (2 * margin), rows * static_cast<int>(mhz.size()));
        const PictureFormat from = stream.picture();
        const double middle = 1 << (from.depth - 1);
        const double swing = swing_of(from);
        const auto draw = [=](std::int64_t, int plane, int x, int y) {
            const double level =
                plane == 1 ? std::cos(per_column * mhz[y / rows] * column_of(from, x)) : 0;
            return static_cast<int>(std::lround(middle + (swing * level)));
        };
        const Chain chain = Chain::draw({stream, draw}).then(GetParam().second.step());
        const PictureFormat to = chain.stream().picture();
        const Frame frame = chain.frame(0);
        const int first = margin >> to.chroma_shift_x;
        const int count = window >> to.chroma_shift_x;
        std::vector<std::complex<double>> found(mhz.size());
        for (int index = 0; index < std::ssize(mhz); ++index) {
            const int y = ((index * rows) + (rows / 2)) >> to.chroma_shift_y;
            for (int x = first; x < first + count; ++x) {
                found[index] += (code_at(frame, 1, x, y) - middle) * 2 / (swing * count) *
                                std::polar(1.0, -per_column * mhz[index] * column_of(to, x));
            }
        }
        return found;
    }
};

double decibels(std::complex<double> response) {
    return 20 * std::log10(std::abs(response));
}

TEST_P(Template, PassesToTwoAndThreeQuarterMegahertzWithNoDelay) {
    std::vector<double> mhz = sweep(0.025, 2.75);
    mhz.push_back(2.75);
    const auto found = responses(mhz);
    double ripple = 0;
    for (std::size_t index = 0; index < mhz.size(); ++index) {
        // Gain is against that of a flat field, which another test finds to be exactly 1.
        EXPECT_LE(std::abs(decibels(found[index])), 0.05 * std::min(mhz[index], 1.0)) << mhz[index];
        EXPECT_NEAR(std::arg(found[index]), 0, rounding()) << mhz[index];
        ripple = std::max(ripple, std::abs(decibels(found[index])));
    }
    std::cout << "ripple " << ripple << " dB\n";
}

TEST_P(Template, StopsFromFourMegahertz) {
    const auto [fine, coarse] = spacings();
    std::vector<double> mhz = sweep(4, half_band_mhz * coarse / fine);
    mhz.insert(mhz.end(), {4, 6.25});
    const auto found = responses(mhz);
    double least = 1000;
    double least_from_625 = 1000;
    for (std::size_t index = 0; index < mhz.size(); ++index) {
        const double loss = -decibels(found[index]);
        EXPECT_GE(loss, std::min(40 + (15 * (mhz[index] - 4) / 2.25), 55.0)) << mhz[index];
        least = std::min(least, loss);
        least_from_625 = mhz[index] >= 6.25 ? std::min(least_from_625, loss) : least_from_625;
    }
    std::cout << "loss " << least << " dB, and from 6.25 MHz " << least_from_625 << " dB\n";
}

TEST_P(Template, IsSkewSymmetricAboutItsPointOfSixDecibels) {
    std::vector<double> mhz;
    for (const int khz : {5, 105, 305, 505, 625, 1005, 2005, 3005}) {
        mhz.insert(mhz.end(), {half_band_mhz - (khz / 1000.0), half_band_mhz + (khz / 1000.0)});
    }
    const auto found = responses(mhz);
    // Only the co-sited 2:1 filter can be so exactly; the others are so within their ripple.
    const bool is_half_band =
        spacings().second == 2 * spacings().first && GetParam().second.siting == Siting::left;
    for (std::size_t index = 0; index < mhz.size(); index += 2) {
        EXPECT_NEAR(std::abs(found[index] + found[index + 1]), 1, is_half_band ? rounding() : 5e-3)
            << mhz[index];
    }
    EXPECT_NEAR(decibels((found[0] + found[1]) / 2.0), -6.02, 0.015);
}

INSTANTIATE_TEST_SUITE_P(
    Sampling, Template,
    testing::Values(std::pair<Sampling, Sampling>{{"yuv444p10"}, {"yuv422p10"}},
                    std::pair<Sampling, Sampling>{{"yuv422p10"}, {"yuv444p10"}},
                    std::pair<Sampling, Sampling>{{"yuv422p10"}, {"yuv411p10"}},
                    std::pair<Sampling, Sampling>{{"yuv411p10"}, {"yuv422p10"}},
                    std::pair<Sampling, Sampling>{{"yuv444p10"}, {"yuv411p10"}},
                    std::pair<Sampling, Sampling>{{"yuv411p10"}, {"yuv444p10"}},
                    std::pair<Sampling, Sampling>{{"yuv444p16"}, {"yuv422p16"}},
                    std::pair<Sampling, Sampling>{{"yuv422p16"}, {"yuv444p16"}},
                    std::pair<Sampling, Sampling>{{"yuv444p10"}, {"yuv420p10", Siting::centre}}),
    [](const auto& test) { return test.param.first.pixels + "_to_" + test.param.second.pixels; });

const std::vector<Sampling>& samplings() {
    static const std::vector<Sampling> all{{"yuv444p10"},
                                           {"yuv422p10"},
                                           {"yuv411p10"},
                                           {"yuv420p10"},
                                           {"yuv420p10", Siting::centre},
                                           {"yuv420p10", Siting::top_left}};
    return all;
}

/// A soft edge across in Cb and one down in Cr, and a step between the fields if there are any.
double edges_at(const PictureFormat& format, int plane, int x, int y) {
    const double distance = plane == 1 ? column_of(format, x) - 80.3 : row_of(format, y) - 60.7;
    const int field = format.is_interlaced() ? 100 * (y % 2) : 0;
    return plane == 0 ? 500 : 450 + field + (350 * std::erf(distance / 12));
}

Chain edges(const Stream& stream) {
    return Chain::draw({stream, [format = stream.picture()](std::int64_t, int plane, int x, int y) {
                            return static_cast<int>(std::lround(edges_at(format, plane, x, y)));
                        }});
}

/// The greatest difference of its chroma from expected(plane, x, y).
template <typename Expected> double worst_chroma(const Chain& chain, const Expected& expected) {
    const PlaneShape shape = chain.stream().picture().shape(1);
    const Frame frame = chain.frame(0);
    double worst = 0;
    for (const int plane : {1, 2}) {
        for (int y = 0; y < shape.height; ++y) {
            for (int x = 0; x < shape.width; ++x) {
                worst =
                    std::max(worst, std::abs(code_at(frame, plane, x, y) - expected(plane, x, y)));
            }
        }
    }
    return worst;
}

// The edges climb 33 codes a sample, so 2 codes are a sixteenth of a sample or of a line.
TEST(Sampling, LeavesEdgesInPlaceAndFieldsApartBetweenAnyTwo) {
    for (const Scan scan : {Scan::progressive, Scan::top_first, Scan::bottom_first}) {
        for (const Sampling& from : samplings()) {
            for (const Sampling& to : samplings()) {
                const Chain chain = edges(from.stream(160, 126, scan)).then(to.step());
                const auto formula = std::bind_front(edges_at, chain.stream().picture());
                EXPECT_LT(worst_chroma(chain, formula), 2)
                    << from.step() << " to " << to.step() << ", " << signal::name_of(scan);
            }
        }
    }
}

TEST(Sampling, PutsEdgesWhereZimgDoes) {
    const Scratch scratch;
    const auto location = [](const Sampling& sampling) {
        return std::array{"left", "center", "topleft"}.at(
            static_cast<std::size_t>(sampling.siting));
    };
    // FFmpeg has no 4:1:1 of 10 bits, and gives zimg no fields.
    const std::vector<Sampling>& all = samplings();
    for (const auto& [from, to] : {std::pair{all[0], all[1]},
                                   {all[1], all[0]},
                                   {all[1], all[3]},
                                   {all[4], all[1]},
                                   {all[0], all[5]}}) {
        const Chain source = edges(from.stream(160, 128));
        write_file(scratch / "in.raw", samples_of(source.frame(0)));
        const auto theirs = array_from<std::uint16_t>(
            ffmpeg({"-f", "rawvideo", "-pix_fmt", from.pixels + "le", "-s", "160x128", "-i",
                    scratch / "in.raw", "-vf",
                    std::string("zscale=f=spline36:cin=") + location(from) + ":c=" + location(to) +
                        ",format=" + to.pixels + "le",
                    "-f", "rawvideo", "-"}));
        const Chain ours = source.then(to.step());
        const PlaneShape shape = ours.stream().picture().shape(1);
        const auto their_code = [&](int plane, int x, int y) -> double {
            return theirs.at((160 * 128) + ((((plane - 1) * shape.height) + y) * shape.width) + x);
        };
        EXPECT_LE(worst_chroma(ours, their_code), 2) << from.step() << " to " << to.step();
    }
}

TEST(Sampling, MakesCositedChromaWhateverTheInputsSiting) {
    const Chain jpeg = edges(Sampling{"yuv420p10", Siting::centre}.stream(160, 128));
    for (const std::string pixels : {"yuv422p10", "yuv411p10"}) {
        EXPECT_EQ(jpeg.then("format:pixels=" + pixels).stream().picture().siting, Siting::left);
    }
    EXPECT_EQ(jpeg.then("format:pixels=yuv420p").stream().picture().siting, Siting::centre);
}

Chain legal_noise(const Stream& stream, unsigned seed) {
    const int step = 1 << (stream.picture().depth - 8);
    return Chain::draw({stream, [=](std::int64_t, int plane, int x, int y) {
                            std::minstd_rand random(seed + (((plane * 64U) + y) * 7919 * 512) +
                                                    (x * x * 31));
                            random.discard(2);
                            return step + static_cast<int>(random() % (254UL * step));
                        }});
}

RC_GTEST_PROP(Sampling, InterpolationKeepsLumaAndCositedChroma, (std::uint16_t seed)) {
    const auto [from, to, ratio] =
        *rc::gen::element(std::tuple{"yuv422p", "yuv444p", 2}, std::tuple{"yuv411p", "yuv422p", 2},
                          std::tuple{"yuv411p", "yuv444p", 4});
    const auto [from_bits, to_bits, gain] = *rc::gen::element(
        std::tuple{"", "", 1}, std::tuple{"", "10", 4}, std::tuple{"10", "10", 1});
    const Chain source =
        legal_noise(Sampling{std::string(from) + from_bits}.stream(1 + (seed % 200), 2), seed);
    const Frame before = source.frame(0);
    const Frame after = source.then(Sampling{std::string(to) + to_bits}.step()).frame(0);
    for (int plane = 0; plane < 3; ++plane) {
        for (int x = 0; x < before.raw_plane(plane).shape.width; ++x) {
            RC_ASSERT(code_at(after, plane, plane == 0 ? x : x * ratio, 1) ==
                      gain * code_at(before, plane, x, 1));
        }
    }
}

TEST(Sampling, KeepsFlatFieldsExactlyAndOvershootOffTheReservedCodes) {
    const auto bars = [](std::int64_t, int plane, int x, int y) {
        const int extreme = ((x / 9) + (y / 6)) % 2 == 0 ? 4 : 1019;
        return plane == 1 ? 937 : extreme;
    };
    for (const Sampling& from : samplings()) {
        for (const std::string to : {"yuv444p", "yuv422p", "yuv411p", "yuv420p"}) {
            const Chain source = Chain::draw({from.stream(96, 32, Scan::top_first), bars});
            const std::string eight = samples_of(source.then("format:pixels=" + to).frame(0));
            EXPECT_EQ(eight.find_first_of(std::string("\0\xFF", 2)), std::string::npos);
            const Frame ten = source.then("format:pixels=" + to + "10").frame(0);
            const auto [lowest, highest] =
                std::ranges::minmax(array_from<std::uint16_t>(samples_of(ten)));
            EXPECT_EQ(std::pair(int{lowest}, int{highest}), std::pair(4, 1019));
            EXPECT_THAT(ten.plane<std::uint16_t>(1).row(5), testing::Each(937));
        }
    }
}

TEST(Sampling, EightBitsBecomeTenByTwoZerosAndComeBack) {
    const auto ramp = [](std::int64_t, int, int x, int) { return x % 256; };
    for (const std::string pixels : {"yuv444p", "yuv422p", "yuv411p", "yuv420p"}) {
        const Chain ten = Chain::draw({Sampling{pixels}.stream(1024, 4, Scan::top_first), ramp})
                              .then("format:pixels=" + pixels + "10");
        const Frame deep = ten.frame(0);
        const Frame back = ten.then("format:pixels=" + pixels).frame(0);
        for (int sample = 0; sample < 3 * 256; ++sample) {
            const auto [plane, code] = std::div(sample, 256);
            ASSERT_EQ(code_at(deep, plane, code, 1), 4 * code);
            ASSERT_EQ(code_at(back, plane, code, 1), std::clamp(code, 1, 254));
        }
    }
}

TEST(Sampling, IsTheSameInConvertAndBeforeASink) {
    const Scratch scratch;
    const Chain source = legal_noise(Sampling{"yuv444p10"}.stream(720, 576, Scan::top_first), 601);
    const std::string expected = samples_of(source.then("format:pixels=yuv422p10").frame(0));
    EXPECT_TRUE(
        samples_of(source.then("convert:to=576i25").then("format:pixels=yuv422p10").frame(0)) ==
        expected);

    write_file(scratch / "in.y4m",
               "YUV4MPEG2 W720 H576 F25:1 It C444p10\nFRAME\n" + samples_of(source.frame(0)));
    backporch(
        {"render", scratch / "in.y4m", "-o", scratch / "out.y4m", "--to", "y4m:format=yuv422p10"});
    EXPECT_TRUE(read_file(scratch / "out.y4m").ends_with(expected));
}

} // namespace
} // namespace bp::test
