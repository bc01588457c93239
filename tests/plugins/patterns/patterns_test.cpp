#include "support/chain.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/sound.hpp"

namespace bp::test {
namespace {

std::array<int, 3> codes_at(const Frame& frame, int x, int y) {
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
                EXPECT_NEAR(codes_at(frame, x, 100).at(plane) / 4.0, code, 1)
                    << ours << ", bar " << column;
            }
        }
    }
}

TEST(Bars, HaveThePublishedTenBitCodes) {
    const Frame frame = Chain::generate("bars").frame(0);
    EXPECT_THAT(codes_at(frame, 120, 0), ElementsAre(940, 512, 512));
    EXPECT_THAT(codes_at(frame, 840, 0), ElementsAre(534, 253, 207));
    EXPECT_THAT(codes_at(frame, 1560, 0), ElementsAre(111, 848, 481));
}

TEST(Bars, CarryLineUpTone) {
    const Frame sound = Chain::generate("bars").sound({4800, 9600});
    EXPECT_NEAR(20 * std::log10(amplitude_at(sound.channel(1), 1000, 48'000)), -18, 0.1);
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
