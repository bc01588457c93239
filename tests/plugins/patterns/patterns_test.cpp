#include "support/chain.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/sound.hpp"

namespace bp::test {
namespace {

std::array<int, 3> triple_at(const Frame& frame, int x, int y) {
    return {code_at(frame, 0, x, y), code_at(frame, 1, x / 2, y), code_at(frame, 2, x / 2, y)};
}

TEST(Bars, AreFfmpegsAtTheCentreOfEachPatch) {
    for (const auto& [ours, theirs, width, height, columns] :
         {std::tuple("bars:standard=576i25", "pal75bars=size=720x576", 720, 576, 8),
          {"bars:standard=576i25,type=100/0/100/0", "pal100bars=size=720x576", 720, 576, 8},
          {"bars:type=rp219", "smptehdbars=size=1920x1080", 1920, 1080, 9}}) {
        const Frame frame = Chain::generate(ours).frame(0);
        const std::string bytes = ffmpeg({"-f", "lavfi", "-i", theirs, "-frames", "1", "-pix_fmt",
                                          "yuv444p", "-f", "rawvideo", "-"});
        for (int column = 0; column < columns; ++column) {
            const int x = width * ((2 * column) + 1) / (2 * columns);
            for (int plane = 0; plane < 3; ++plane) {
                const auto code =
                    static_cast<std::uint8_t>(bytes[(((plane * height) + 100) * width) + x]);
                EXPECT_NEAR(triple_at(frame, x, 100).at(plane) / 4.0, code, 1)
                    << ours << ", bar " << column;
            }
        }
    }
}

TEST(Bars, HaveThePublishedTenBitCodes) {
    const Frame frame = Chain::generate("bars").frame(0);
    EXPECT_THAT(triple_at(frame, 120, 0), ElementsAre(940, 512, 512));
    EXPECT_THAT(triple_at(frame, 840, 0), ElementsAre(534, 253, 207));
    EXPECT_THAT(triple_at(frame, 1560, 0), ElementsAre(111, 848, 481));
}

TEST(Bars, CarryLineUpTone) {
    const Frame sound = Chain::generate("bars").sound({4800, 9600});
    EXPECT_NEAR(20 * std::log10(amplitude_at(sound.channel(1), 1000, 48'000)), -18, 0.1);
}

TEST(CheckField, HasItsWordsAndInHdThePolarityWordOnAlternateFrames) {
    for (const auto& [standard, first_row, first_word] : {std::tuple("1080i25", 0, 0x190),
                                                          {"720p50", 0, 0x190},
                                                          {"1035i30", 1, 0x190},
                                                          {"576i25", 0, 0x198},
                                                          {"486i29.97", 1, 0x198}}) {
        const Chain chain =
            Chain::generate(std::string("pattern:type=check-field,standard=") + standard);
        const PictureFormat format = chain.stream().picture();
        for (int number = 0; number < 3; ++number) {
            const Frame frame = chain.frame(number);
            int wrong = 0;
            for (int y = 0; y < format.height; ++y) {
                const auto words = y < format.height / 2 ? std::array{0x198, 0x300, 0x300}
                                                         : std::array{0x110, 0x200, 0x200};
                for (int x = y == first_row ? 1 : 0; x < format.width; x += 7) {
                    wrong += static_cast<int>(triple_at(frame, x, y) != words);
                }
            }
            EXPECT_EQ(wrong, 0) << standard;
            EXPECT_EQ(code_at(frame, 0, 0, first_row), number == 1 ? 0x198 : first_word)
                << standard;
        }
    }
    EXPECT_THAT(triple_at(Chain::generate("pattern:type=check-field,bits=8").frame(0), 0, 0),
                ElementsAre(0x64, 0xC0, 0xC0));
}

TEST(Crosshatch, HasLevelLinesInBothFieldsOfAnOddHeight) {
    const Frame frame = Chain::generate("pattern:type=crosshatch,standard=1035i30").frame(0);
    std::array<int, 2> lit{};
    for (int y = 0; y < 1035; ++y) {
        lit.at(y % 2) += static_cast<int>(code_at(frame, 0, 975, y) == 940);
    }
    EXPECT_THAT(lit, ElementsAre(15, 15));
}

TEST(Demo, MovesHasSoundAndIsTheSameEachTime) {
    const Chain demo = Chain::generate("demo");
    EXPECT_EQ(demo.stream().picture().scan, Scan::top_first);
    EXPECT_FALSE(samples_of(demo.frame(40)) == samples_of(demo.frame(41)));
    EXPECT_TRUE(samples_of(demo.frame(41)) == samples_of(Chain::generate("demo").frame(41)));
    const Frame sound = demo.sound({0, demo.stream().sound->samples});
    EXPECT_THAT(std::ranges::max(sound.channel(0)), AllOf(testing::Gt(0.05), testing::Lt(0.5)));
}

} // namespace
} // namespace bp::test
