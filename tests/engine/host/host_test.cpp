#include "host/registry.hpp"
#include "host/settings.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

#include <backporch/timecode.hpp>
#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

TEST(Spec, SplitsOnlyAtTheFirstColon) {
    const Spec spec =
        Spec::parse(R"( Convert : Aspect=4:3, start = 10:00:00:00,file="a,""b"".mov")");
    EXPECT_EQ(spec.id, "convert");
    EXPECT_EQ(spec.get("aspect"), "4:3");
    EXPECT_EQ(spec.get("start"), "10:00:00:00");
    EXPECT_EQ(spec.get("file"), R"(a,"b".mov)");
}

TEST(Spec, RefusesWhatIsAmbiguous) {
    for (const char* text : {"", ":a=1", "x:a", "x:a=1,a=2", "x:a=\"1", "x:=1"}) {
        EXPECT_ANY_THROW(Spec::parse(text)) << text;
    }
}

RC_GTEST_PROP(Spec, KeepsAnyValueAsText, ()) {
    const auto letters = rc::gen::elementOf(std::string(" ,\":=ab\xd0\xaf@~\t"));
    Spec spec{"id", {}};
    spec.set("one", *rc::gen::nonEmpty(rc::gen::container<std::string>(letters)));
    spec.set("two", *rc::gen::nonEmpty(rc::gen::container<std::string>(letters)));
    RC_ASSERT(Spec::parse(spec.to_string()) == spec);
}

TEST(Curve, HoldsOrEasesFromAKey) {
    const Curve curve = Curve::parse("0@0:hold~1@10 : EASE~3@20");
    EXPECT_EQ(curve.at(9.5), 0);
    EXPECT_EQ(curve.at(10), 1);
    EXPECT_DOUBLE_EQ(curve.at(12.5), 1 + (2 * 0.15625));
    EXPECT_EQ(curve.to_string(), "0@0:hold~1@10:ease~3@20");
    EXPECT_ANY_THROW(Curve::parse("0@0:jump"));
}

TEST(Curve, IsLinearBetweenKeysAndLevelOutside) {
    const Curve curve = Curve::parse("-1@10~1@20");
    EXPECT_EQ(curve.at(0), -1);
    EXPECT_DOUBLE_EQ(curve.at(12.5), -0.5);
    EXPECT_EQ(curve.at(99), 1);
    for (const char* text : {"1@", "1@2~", "1@2~3@2", "nan", "1@2.5", "1~2"}) {
        EXPECT_ANY_THROW(Curve::parse(text)) << text;
    }
}

RC_GTEST_PROP(Timecode, LabelsReadBackAndFollowOneAnother, ()) {
    const int base = *rc::gen::element(24, 25, 30, 50, 60);
    const Timecode code(*rc::gen::resize(100, rc::gen::inRange(0, 6'000'000)), base,
                        *rc::gen::arbitrary<bool>());
    RC_ASSERT(Timecode::parse(code.to_string(), base) == code);
    RC_ASSERT((code + 1).since(code) == 1);
}

TEST(Timecode, DropsLabelsExceptEveryTenthMinute) {
    EXPECT_EQ((*Timecode::parse("00:00:59;29", 30) + 1).to_string(), "00:01:00;02");
    EXPECT_EQ((*Timecode::parse("00:09:59;29", 30) + 1).to_string(), "00:10:00;00");
    EXPECT_EQ(Timecode::parse("01:00:00;00", 30)->count(), 107'892);
    EXPECT_FALSE(Timecode::parse("00:01:00;01", 30));
}

TEST(Settings, SayWhatWouldBeRight) {
    const host::Registry registry({build_folder() / "bin/plugins", {}});
    const auto failure = [&](const char* text) {
        const Spec spec = Spec::parse(text);
        return failure_of([&] { checked_settings(*registry.get(BP_KIND_STEP, spec.id), spec); });
    };
    EXPECT_THAT(failure("covnert"), HasSubstr("did you mean 'convert'?"));
    EXPECT_THAT(failure("waveform"), HasSubstr("is a scope, not a step"));
    EXPECT_THAT(failure("convert:aspcet=4:3"), HasSubstr("did you mean 'aspect'?"));
    EXPECT_THAT(failure("convert:fit=leterbox"), HasSubstr("did you mean 'letterbox'?"));
    EXPECT_THAT(failure("convert:x=0@0~2@9"), HasSubstr("-1 to 1"));
}

TEST(FileIdentity, OfASequenceChangesWhenAnImageIsWrittenOver) {
    const Scratch scratch;
    write_file(scratch / "shot.1.png", "old");
    const std::string before = host::file_identity(scratch / "shot.%d.png");
    EXPECT_EQ(host::file_identity(scratch / "shot.%d.png"), before);
    write_file(scratch / "shot.1.png", "newer");
    EXPECT_NE(host::file_identity(scratch / "shot.%d.png"), before);
}

} // namespace
} // namespace bp::test
