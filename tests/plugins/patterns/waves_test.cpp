// The frequencies and levels of the `pattern` source, measured from its samples.
#include "support/chain.hpp"
#include "support/matchers.hpp"

#include <cmath>

namespace bp::test {
namespace {

constexpr double grey = 502;

/// In cycles a sample, from the first and last crossings of mid grey among those samples.
double frequency_in(const std::function<int(int)>& code, int first, int end) {
    std::vector<double> crossings;
    for (int x = first; x + 1 < end; ++x) {
        if ((code(x) < grey) != (code(x + 1) < grey)) {
            crossings.push_back(x + ((grey - code(x)) / (code(x + 1) - code(x))));
        }
    }
    return static_cast<double>(crossings.size() - 1) / 2 / (crossings.back() - crossings.front());
}

std::function<int(int)> row_of(const Frame& frame, int y) {
    return [frame, y](int x) { return code_at(frame, 0, x, y); };
}

TEST(Pattern, HasTheMultiburstOfItsStandard) {
    using Packets = std::tuple<const char*, double, std::array<double, 6>>;
    for (const auto& [standard, rate, packets] :
         {Packets{"576i25", 13.5, {0.5, 1, 2, 4, 4.8, 5.8}},
          Packets{"486i29.97", 13.5, {0.5, 1, 2, 3, 3.58, 4.2}},
          Packets{"1080i25", 74.25, {5, 10, 15, 20, 25, 30}},
          Packets{"1080p50", 148.5, {10, 20, 30, 40, 50, 60}}}) {
        const Frame frame = Chain::generate(std::string("pattern:standard=") + standard).frame(0);
        const auto code = row_of(frame, 100);
        const int part = frame.raw_plane(0).shape.width / 7;
        // 80% and 20%.
        EXPECT_EQ(code(part / 4), 765);
        EXPECT_EQ(code(3 * part / 4), 239);
        for (int index = 0; index < 6; ++index) {
            const int start = frame.raw_plane(0).shape.width * (index + 1) / 7;
            EXPECT_NEAR(rate * frequency_in(code, start + (part / 6), start + (5 * part / 6)),
                        packets.at(index), packets.at(index) * 0.01)
                << standard;
        }
    }
}

TEST(Pattern, RampsFromBlackToWhiteWithoutColour) {
    const Frame frame = Chain::generate("pattern:type=ramp").frame(3);
    for (int x = 0; x < 1920; ++x) {
        ASSERT_NEAR(code_at(frame, 0, x, 1079), 64 + (876.0 * x / 1919), 0.501);
        ASSERT_EQ(code_at(frame, 1 + (x % 2), x / 2, x / 2), 512);
    }
}

TEST(Pattern, SweepsEvenlyToHalfTheSamplingRate) {
    const auto code = row_of(Chain::generate("pattern:type=sweep").frame(0), 7);
    for (const int x : {300, 960, 1500}) {
        EXPECT_NEAR(frequency_in(code, x - 60, x + 60), 0.5 * x / 1920, 0.003);
    }
}

TEST(Pattern, HasAZonePlateThatIsRoundOnTheScreen) {
    const Frame frame = Chain::generate("pattern:type=zone-plate,standard=576i25").frame(0);
    EXPECT_EQ(code_at(frame, 0, 360, 288), 765);
    EXPECT_NEAR(frequency_in(row_of(frame, 288), 510, 570), 0.25, 0.005);
    // At 4:3, 15 samples are as wide as 16 lines are high.
    for (int step = 1; step < 18; ++step) {
        EXPECT_EQ(code_at(frame, 0, 360 + (15 * step), 288),
                  code_at(frame, 0, 360, 288 - (16 * step)));
    }
}

} // namespace
} // namespace bp::test
