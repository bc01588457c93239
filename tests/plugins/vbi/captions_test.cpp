#include "peers.hpp"

#include <fmt/core.h>

#include <regex>

namespace bp::test {
namespace {

constexpr const char* subrip_text =
    "1\n00:00:01,502 --> 00:00:02,002\nHello, señor!\n♪♪ Über “x” ♪\n\n"
    "2\n00:00:02,903 --> 00:00:03,103\nA <i>second</i> one\n\n";

/// Roll-up: "AB", a new row, "CD", a new row, "EF", and an erase.
constexpr const char* rolling = "Scenarist_SCC V1.0\n\n00:00:00;02\t9425 9425 9470 9470 c1c2\n\n"
                                "00:00:00;10\t94ad 94ad 43c4\n\n00:00:00;15\t94ad 94ad 4546\n\n"
                                "00:00:00;20\t942c 942c\n\n";

class Captions : public testing::Test {
protected:
    std::string step_for(const std::string& name, const std::string& text,
                         const std::string& options = "") {
        write_file(scratch / name, text);
        return "captions:file=" + scratch / name + options;
    }

    std::string exported(int lines, int frames, const std::vector<std::string>& steps,
                         const std::string& name) {
        Arguments arguments = bars_arguments("render", lines, frames, steps);
        std::filesystem::remove(scratch / name);
        arguments.insert(arguments.end(), {"-o", scratch / name});
        const Outcome outcome = backporch(arguments);
        return outcome.status == 0 ? read_file(scratch / name) : outcome.err;
    }

    Scratch scratch;
};

TEST_F(Captions, AreNamedWhereARangeOrAStepLosesThem) {
    const std::string step = step_for("a.srt", subrip_text);
    exported(525, 4, {step}, "with.mov");
    exported(525, 4, {}, "without.mov");
    const auto said = [&](const std::string& name, const Arguments& more) {
        Arguments arguments{"render", scratch / name, "--force"};
        arguments.insert(arguments.end(), more.begin(), more.end());
        const Outcome outcome = backporch(arguments);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return outcome.err;
    };
    const std::vector<std::pair<Arguments, std::string>> cases{
        {{"-o", scratch / "a.mxf"}, "is cropped"},
        {{"-o", scratch / "a.ts"}, "is cropped"},
        {{"-f", "format:scan=tff", "--to", "null"}, "moves to other lines"},
        {{"-f", "deinterlace", "--to", "null"}, "is lost"}};
    for (const auto& [arguments, fate] : cases) {
        EXPECT_THAT(said("with.mov", arguments), HasSubstr("its rows (Captions) " + fate));
        EXPECT_THAT(said("without.mov", arguments), Not(HasSubstr("its rows")));
    }
    EXPECT_THAT(said("without.mov", {"-f", step, "--frames", "2:", "--to", "null"}),
                HasSubstr("first second of this range may be missing"));
    EXPECT_THAT(said("with.mov", {"--frames", "2:", "--to", "null"}), HasSubstr("may be missing"));
    EXPECT_THAT(said("without.mov", {"--frames", "2:", "--to", "null"}),
                Not(HasSubstr("may be missing")));
    EXPECT_THAT(said("without.mov", {"-f", step, "--frames", ":2", "--to", "null"}),
                Not(HasSubstr("may be missing")));
}

TEST_F(Captions, LibzvbiShowsThemOnTheirFramesInEveryChannel) {
    for (const int channel : {1, 2, 3, 4}) {
        ZvbiReceiver receiver(
            bars_with(525, 95,
                      {step_for("a.srt", subrip_text, fmt::format(",channel=cc{}", channel)),
                       "composite-encode"}));
        receiver.run_to(44);
        EXPECT_EQ(receiver.text(channel), "");
        receiver.run_to(59);
        EXPECT_THAT(receiver.text(channel), testing::StartsWith("Hello, señor!\n♪♪ ")) << channel;
        receiver.run_to(60);
        EXPECT_EQ(receiver.text(channel), "");
        receiver.run_to(87);
        EXPECT_EQ(receiver.text(channel), "A second one") << channel;
    }
}

TEST_F(Captions, FfmpegSlicesEveryPairAndDecodesOurFile) {
    const std::string step = step_for("a.srt", subrip_text);
    const Chain signal = bars_with(525, 95, {"composite-encode", step});
    std::string rows;
    for (int frame = 0; frame < 95; ++frame) {
        Capture capture = Capture::of(signal, frame);
        rows.append(capture.line(21).begin(), capture.line(21).end());
    }
    write_file(scratch / "rows.y", rows);
    const std::string said =
        ffmpeg({"-f", "rawvideo", "-pix_fmt", "gray", "-s", "720x1", "-i", scratch / "rows.y",
                "-vf", "readeia608=chp=1,metadata=print:file=-", "-f", "null", "-"});
    const auto matches = [](const std::string& text, const std::regex& pattern) {
        return std::vector<std::string>(
            std::sregex_token_iterator(text.begin(), text.end(), pattern, 1), {});
    };
    std::vector<std::string> theirs = matches(said, std::regex("cc=0x(....)"));
    EXPECT_EQ(theirs.size(), 95);
    std::erase(theirs, "8080");
    std::string scc = exported(525, 95, {step}, "a.scc");
    std::ranges::transform(scc, scc.begin(),
                           [](char letter) { return static_cast<char>(std::toupper(letter)); });
    EXPECT_EQ(theirs, matches(scc, std::regex(R"([\t ]([0-9A-F]{4}))")));
    EXPECT_THAT(ffmpeg({"-i", scratch / "a.scc", "-f", "srt", "-"}),
                AllOf(HasSubstr("Hello, señor!"), HasSubstr("♪♪ Über “x” ♪"), HasSubstr("second")));
}

TEST_F(Captions, ComeBackAsTheyWentIn) {
    EXPECT_EQ(exported(525, 95,
                       {step_for("a.srt", subrip_text), "composite-encode", "channel:snr-db=22"},
                       "back.srt"),
              subrip_text);
    EXPECT_EQ(exported(525, 25,
                       {step_for("a.scc", rolling), "composite-encode", "composite-decode"},
                       "back.scc"),
              rolling);
    EXPECT_EQ(read_services(bars_arguments("measure", 625, 100,
                                           {step_for("a.srt", subrip_text, ",channel=cc4"),
                                            "composite-encode"}))
                  .text("captions"),
              "Hello, señor!\n♪♪ Über “x” ♪\nA second one");
}

TEST_F(Captions, TwoLinesOfOneFieldAreReadOnce) {
    EXPECT_EQ(exported(525, 95, {step_for("a.srt", subrip_text, ",lines=20+21")}, "back.srt"),
              subrip_text);
}

TEST_F(Captions, RollUp) {
    const std::string step = step_for("a.scc", rolling);
    EXPECT_EQ(exported(525, 25, {step}, "back.srt"),
              "1\n00:00:00,200 --> 00:00:00,400\nAB\n\n2\n00:00:00,400 --> "
              "00:00:00,501\nAB\nCD\n\n3\n00:00:00,501 --> 00:00:00,667\nCD\nEF\n\n");
    EXPECT_EQ(read_services(bars_arguments("measure", 525, 25, {step})).text("captions"),
              "AB\nCD\nEF");
}

TEST_F(Captions, WeReadLibzvbisInTheRowsOfAPicture) {
    for (const int height : {486, 512, 608}) {
        const int lines = height == 608 ? 625 : 525;
        std::vector<Capture> captures;
        // Paint-on, "Hi!!", and a byte with bad parity.
        for (const unsigned pair : {0x9429, 0x9470, 0xC8E9, 0xA1A1, 0x8080, 0x8000}) {
            captures.push_back(Capture::drawn(
                lines,
                {{lines == 625 ? unsigned{VBI_SLICED_CAPTION_625}
                               : unsigned{VBI_SLICED_CAPTION_525},
                  lines == 625 ? 22U : 21U,
                  {static_cast<std::uint8_t>(pair >> 8), static_cast<std::uint8_t>(pair)}}}));
        }
        write_pictures(scratch / "capture.y4m", captures, height);
        const Findings found = read_services({"measure", scratch / "capture.y4m"}, ":service=cc1");
        EXPECT_EQ(found.json["values"]["captions"], "Hi!!") << height;
        EXPECT_THAT(found.events(), ElementsAre("parity-error 5-5")) << height;
    }
}

TEST_F(Captions, SccFilesAsPeopleSaveThemReadTheSame) {
    for (const std::string& saved :
         {std::regex_replace(rolling, std::regex("\n"), "\r\n"), std::string("\uFEFF") + rolling,
          std::regex_replace(rolling, std::regex("\t"), "   "),
          std::regex_replace(rolling, std::regex("\n\n"), " \n"),
          std::regex_replace(rolling, std::regex("ad"), "AD")}) {
        EXPECT_EQ(exported(525, 25, {step_for("a.scc", saved)}, "back.scc"), rolling) << saved;
    }
    const std::string with_lead = "Scenarist_SCC V1.0\n09:59:59:00 942c\n10:00:00:01 9429 c1c2\n";
    EXPECT_EQ(read_services({"measure", "--from", "bars:standard=525,frames=5", "-f",
                             step_for("a.scc", with_lead)})
                  .text("captions"),
              "AB");
    const std::string from_one = std::regex_replace(rolling, std::regex("00:00:00"), "01:00:00");
    EXPECT_EQ(exported(525, 25, {step_for("a.scc", from_one, ",start=01:00:00;00")}, "back.scc"),
              rolling);
    EXPECT_THAT(bars_with(525, 25, {step_for("a.scc", from_one)}).notices(),
                HasSubstr("give a start"));
}

TEST_F(Captions, WhatCannotBeSentIsReported) {
    const auto notices = [&](const std::string& name, const std::string& text) {
        return bars_with(525, 60, {step_for(name, text)}).notices();
    };
    EXPECT_THAT(notices("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nЖ ő\n"),
                AllOf(HasSubstr("line 2: 'Ж' (U+0416) cannot be sent"), HasSubstr("goes as 'o'"),
                      HasSubstr("frames late")));
    EXPECT_THAT(notices("a.srt", "1\n00:00:01,000 --> 00:00:02,000\na\nb\nc\nd\ne\n"),
                HasSubstr("four rows"));
    EXPECT_THAT(notices("a.scc", "Scenarist_SCC V1.0\n00:00:00:00 1420\n"),
                HasSubstr("line 2: a byte has the wrong parity"));
    EXPECT_THAT(failure_of([&] { notices("a.scc", "Scenarist_SCC V1.0\n\n00:00:00:00 94zz\n"); }),
                HasSubstr("a.scc: line 3: '94zz'"));
    EXPECT_THAT(failure_of([&] {
                    notices(
                        "a.srt",
                        "00:00:01,000 --> 00:00:02,000\na\n\n00:00:03,000 –> 00:00:04,000\nb\n");
                }),
                HasSubstr("line 4: it is not a time"));
    EXPECT_THAT(exported(525, 2, {}, "none.srt"), HasSubstr("no captions"));
}

TEST_F(Captions, AnyTimingKeepsEveryCaptionAndItsOrder) {
    std::mt19937 random(7);
    std::string file;
    std::string words;
    unsigned time = 0;
    const auto stamp = [&](unsigned later) {
        time += later;
        return fmt::format("00:{:02}:{:02},{:03}", time / 60'000, time / 1000 % 60, time % 1000);
    };
    for (int cue = 0; cue < 40; ++cue) {
        const std::string text = fmt::format("{}{}", std::string(random() % 28, 'w'), cue);
        const std::string first = stamp(static_cast<unsigned>(random() % 3 * (random() % 150)));
        file += fmt::format("{} --> {}\n{}\n\n", first,
                            stamp(static_cast<unsigned>(40 + (random() % 1200))), text);
        words += (words.empty() ? "" : "\n") + text;
    }
    EXPECT_EQ(read_services(bars_arguments("measure", 525, 1200, {step_for("a.srt", file)}))
                  .text("captions"),
              words);
}

TEST_F(Captions, TheOverlayShowsThemOnlyWhileTheyLast) {
    const Chain plain = bars_with(525, 95, {step_for("a.srt", subrip_text)});
    const Chain overlay = plain.scope("captions");
    for (const auto& [frame, is_shown] :
         {std::pair(59, true), {44, false}, {45, true}, {60, false}}) {
        EXPECT_EQ(samples_of(overlay.frame(frame)) != samples_of(plain.frame(frame)), is_shown)
            << frame;
    }
}

} // namespace
} // namespace bp::test
