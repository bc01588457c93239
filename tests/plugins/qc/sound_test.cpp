// Loudness and true peak, against EBU Tech 3341 and 3342 and against FFmpeg.
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <fmt/format.h>

namespace bp::test {
namespace {

std::string sound_of(const Scratch& scratch, const std::string& graph) {
    ffmpeg({"-y", "-f", "lavfi", "-i", graph, "-c:a", "pcm_s24le", scratch / "sound.wav"});
    return scratch / "sound.wav";
}

/// 1 kHz in both channels. The level may depend on the time.
std::string tone(const std::string& dbfs, int seconds) {
    return fmt::format("aevalsrc='pow(10,({})/20)*sin(2*PI*1000*t)':c=stereo:s=48000:d={}", dbfs,
                       seconds);
}

TEST(Loudness, ReadsTheTonesOfTheStandard) {
    const Scratch scratch;
    const Findings steady({"qc", sound_of(scratch, tone("-23", 5))});
    for (const char* key :
         {"loudness_lufs", "max_momentary_lufs", "max_short_term_lufs", "true_peak_dbtp"}) {
        EXPECT_NEAR(steady.number(key), -23, 0.04) << key;
    }
    EXPECT_EQ(steady.text("verdict"), "pass");
    EXPECT_EQ(steady.outcome.status, 0);
    const Findings gated(
        {"measure", sound_of(scratch, tone("-36+13*between(t,10,70)", 80)), "-m", "loudness"});
    EXPECT_NEAR(gated.number("loudness_lufs"), -23, 0.1);
    EXPECT_NEAR(
        Findings({"measure", sound_of(scratch, tone("-20-10*gt(t,20)", 40)), "-m", "loudness"})
            .number("loudness_range_lu"),
        10, 1);
}

TEST(Loudness, FailsTheVerdictWithoutAnEvent) {
    const Scratch scratch;
    const std::string path = sound_of(scratch, tone("-24", 2));
    const Findings found({"qc", path});
    EXPECT_EQ(found.text("verdict"), "fail");
    EXPECT_THAT(found.events(), IsEmpty());
    EXPECT_EQ(found.outcome.status, 1);
    EXPECT_EQ(Findings({"qc", path, "--profile", "atsc-a85"}).text("verdict"), "pass");
}

TEST(Qc, FailsSamplesThatAreNoNumbersAndWarnsOfSoundAfterThePictures) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "aevalsrc='if(eq(n,5000),sqrt(-1),0.1*sin(n))':s=48000:d=1",
            "-c:a", "pcm_f32le", scratch / "a.wav"});
    EXPECT_THAT(Findings({"qc", scratch / "a.wav"}).events(), ElementsAre("audio-error 2-2"));
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=d=0.2", "-f", "lavfi", "-i", "sine=d=1", "-c:v", "ffv1",
            "-c:a", "pcm_s16le", scratch / "a.mov"});
    EXPECT_THAT(Findings({"qc", scratch / "a.mov"}).outcome.err,
                HasSubstr("0.80 s after the last picture"));
}

TEST(TruePeak, FindsThePeakBetweenTheSamples) {
    const Scratch scratch;
    const std::string path = sound_of(
        scratch, "aevalsrc='0.5*min(1,min(t,1-t)*10)*sin(PI*(n/2+0.25))':c=stereo:s=48000:d=1");
    const Findings found({"measure", path, "-m", "levels"});
    EXPECT_NEAR(found.number("ch1_peak_dbfs"), -9.03, 0.01);
    EXPECT_NEAR(found.number("ch1_true_peak_dbtp"), -6.02, 0.1);
    EXPECT_NEAR(found.number("ch1_2_correlation"), 1, 1e-6);
}

TEST(Loudness, AgreesWithFfmpeg) {
    const Scratch scratch;
    for (const char* graph :
         {"anoisesrc=c=pink:a=0.4:r=48000:d=12:s=1,tremolo=f=0.2:d=0.9,pan=stereo|c0=c0|c1=0.5*c0",
          "anoisesrc=c=white:a=0.3:r=44100:d=6:s=2,lowpass=15000,lowpass=15000",
          "anoisesrc=c=brown:a=0.5:r=48000:d=6:s=3,pan=5.1|c0=0.3*c0|c1=0.2*c0|c2=0.5*c0|c3=c0|c4="
          "0.4*c0|c5=0.1*c0"}) {
        const std::string path = sound_of(scratch, graph);
        const std::string metadata =
            ffmpeg({"-i", path, "-af", "ebur128=peak=true:metadata=1,ametadata=print:file=-", "-f",
                    "null", "/dev/null"});
        const auto last = [&](const std::string& key) {
            return std::stod(metadata.substr(metadata.rfind(key) + key.size()));
        };
        double peak = 0;
        for (int channel = 0;
             metadata.find(fmt::format("true_peaks_ch{}=", channel)) != std::string::npos;
             ++channel) {
            peak = std::max(peak, last(fmt::format("true_peaks_ch{}=", channel)));
        }
        const Findings found({"measure", path, "-m", "loudness"});
        EXPECT_NEAR(found.number("loudness_lufs"), last("r128.I="), 0.1) << graph;
        EXPECT_NEAR(found.number("true_peak_dbtp"), 20 * std::log10(peak), 0.2) << graph;
    }
}

TEST(Loudness, TakesTheFirstPairOfUnlabelledChannelsOrThoseChosen) {
    const Scratch scratch;
    const std::string stereo = sound_of(scratch, tone("-23", 2));
    ffmpeg({"-i", stereo, "-filter_complex",
            "pan=mono|c0=c0,asplit=4[a][b][c][d];[c]volume=0.1[e];[d]volume=0.1[f]", "-map", "[a]",
            "-map", "[b]", "-map", "[e]", "-map", "[f]", "-c:a", "pcm_s24le",
            scratch / "tracks.mov"});
    const Findings first({"measure", scratch / "tracks.mov", "-m", "loudness"});
    EXPECT_NEAR(first.number("loudness_lufs"), -23, 0.05);
    EXPECT_THAT(first.text("loudness_channels"), AllOf(HasSubstr("1+2"), HasSubstr("assumed")));
    const Findings second({"qc", scratch / "tracks.mov", "--channels", "3+4"});
    EXPECT_NEAR(second.number("loudness_lufs"), -43, 0.05);
    EXPECT_THAT(second.text("loudness_channels"), HasSubstr("3+4"));
    EXPECT_EQ(backporch({"measure", stereo, "-m", "loudness:channels=3+4"}).status, 2);
}

} // namespace
} // namespace bp::test
