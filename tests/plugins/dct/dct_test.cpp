// The transform, the `dct` step and its scopes.
#include "dct/kernels.hpp"
#include "libav/libav.hpp"
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/targets.hpp"

extern "C" {
#include <libavcodec/avdct.h>
}

#include <numbers>
#include <numeric>
#include <random>

namespace bp::test {
namespace {

using dct::Block;
using Exact = std::array<double, 64>;

/// A term of the double sum in ITU-T H.262, annex A.
double basis(int frequencies, int place) {
    static const std::vector<double> table = [] {
        const auto wave = [](int u, int x) {
            return (u == 0 ? std::sqrt(0.5) : 1) *
                   std::cos(((2 * x) + 1) * u * std::numbers::pi / 16) / 2;
        };
        std::vector<double> all(4096);
        for (int i = 0; i < 4096; ++i) {
            all[i] = wave(i / 64 % 8, i % 8) * wave(i / 512, i % 64 / 8);
        }
        return all;
    }();
    return table[(64 * frequencies) + place];
}

Exact by_formula(const Block& block, bool is_inverse) {
    Exact result{};
    for (int out = 0; out < 64; ++out) {
        for (int in = 0; in < 64; ++in) {
            result[out] += block[in] * (is_inverse ? basis(in, out) : basis(out, in));
        }
    }
    return result;
}

Block random_block(std::minstd_rand& random, int low, int high) {
    Block block;
    for (float& value : block) {
        value = static_cast<float>(low + static_cast<int>(random() % (high - low + 1)));
    }
    return block;
}

TEST(DctKernels, EveryTargetGivesTheReferencesBits) {
    on_every_target([] {
        std::minstd_rand random(1);
        const dct::Kernels fast = dct::kernels();
        const dct::Kernels plain = dct::reference_kernels();
        Block halves;
        halves.fill(0.5F);
        for (int turn = 0; turn < 100; ++turn) {
            const Block block = random_block(random, -2048, 2047);
            ASSERT_EQ(fast.forward(block), plain.forward(block));
            ASSERT_EQ(fast.inverse(block), plain.inverse(block));
            ASSERT_EQ(fast.quantise(block, halves), plain.quantise(block, halves));
        }
    });
}

TEST(DctKernels, ForwardAgreesWithTheFormulaAndWithLibavcodec) {
    const std::unique_ptr<AVDCT, void (*)(void*)> peer(avcodec_dct_alloc(), av_free);
    peer->dct_algo = FF_DCT_FAAN;
    peer->bits_per_sample = 8;
    ASSERT_EQ(avcodec_dct_init(peer.get()), 0);
    std::minstd_rand random(2);
    for (int turn = 0; turn < 200; ++turn) {
        const Block samples = random_block(random, 0, 255);
        alignas(32) std::array<std::int16_t, 64> eightfold{};
        std::ranges::transform(samples, eightfold.begin(),
                               [](float sample) { return static_cast<std::int16_t>(sample); });
        peer->fdct(eightfold.data());
        const Block ours = dct::kernels().forward(samples);
        const Exact exact = by_formula(samples, false);
        for (int index = 0; index < 64; ++index) {
            ASSERT_NEAR(ours[index], exact[index], 0.001);
            ASSERT_NEAR(ours[index], eightfold[index] / 8.0, 0.07);
        }
    }
}

/// The procedure and the limits of IEEE 1180, with another generator of random numbers.
TEST(DctKernels, InverseIsAsAccurateAsIeee1180Asks) {
    constexpr int blocks = 10000;
    const auto pixel = [](double value) { return std::clamp(std::lround(value), -256L, 255L); };
    for (const auto& [low, high] : {std::pair(-256, 255), {-5, 5}, {-300, 300}}) {
        std::minstd_rand random(3);
        Exact sums{};
        Exact squares{};
        long worst = 0;
        for (int turn = 0; turn < blocks; ++turn) {
            Block coefficients = dct::kernels().forward(random_block(random, low, high));
            for (float& coefficient : coefficients) {
                coefficient = std::clamp(std::round(coefficient), -2048.0F, 2047.0F);
            }
            const Block ours = dct::kernels().inverse(coefficients);
            const Exact exact = by_formula(coefficients, true);
            for (int index = 0; index < 64; ++index) {
                const long error = pixel(ours[index]) - pixel(exact[index]);
                worst = std::max(worst, std::abs(error));
                sums[index] += static_cast<double>(error) / blocks;
                squares[index] += static_cast<double>(error * error) / blocks;
            }
        }
        EXPECT_LE(worst, 1);
        EXPECT_THAT(squares, testing::Each(testing::Le(0.06)));
        EXPECT_THAT(sums, testing::Each(testing::DoubleNear(0, 0.015)));
        EXPECT_LE(std::accumulate(squares.begin(), squares.end(), 0.0) / 64, 0.02);
        EXPECT_NEAR(std::accumulate(sums.begin(), sums.end(), 0.0) / 64, 0, 0.0015);
    }
}

Chain drawn(const PictureFormat& format, std::function<int(std::int64_t, int, int, int)> code) {
    Stream stream;
    stream.frames = 64;
    stream.set_format(format);
    return Chain::draw({stream, std::move(code)});
}

int noise_at(int plane, int x, int y, int range) {
    std::minstd_rand random(1 + plane + (3 * x) + (7919 * y));
    random.discard(3);
    return static_cast<int>((random() >> 4) % range);
}

Block block_at(const Frame& frame, int plane, int left, int top, int pitch = 1) {
    Block block;
    for (int index = 0; index < 64; ++index) {
        block[index] = static_cast<float>(
            code_at(frame, plane, left + (index % 8), top + (pitch * (index / 8))));
    }
    return block;
}

/// A 16-bit block in which every coefficient is `amount` 8-bit codes, but the mean.
Chain even_spectrum(double amount) {
    return drawn({.width = 8, .height = 8, .depth = 16}, [amount](std::int64_t, int, int x, int y) {
        double code = 90;
        for (int index = 1; index < 64; ++index) {
            code += amount * basis(index, (8 * y) + x);
        }
        return static_cast<int>(std::lround(256 * code));
    });
}

TEST(Dct, KeepsTheStartOfTheZigzag) {
    const Chain coded = even_spectrum(20).then("dct:scale=1,matrix=flat,keep=1@0~64@63");
    // Along each diagonal in turn, upwards on the even ones.
    const auto rank = [](int place) {
        const int diagonal = (place / 8) + (place % 8);
        return (8 * diagonal) + (diagonal % 2 == 0 ? place % 8 : place / 8);
    };
    std::array<int, 64> order{};
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, rank);
    for (int keep = 1; keep <= 64; ++keep) {
        const Exact found = by_formula(block_at(coded.frame(keep - 1), 0, 0, 0), false);
        for (int turn = 1; turn < 64; ++turn) {
            ASSERT_NEAR(found[order[turn]] / 256, turn < keep ? 20 : 0, 0.02) << keep;
        }
    }
}

TEST(Dct, AFlatMatrixRoundsToTheScale) {
    for (const auto& [amount, rounded] : {std::pair(5.9, 0), {6.1, 12}, {17.9, 12}, {-7, -12}}) {
        const Frame frame = even_spectrum(amount).then("dct:scale=12,matrix=flat").frame(0);
        const Exact found = by_formula(block_at(frame, 0, 0, 0), false);
        EXPECT_NEAR(found[0] / 256, 8 * 90, 0.02);
        for (int index = 1; index < 64; ++index) {
            ASSERT_NEAR(found[index] / 256, rounded, 0.02) << amount;
        }
    }
}

TEST(Dct, AnyFormatComesBackWithinItsQuantisingNoise) {
    std::minstd_rand random(4);
    for (int turn = 0; turn < 40; ++turn) {
        const auto pick = [&](int count) { return static_cast<int>(random() % count); };
        const bool is_rgb = pick(4) == 0;
        const int shift = is_rgb ? 0 : pick(3);
        const PictureFormat format{.width = 1 + pick(40),
                                   .height = 1 + pick(40),
                                   .depth = 8 + (2 * pick(5)),
                                   .chroma_shift_x = shift,
                                   .chroma_shift_y = shift == 1 ? pick(2) : 0,
                                   .matrix = is_rgb ? Matrix::rgb : Matrix::bt709,
                                   .range = pick(2) == 0 ? Range::full : Range::limited};
        const int unit = 1 << (format.depth - 8);
        const Chain source = drawn(format, [unit](std::int64_t, int plane, int x, int y) {
            return unit + noise_at(plane, x, y, 254 * unit);
        });
        const std::string blocks = pick(2) == 0 ? "frame" : "field";
        const Frame before = source.frame(0);
        const Frame after = source.then("dct:scale=1,matrix=flat,blocks=" + blocks).frame(0);
        for (int plane = 0; plane < 3; ++plane) {
            const PlaneShape shape = format.shape(plane);
            for (int index = 0; index < shape.width * shape.height; ++index) {
                const int x = index % shape.width;
                const int y = index / shape.width;
                // The noise of steps of 1 has a deviation of 0.29.
                ASSERT_NEAR(code_at(after, plane, x, y), code_at(before, plane, x, y), 1.5 * unit)
                    << turn;
            }
        }
    }
}

TEST(Dct, FieldBlocksKeepTheFieldsApartButForTheChromaOf420) {
    for (const int shift : {0, 1}) {
        const Chain comb =
            drawn({.width = 20, .height = 36, .depth = 8, .chroma_shift_y = shift},
                  [](std::int64_t, int, int, int y) { return y % 2 == 0 ? 60 : 180; });
        const Frame by_field = comb.then("dct:keep=1,blocks=field").frame(0);
        const Frame by_frame = comb.then("dct:keep=1").frame(0);
        for (const int y : {0, 7, 9, 14}) {
            const int own = y % 2 == 0 ? 60 : 180;
            EXPECT_EQ(code_at(by_field, 0, 19, y + 20), own);
            EXPECT_EQ(code_at(by_field, 1, 0, y), shift == 0 ? own : 120);
            EXPECT_EQ(code_at(by_frame, 0, 19, y), 120);
        }
    }
}

TEST(Dct, RingingStopsShortOfTheReservedCodes) {
    const Chain edge = drawn({.width = 8, .height = 8},
                             [](std::int64_t, int, int x, int) { return x < 4 ? 4 : 1019; });
    const Frame frame = edge.then("dct:keep=3").frame(0);
    EXPECT_EQ(code_at(frame, 0, 0, 0), 4);
    EXPECT_EQ(code_at(frame, 0, 7, 0), 1019);
    EXPECT_GT(code_at(frame, 0, 3, 0), 200);
}

/// The last figure on the row of `--numbers` that has that name.
double published(const std::string& table, const std::string& name) {
    const std::size_t row = table.find(name);
    return std::stod(table.substr(table.rfind(',', table.find('\n', row)) + 1));
}

/// A block for each coefficient, which libavcodec leaves alone only if it lies on MPEG-2's steps.
TEST(Dct, EveryWeightIsLibavcodecs) {
    const Chain patterns = drawn({.width = 64, .height = 64, .depth = 8, .chroma_shift_y = 1},
                                 [](std::int64_t, int, int x, int y) {
                                     const double pattern =
                                         basis((y / 8 * 8) + (x / 8), (y % 8 * 8) + (x % 8));
                                     return static_cast<int>(std::lround(128 + (410 * pattern)));
                                 });
    const Frame ours = patterns.then("dct:scale=32").frame(0);
    const Scratch scratch;
    write_file(scratch / "ours.y4m", "YUV4MPEG2 W64 H64 F25:1 Ip\nFRAME\n" + samples_of(ours));
    ffmpeg(
        {"-i", scratch / "ours.y4m", "-c:v", "mpeg2video", "-q:v", "16", scratch / "theirs.mkv"});
    const Frame theirs = Chain::open(scratch / "theirs.mkv").frame(0);
    for (int index = 1; index < 64; ++index) {
        const auto found = [index](const Frame& frame) {
            return by_formula(block_at(frame, 0, index % 8 * 8, index / 8 * 8), false)[index];
        };
        // A weight that is wrong by 1 would move it by twice the level, which is at least 2.
        EXPECT_NEAR(found(ours), found(theirs), 2) << index;
    }
}

/// Pictures that lie on the quantiser's steps get the same levels from any encoder, so their size
/// tells the scan and the codes. The steps are whole numbers here, as MPEG-2 makes them.
TEST(Dct, LibavcodecKeepsItsPicturesAndSpendsTheEstimatedBits) {
    const Scratch scratch;
    const std::string source = scratch / "source.y4m";
    ffmpeg({"-f", "lavfi", "-i",
            "color=gray:s=704x32,format=yuv420p,noise=alls=60,scale=704:128,setsar=1", "-frames:v",
            "1", source});
    for (const std::string scan : {"zigzag", "alternate"}) {
        const std::string ours = scratch / (scan + ".y4m");
        const std::string numbers = scratch / (scan + ".csv");
        const std::string theirs = scratch / (scan + ".m2v");
        ASSERT_EQ(backporch({"render", source, "-f", "dct:scale=16,scan=" + scan, "-o", ours,
                             "--numbers", numbers})
                      .status,
                  0);
        ffmpeg({"-i", ours, "-c:v", "mpeg2video", "-q:v", "8", "-alternate_scan",
                scan == "zigzag" ? "0" : "1", theirs});
        const std::string before = samples_of(Chain::open(ours).frame(0));
        const std::string after = ffmpeg({"-i", theirs, "-frames:v", "1", "-f", "rawvideo", "-"});
        ASSERT_EQ(before.size(), after.size());
        double squares = 0;
        for (std::size_t index = 0; index < before.size(); ++index) {
            squares += std::pow(static_cast<std::int8_t>(before[index] - after[index]), 2);
        }
        EXPECT_LT(squares / static_cast<double>(before.size()), 0.1);

        // Each macroblock has an address and a type; each slice and the picture have headers.
        const double overhead = (44 * 8 * 2) + (8 * 42) + (47 * 8);
        const double bits = (8 * static_cast<double>(read_file(theirs).size())) - overhead;
        const std::string table = read_file(numbers);
        EXPECT_NEAR(1000 * published(table, "Estimated size") / bits, 1, 0.005) << scan;
        EXPECT_NEAR(published(table, "Estimated rate"), 25 * bits / 1e6, 0.05);
    }
}

TEST(Dct, PublishesTheShareOfCoefficientsLeft) {
    const Scratch scratch;
    ASSERT_EQ(backporch({"render", "--from", "pattern:type=black,standard=576i25,frames=1", "-f",
                         "dct", "--to", "null", "--numbers", scratch / "n.csv"})
                  .status,
              0);
    EXPECT_NEAR(published(read_file(scratch / "n.csv"), "Coefficients left"), 100.0 / 64, 1e-4);
}

TEST(DctScopes, TheBasisShowsEachPatternAndDimsThoseDropped) {
    const Frame sheet = even_spectrum(20).scope("dct-basis:keep=4,scan=alternate").frame(0);
    for (int pattern = 0; pattern < 64; ++pattern) {
        const auto shown = [&](int place) {
            return code_at(sheet, 1, 82 + (124 * (pattern % 8)) + (13 * (place % 8)),
                           152 + (132 * (pattern / 8)) + (13 * (place / 8)));
        };
        int brightest = 0;
        const bool is_kept = pattern % 8 == 0 && pattern < 32;
        for (int place = 0; place < 64; ++place) {
            brightest = std::max(brightest, shown(place));
            ASSERT_EQ(shown(place) > (is_kept ? 130 : 32), basis(pattern, place) > 0) << pattern;
        }
        EXPECT_EQ(brightest > 100, is_kept) << pattern;
    }
}

TEST(DctScopes, TheBlockIsTheOneAtThePinAndIsDecodedAsByTheStep) {
    const Chain source =
        drawn({.width = 32, .height = 32, .depth = 8, .range = Range::full},
              [](std::int64_t, int plane, int x, int y) { return noise_at(plane, x, y, 256); });
    const std::string coding = "keep=20,scale=30,blocks=field";
    const Frame sheet = source.scope("dct-block:line=28,sample=13," + coding).frame(0);
    const auto patch_at = [&](int left) {
        Block block;
        for (int index = 0; index < 64; ++index) {
            block[index] = static_cast<float>(
                code_at(sheet, 1, left + (28 * (index % 8)), 780 + (28 * (index / 8))));
        }
        return block;
    };
    EXPECT_EQ(patch_at(28), block_at(source.frame(0), 0, 8, 17, 2));
    EXPECT_EQ(patch_at(316), block_at(source.then("dct:" + coding).frame(0), 0, 8, 17, 2));
    EXPECT_THAT(failure_of([&] { return source.scope("dct-block:line=33"); }),
                HasSubstr("line 33 is not in the picture"));
    EXPECT_THAT(failure_of([&] { return source.scope("dct-block:sample=32"); }),
                HasSubstr("sample 32 is not in the picture"));
}

TEST(DctScopes, ADiagramLosesNoSideData) {
    const Chain scope =
        Chain::generate("bars:standard=576i25").then("afd:code=8").scope("dct-basis");
    EXPECT_TRUE(scope.frame(0));
    EXPECT_THAT(scope.notices(), Not(HasSubstr("dropped")));
}

} // namespace
} // namespace bp::test
