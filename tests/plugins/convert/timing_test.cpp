// What `convert` does to time: the order of fields, rates, timecode and the length of sound.
#include "drawings.hpp"

namespace bp::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Stream small(const std::string& standard, std::int64_t frames) {
    return resized(stream_of(standard, frames), 64, 36);
}

std::vector<double> shown(const Stream& stream, const std::string& step) {
    return pictures_shown(counting(stream).then(step));
}

TEST(Order, EveryFieldIsShownOnceInOrderOfTime) {
    const auto bottom_first = [](PictureFormat& format) { format.scan = Scan::bottom_first; };
    const auto in_order = ElementsAre(0, 1, 2, 3);
    EXPECT_THAT(shown(small("1080i25", 2), "convert:to=576i25"), in_order);
    EXPECT_THAT(shown(small("1080i29.97", 2), "convert:to=486i29.97"), in_order);
    EXPECT_THAT(shown(changed(small("1080i25", 2), bottom_first), "convert:to=625"), in_order);
    EXPECT_THAT(shown(small("720p50", 4), "convert:to=576i25"), in_order);
    EXPECT_THAT(shown(small("1080p59.94", 4), "convert:to=525"), in_order);
    EXPECT_THAT(shown(small("1080i25", 2), "convert:to=720p50"), in_order);
}

TEST(Order, TheTargetHasItsStandardsScanAndRate) {
    const Stream stream = flat(small("1080i29.97", 30)).then("convert").stream();
    EXPECT_EQ(stream.picture().scan, Scan::bottom_first);
    EXPECT_EQ(stream.rate, Rational(30000, 1001));
    EXPECT_EQ(stream.frames, 30);
}

TEST(Order, AProgressiveFrameMayMakeBothFields) {
    EXPECT_THAT(shown(small("1080p25", 2), "convert:to=576i25"), ElementsAre(0, 0, 1, 1));
    EXPECT_THAT(shown(small("1080p29.97", 2), "convert"), ElementsAre(0, 0, 1, 1));
    EXPECT_THAT(shown(small("1080p25", 2), "convert:to=720p50"), ElementsAre(0, 0, 1, 1));
}

TEST(Order, AnOddFrameIsKeptWithSilenceUnderItsRepeat) {
    Stream stream = small("720p50", 3);
    stream.sound = SoundFormat{.samples = 3 * 960, .channels = 4};
    const Chain chain = counting(stream).then("convert");
    EXPECT_THAT(pictures_shown(chain), ElementsAre(0, 1, 2, 2));
    EXPECT_THAT(chain.notices(), HasSubstr("odd"));
    EXPECT_EQ(chain.stream().sound, (SoundFormat{.samples = 2 * 1920, .channels = 4}));
    EXPECT_EQ(chain.sound({1920, 3840}).channel(3).back(), 0);
    EXPECT_THAT(shown(small("720p50", 1), "convert"), ElementsAre(0, 0));
    EXPECT_THAT(flat(small("720p50", 4)).then("convert").notices(), Not(HasSubstr("odd")));
}

TEST(Order, SoundPassesUntouched) {
    const Chain source = Chain::generate("bars:standard=720p59.94,frames=5");
    const Chain chain = source.then("convert");
    EXPECT_EQ(chain.stream().sound.value().channels, source.stream().sound.value().channels);
    EXPECT_TRUE(samples_of(chain.sound({0, 4004})) == samples_of(source.sound({0, 4004})));
}

TEST(Order, DamageInEitherFieldMarksTheFrame) {
    struct Damager : Node {
        explicit Damager(bp::Setup& /*setup*/) {}
        [[nodiscard]] Frame render(const Call& call) const override {
            NewFrame frame = NewFrame::derived_from(call.input());
            if (call.frame_number() == 3) {
                frame.mark_damaged("a scratch");
            }
            return frame;
        }
    };
    const Chain chain =
        flat(small("720p50", 6)).then(define<Damager>({.id = "damager"})).then("convert");
    EXPECT_FALSE(chain.frame(0).damage());
    EXPECT_EQ(chain.frame(1).damage(), "a scratch");
    EXPECT_FALSE(chain.frame(2).damage());
}

TEST(Rate, OtherChangesAreRefusedWithWhatWouldDo) {
    EXPECT_THAT(refusal_of(flat(small("1080i25", 2)), "convert:to=486i29.97"),
                AllOf(HasSubstr("has 50 pictures a second and 486i29.97 has 59.94"),
                      HasSubstr("can go to 576i25, 720p50, 1080i25, 1080p50")));
    for (const auto& [source, step] : {std::pair{"1080i30", "convert:to=525"},
                                       {"1080p24", "convert"},
                                       {"1080i25", "convert:to=1080p25"},
                                       {"1080p50", "convert:to=1080p25"}}) {
        EXPECT_THAT(refusal_of(flat(small(source, 2)), step), HasSubstr("cannot be changed"));
    }
}

Stream timed(Stream stream, const std::vector<std::int64_t>& milliseconds) {
    stream.frames = std::ssize(milliseconds) - 1;
    stream.frame_times = milliseconds;
    stream.tick = {1, 1000};
    return stream;
}

TEST(Rate, VariableRateFramesAreShownAtTheirOwnTimes) {
    Stream stream = timed(small("1080p25", 0), {0, 40, 60, 80, 90, 100, 180, 200});
    stream.timecode = Timecode::parse("10:00:00:00", 25);
    const Chain chain = counting(stream).then("convert");
    EXPECT_FALSE(chain.stream().variable_rate());
    EXPECT_THAT(pictures_shown(chain), ElementsAre(0, 0, 1, 2, 3, 5, 5, 5, 5, 6));
    EXPECT_EQ(chain.frame(4).side<Timecode>().value().to_string(), "10:00:00:04");
    EXPECT_THAT(chain.notices(), HasSubstr("repeating and dropping"));
    EXPECT_THAT(shown(stream, "convert:to=1080p25"), ElementsAre(0, 1, 3, 5, 5));
}

TEST(Rate, TimesRoundedToMillisecondsDoNotJudder) {
    const Stream stream = timed(small("1080p29.97", 0), {0, 33, 67, 100, 134});
    EXPECT_THAT(shown(stream, "convert"), ElementsAre(0, 0, 1, 1, 2, 2, 3, 3));
}

TEST(Rate, AHeldInterlacedFrameNeverGoesBackInTime) {
    EXPECT_THAT(shown(timed(small("1080i25", 0), {0, 40, 120, 160}), "convert"),
                ElementsAre(0, 1, 2, 2, 3, 3, 4, 5));
}

/// The stream's label and then those of the first three frames. The source's jump by `gap` at 4.
std::vector<std::string> labels(const std::string& standard, const char* start,
                                const std::string& step, int gap = 0) {
    Stream stream = small(standard, 6);
    const Timecode first = Timecode::parse(start, Timecode::base_for(stream.rate)).value();
    stream.timecode = first;
    const auto tag =
        tagging([=](std::int64_t frame) { return first + frame + (frame < 4 ? 0 : gap); });
    const Chain chain = flat(stream).then(tag).then(step);
    std::vector<std::string> result{chain.stream().timecode.value().to_string()};
    for (int frame = 0; frame < 3; ++frame) {
        result.push_back(chain.frame(frame).side<Timecode>().value().to_string());
    }
    EXPECT_THAT(chain.notices(), Not(HasSubstr("dropped")));
    return result;
}

TEST(Timecode, CountsTheNewFrames) {
    EXPECT_THAT(labels("1080i25", "10:00:00:24", "convert"),
                ElementsAre("10:00:00:24", "10:00:00:24", "10:00:01:00", "10:00:01:01"));
    EXPECT_THAT(labels("720p50", "10:00:00:48", "convert"),
                ElementsAre("10:00:00:24", "10:00:00:24", "10:00:01:00", "10:00:01:01"));
    EXPECT_THAT(labels("720p50", "23:59:59:49", "convert"),
                ElementsAre("23:59:59:24", "23:59:59:24", "00:00:00:00", "00:00:00:01"));
    EXPECT_THAT(labels("720p59.94", "00:00:59;58", "convert"),
                ElementsAre("00:00:59;29", "00:00:59;29", "00:01:00;02", "00:01:00;03"));
    EXPECT_THAT(labels("1080i29.97", "00:00:59;29", "convert:to=720p59.94"),
                ElementsAre("00:00:59;58", "00:00:59;58", "00:00:59;59", "00:01:00;04"));
}

TEST(Timecode, KeepsABreak) {
    EXPECT_THAT(labels("720p50", "10:00:00:00", "convert", 500),
                ElementsAre("10:00:00:00", "10:00:00:00", "10:00:00:01", "10:00:10:02"));
}

} // namespace
} // namespace bp::test
