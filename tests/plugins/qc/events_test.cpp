// QC's events, on clips that FFmpeg made with known faults.
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <fmt/format.h>

namespace bp::test {
namespace {

/// A second of moving, legal 4:4:4 pictures, through more filters.
std::string filtered(const Scratch& scratch, const std::string& filters,
                     const Arguments& options = {}) {
    std::string path = scratch / "clip.mov";
    Arguments arguments{
        "-y",
        "-f",
        "lavfi",
        "-i",
        "testsrc2=s=320x240:r=25:d=1,format=yuv444p,lutyuv=y=60+val/2:u=96+val/4:v=96+val/4," +
            filters,
        "-c:v",
        "ffv1"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    arguments.push_back(path);
    ffmpeg(arguments);
    return path;
}

/// Sets the luma of a box in frames 10 and 11.
std::string with_box(const Scratch& scratch, int code, int width, int height) {
    return filtered(scratch,
                    fmt::format("lutyuv=u=128:v=128,geq=lum='if(between(N,10,11)*between(X,100,{})*"
                                "between(Y,100,{}),{},p(X,Y))':cb=128:cr=128:i=n",
                                99 + width, 99 + height, code));
}

TEST(Qc, FindsExactlyTheFaultsOfTheTestClip) {
    BP_NEED_SHARED();
    const Findings found({"qc", clip("qc-faults.mov")});
    EXPECT_THAT(found.events(),
                ElementsAre("black 5-9", "silence 10-14", "freeze 15-24", "audio-clip 25-29",
                            "luma-level 30-32", "luma-level 35-37",
                            testing::AnyOf("gamut 40-42", "audio-phase 40-49"),
                            testing::AnyOf("gamut 40-42", "audio-phase 40-49")));
    EXPECT_THAT(found.events("gamut"), ElementsAre("gamut 40-42"));
    EXPECT_EQ(found.text("verdict"), "fail");
    EXPECT_EQ(found.outcome.status, 1);
    EXPECT_THAT(Findings({"qc", clip("qc-faults.mov"), "--frames", "28:34"}).events("luma"),
                ElementsAre("luma-level 30-32"));
}

TEST(Qc, FindsNothingFalseInTheMasters) {
    BP_NEED_SHARED();
    for (const char* name : {"master-1080i25.mov", "master-576i.mov"}) {
        const Findings found({"qc", clip(name)});
        for (const char* check : {"black", "freeze", "field-order", "decode-error"}) {
            EXPECT_EQ(found.outcome_of(check), "passed") << name << ' ' << check;
        }
    }
}

TEST(Qc, HoldsTheFieldOrderFlagAgainstTheMotion) {
    BP_NEED_SHARED();
    const Scratch scratch;
    for (const char* name : {"master-1080i25.mov", "master-576i.mov"}) {
        ffmpeg({"-y", "-i", clip(name), "-vf", "setfield=bff", "-field_order", "bb", "-c:v", "ffv1",
                "-an", scratch / "swapped.mov"});
        EXPECT_THAT(Findings({"qc", scratch / "swapped.mov"}).events("field-order"),
                    ElementsAre("field-order 0-24"))
            << name;
    }
    EXPECT_THAT(Findings({"qc", clip("master-576i.mov"), "--from", "ffmpeg:scan=progressive"})
                    .events("field-order"),
                ElementsAre("field-order 0-24"));
}

TEST(Qc, TakesProgressiveMotionOnEvenRowsForWhatItIs) {
    const Scratch scratch;
    for (const char* scene : {"testsrc2=s=720x576:r=50:d=0.6", "testsrc2=s=320x240:r=50:d=0.6",
                              "color=gray:s=720x576:r=50:d=0.6[a];color=white:s=60x60:r=50[b];[a]["
                              "b]overlay=8*n:100+2*n:shortest=1"}) {
        for (const auto& [filter, order, events] :
             {std::tuple("null", "progressive", 0),
              {"setfield=tff", "tt", 0},
              {"interlace=lowpass=0", "tt", 0},
              {"interlace=lowpass=0,setfield=bff", "bb", 1},
              {"interlace=lowpass=0,setfield=prog", "progressive", 1}}) {
            ffmpeg({"-y", "-f", "lavfi", "-i", fmt::format("{},format=yuv422p,{}", scene, filter),
                    "-field_order", order, "-c:v", "ffv1", scratch / "a.mkv"});
            EXPECT_EQ(Findings({"qc", scratch / "a.mkv"}).events("field-order").size(), events)
                << scene << filter;
        }
    }
}

TEST(Qc, SaysWhenTheFieldOrderCannotBeSeen) {
    EXPECT_EQ(Findings({"qc", "--from", "bars:standard=576i25,frames=6"}).outcome_of("field-order"),
              "not run");
}

TEST(Qc, ReportsDamageAndChangesOfFormat) {
    BP_NEED_SHARED();
    EXPECT_THAT(Findings({"qc", clip("bad-zeroed.dv")}).events("decode"),
                ElementsAre("decode-error 10-11"));
    const Scratch scratch;
    std::string joined;
    for (const char* size : {"320x240", "160x120"}) {
        joined += ffmpeg({"-f", "lavfi", "-i", fmt::format("testsrc2=s={}:r=25:d=0.4", size),
                          "-c:v", "libx264", "-f", "h264", "-"});
    }
    write_file(scratch / "joined.h264", joined);
    EXPECT_THAT(Findings({"qc", scratch / "joined.h264"}).events("format"),
                ElementsAre("format-change 10-19"));
}

TEST(Qc, FindsABreakInTheTimecode) {
    const Scratch scratch;
    std::string joined;
    for (const char* start : {"10:00:00:00", "10:00:00:10", "11:00:00:00"}) {
        joined += ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=720x576:r=25:d=0.4", "-pix_fmt",
                          "yuv420p", "-timecode", start, "-f", "dv", "-"});
    }
    write_file(scratch / "joined.dv", joined);
    EXPECT_THAT(Findings({"qc", scratch / "joined.dv"}).events("timecode"),
                ElementsAre("timecode-break 20-20"));
}

TEST(Qc, FindsBlackAndFreezesFromFiveFramesOn) {
    const Scratch scratch;
    EXPECT_THAT(
        Findings(
            {"qc",
             filtered(scratch, "drawbox=c=black:t=fill:enable='between(n,2,5)+between(n,20,24)'")})
            .events(),
        ElementsAre("black 20-24"));
    EXPECT_THAT(
        Findings({"qc", filtered(scratch, "loop=3:1:3,loop=4:1:15,setpts=N/25/TB")}).events(),
        ElementsAre("freeze 14-18"));
}

TEST(Qc, DataAboveThePictureHidesNeitherBlackNorAFreeze) {
    const auto events_of = [](const std::string& type) {
        return Findings({"qc", "--from", "pattern:standard=576i25,frames=6,type=" + type, "-f",
                         "wss", "-f", "vitc", "-f", "vbi-rows"})
            .events();
    };
    EXPECT_THAT(events_of("black"), ElementsAre("black 0-5"));
    EXPECT_THAT(events_of("ramp"), ElementsAre("freeze 0-5"));
}

TEST(Qc, FindsOneFreezeAcrossTheKeyFramesOfALossyCodec) {
    const Scratch scratch;
    const char* scene =
        "testsrc2=s=720x576:r=25:d=3,eq=saturation=0.4:contrast=0.8,noise=alls=12:allf=t,split["
        "a][b];[a][b]freezeframes=24:59:24";
    ffmpeg({"-f", "lavfi", "-i", scene, "-c:v", "mpeg2video", "-q:v", "8", "-g", "12", "-bf", "2",
            scratch / "a.mpg"});
    const Findings found({"qc", scratch / "a.mpg"});
    ASSERT_EQ(found.events().size(), 1);
    EXPECT_EQ(found.json["events"][0]["type"], "freeze");
    // The codec takes a few frames to settle.
    EXPECT_NEAR(found.json["events"][0]["first"].get<double>(), 24, 4);
    EXPECT_NEAR(found.json["events"][0]["last"].get<double>(), 59, 3);
}

TEST(Qc, TakesARollOfSharpLinesForProgressive) {
    const Scratch scratch;
    const char* scene =
        "color=s=320x240:r=25:d=0.6,format=yuv420p,geq=lum='if(lt(mod(Y+2*N+2*floor(X/"
        "8),22),4),220,16)':cb=128:cr=128";
    ffmpeg({"-f", "lavfi", "-i", scene, "-c:v", "ffv1", scratch / "a.mkv"});
    EXPECT_THAT(Findings({"qc", scratch / "a.mkv"}).events("field-order"), IsEmpty());
}

TEST(Qc, AppliesTheLimitsTheAreaAndTheFilterOfR103) {
    const Scratch scratch;
    const auto events = [&](int code, int width, int height) {
        return Findings({"qc", with_box(scratch, code, width, height)}).events();
    };
    EXPECT_THAT(events(246, 100, 100), IsEmpty());
    EXPECT_THAT(events(247, 100, 100), ElementsAre("luma-level 10-11"));
    EXPECT_THAT(events(5, 100, 100), IsEmpty());
    EXPECT_THAT(events(4, 100, 100), ElementsAre("luma-level 10-11"));
    // The filter takes 6 columns and 2 rows off, and 768 samples are 1%.
    EXPECT_THAT(events(250, 38, 26), IsEmpty());
    EXPECT_THAT(events(250, 38, 27), ElementsAre("luma-level 10-11"));
    EXPECT_THAT(events(254, 200, 1), IsEmpty());
    EXPECT_THAT(events(255, 1, 1), ElementsAre("luma-level 10-11"));
}

TEST(Profile, ReadsAsPeopleTypeItAndNamesWhatIsWrong) {
    const Scratch scratch;
    const std::string path = with_box(scratch, 244, 100, 100);
    const auto with_profile = [&](const std::string& text) {
        write_file(scratch / "own.ini", text);
        return Arguments{"qc", path, "--profile", scratch / "own.ini"};
    };
    EXPECT_THAT(Findings({"qc", path, "--profile", "analogue"}).events(),
                ElementsAre("luma-level 10-11"));
    const Findings own(
        with_profile("\xEF\xBB\xBFTitle = \"Мой\" # mine\r\n\r\n LUMA\t=  −1 % to 103,5 %  # "
                     "ours\r\nBlack_Level=3%\r\nfreeze = OFF"));
    EXPECT_THAT(own.events(), ElementsAre("luma-level 10-11"));
    EXPECT_EQ(own.text("profile"), "Мой");
    EXPECT_EQ(own.outcome_of("freeze"), "not run");
    for (const auto& [text, complaint] :
         {std::pair("\nlumma = 20 to 984",
                    "line 2: there is no setting 'lumma'; did you mean 'luma'"),
          {"luma = 16 to 235", "10-bit"},
          {"black = 2 s", "not a number in frames"},
          {"area = 1\narea = 2", "set twice"}}) {
        const Outcome outcome = backporch(with_profile(text));
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.err, AllOf(HasSubstr("own.ini"), HasSubstr(complaint)));
    }
}

} // namespace
} // namespace bp::test
