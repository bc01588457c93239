#include "base/unicode.hpp"
#include "peers.hpp"

#include <fmt/core.h>

#include <set>

namespace bp::test {
namespace {

class Teletext : public testing::Test {
protected:
    std::string step_for(const std::string& name, const std::string& text,
                         const std::string& options = "") {
        write_file(scratch / name, text);
        return "teletext:file=" + scratch / name + options;
    }

    std::string rendered(Arguments arguments, const std::string& name) {
        std::filesystem::remove(scratch / name);
        arguments.insert(arguments.end(), {"-o", scratch / name});
        const Outcome outcome = backporch(arguments);
        return std::filesystem::exists(scratch / name) ? read_file(scratch / name) : outcome.err;
    }

    Scratch scratch;
};

std::string bytes_of(const std::vector<vbi_sliced>& sliced) {
    std::string bytes;
    for (const vbi_sliced& line : sliced) {
        bytes.append(std::begin(line.data), std::begin(line.data) + 42);
    }
    return bytes;
}

std::set<std::string> packets_in(const std::string& bytes) {
    std::set<std::string> packets;
    for (std::size_t at = 0; at < bytes.size(); at += 42) {
        packets.insert(bytes.substr(at, 42));
    }
    return packets;
}

double share_recovered(const std::string& sent, const std::string& received) {
    const std::set<std::string> all = packets_in(sent);
    return static_cast<double>(std::ranges::count_if(
               packets_in(received), [&](const auto& one) { return all.contains(one); })) /
           static_cast<double>(all.size());
}

TEST_F(Teletext, LibzvbiSlicesEveryPacket) {
    std::mt19937 random(2);
    const std::string packets = random_packets(200, random);
    const std::string step = step_for("a.t42", packets);
    for (const auto& steps : {std::vector<std::string>{step, "composite-encode"},
                              {"composite-encode", step},
                              {"composite-encode", "channel:snr-db=60", step},
                              {step, "composite-encode", "composite-decode", "composite-encode"}}) {
        ZvbiReceiver receiver(bars_with(625, 10, steps));
        receiver.run_to(9);
        EXPECT_TRUE(bytes_of(receiver.sliced) == packets) << steps.size() << steps[0];
    }
}

TEST_F(Teletext, LibzvbiShowsPagesWithTheirColoursLinksAndSubpages) {
    const std::string pages = "DE,Index\r\nPN,10000\r\nPS,8000\r\nOL,1,\x1B"
                              "Ared #5\r\nOL,3,\x8Dtall\r\n"
                              "OL,24,\x1B"
                              "ANews\x1B"
                              "BSport\r\nFL,201,300,8ff,8ff,8ff,100\r\n"
                              "PN,20101\r\nCT,1,T\r\nOL,5,first\r\nPN,20102\r\nOL,6,second\r\n";
    ZvbiReceiver receiver(bars_with(625, 40, {step_for("a.tti", pages), "composite-encode"}));
    receiver.run_to(20);
    ASSERT_EQ(receiver.text(0x100), "red £5\ntall\nNews Sport");
    const auto page = receiver.page(0x100);
    EXPECT_EQ(page->text[page->columns + 1].foreground, VBI_RED);
    EXPECT_EQ(page->text[(3 * page->columns) + 1].size, VBI_DOUBLE_HEIGHT);
    EXPECT_EQ(page->nav_link[0].pgno, 0x201);
    EXPECT_EQ(page->nav_link[1].pgno, 0x300);
    EXPECT_THAT(receiver.text(0x201, 1), testing::StartsWith("first"));
    EXPECT_EQ(receiver.text(0x201, 2), "no such page");
    receiver.run_to(39);
    EXPECT_THAT(receiver.text(0x201, 2), testing::StartsWith("second"));
}

TEST_F(Teletext, EveryCharacterSetIsChosenAndReadRight) {
    for (const std::string words :
         {"£5 @ ½ ¼ ¾ ÷ ← → ↑ #", "§ Ä Ö Ü ° ä ö ü ß", "É Ä Ö Å Ü é ä ö å ü ¤", "£ é ° ç ù à ò è ì",
          "é ï à ë ê ù î è â ô û ç", "ç ¡ á é í ó ú ¿ ü ñ è à", "ů č ť ž ý ř í é á ě ú š",
          "ń ą Ż Ś Ł ć ó ę ż ś ł ź", "₺ ğ İ Ş Ö Ç Ü Ğ ı ş ö ç ü", "Ë Č Ć Ž Đ Š ë č ć ž đ š",
          "Ţ Â Ş Ă Î ţ â ş ă î", "õ Š Ä Ö Ž Ü Õ š ä ö ž ü", "Š ė ę Ž č ū š ą ų ž į",
          "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ\nабвгдежзийклмнопрстуфхцчшщъыьэюя", "ІЄЇ ієї Україна",
          "ЂЈЉЊЋЏЃЌ ђјљњћѓќ", "Это Backporch и PAL"}) {
        const std::string subtitles = "1\n00:00:00,000 --> 00:00:00,120\n" + words + "\n\n";
        const std::string step = step_for("a.srt", subtitles);
        const Chain signal = bars_with(625, 2, {step, "composite-encode"});
        ZvbiReceiver receiver(signal);
        receiver.run_to(1);
        EXPECT_EQ(receiver.text(0x888), words);
        EXPECT_THAT(signal.notices(), Not(HasSubstr("cannot be sent")));
        EXPECT_EQ(rendered(bars_arguments("render", 625, 5, {step}), "back.srt"), subtitles);
    }
}

TEST_F(Teletext, SubtitlesComeAndGoOnTheirFrames) {
    const std::string subtitles =
        "1\n00:00:00,200 --> 00:00:00,400\nOne <font color=\"#ffff00\">two</font>\nthree\n\n"
        "2\n00:00:00,400 --> 00:00:00,600\nFour\n\n";
    for (const std::string options : {"", ",lines=20+333"}) {
        const std::string step = step_for("a.srt", subtitles, ",page=777" + options);
        ZvbiReceiver receiver(bars_with(625, 20, {step, "composite-encode"}));
        receiver.run_to(5);
        EXPECT_EQ(receiver.text(0x777), "One two\nthree") << options;
        receiver.run_to(15);
        EXPECT_EQ(receiver.text(0x777), "") << options;
    }
    EXPECT_EQ(rendered(bars_arguments(
                           "render", 625, 20,
                           {step_for("a.srt", subtitles, ",lines=20+333"), "composite-encode"}),
                       "back.srt"),
              subtitles);
}

TEST_F(Teletext, LibzvbiReadsTheLabelOfPdc) {
    const std::string step =
        step_for("a.tti", "PN,10000\nOL,1,x\n", ",pdc=24.12. 20:15,cni=2C7F,sound=mono,type=31");
    ZvbiReceiver receiver(bars_with(625, 10, {step, "composite-encode"}));
    receiver.run_to(9);
    std::vector<std::array<unsigned, 4>> labels;
    for (const vbi_sliced& line : receiver.sliced) {
        vbi_program_id label{};
        if (vbi_unham16p(line.data) == 30 << 3 &&
            vbi_decode_teletext_8302_pdc(&label, line.data) != 0) {
            labels.push_back({label.cni, label.pil, label.pcs_audio, label.pty});
        }
    }
    const std::array<unsigned, 4> sent{0x2C7F, VBI_PIL(12, 24, 20, 15), VBI_PCS_AUDIO_MONO, 0x31};
    EXPECT_THAT(labels, ElementsAre(sent, sent));
    EXPECT_EQ(read_services(bars_arguments("measure", 625, 1, {step})).text("pdc"),
              "CNI 2C7F, 12-24 20:15, mono, type 31");
}

TEST_F(Teletext, WeReadHacktv) {
    std::mt19937 random(3);
    const std::string packets = random_packets(64, random);
    write_file(scratch / "sent.t42", packets);
    run_hacktv(scratch / "pal.cvbs", 4, {"--teletext", "raw:" + scratch / "sent.t42"});
    EXPECT_TRUE(packets_in(rendered({"render", scratch / "pal.cvbs"}, "read.t42")) ==
                packets_in(packets));

    write_file(scratch / "page.tti",
               "PN,12300\r\nSC,0000\r\nPS,8000\r\nOL,4,From the other side\r\n");
    run_hacktv(scratch / "pal.cvbs", 8, {"--teletext", scratch / "page.tti"});
    const Findings found = read_services({"measure", scratch / "pal.cvbs"}, ":page=123");
    EXPECT_EQ(found.json["values"]["teletext_pages"].dump(), "[123]");
    EXPECT_THAT(found.text("subtitles"), HasSubstr("From the other side"));
    EXPECT_THAT(found.events(), IsEmpty());
}

/// Lines that libzvbi drew, with an echo four samples later and white noise.
std::vector<Capture> spoilt_lines(const std::string& packets, double echo, double noise_codes) {
    std::mt19937 random(4);
    std::normal_distribution<double> noise(0, noise_codes);
    std::vector<Capture> captures;
    for (std::size_t at = 0; at < packets.size();) {
        std::vector<vbi_sliced> sliced;
        for (unsigned index = 0; index < 30; ++index, at += 42) {
            sliced.push_back({VBI_SLICED_TELETEXT_B, index < 15 ? 7 + index : 305 + index, {}});
            std::ranges::copy(packets.substr(at, 42), std::begin(sliced.back().data));
        }
        const Capture clean = Capture::drawn(625, sliced);
        Capture& spoilt = captures.emplace_back(625);
        for (std::size_t x = 4; x < clean.codes.size(); ++x) {
            const double code = clean.codes[x] + (echo * (clean.codes[x - 4] - 16)) + noise(random);
            spoilt.codes[x] = static_cast<std::uint8_t>(std::clamp(code + 0.5, 1.0, 254.0));
        }
    }
    return captures;
}

TEST_F(Teletext, OurSlicerRecoversAtLeastAsMuchAsLibzvbi) {
    std::mt19937 random(5);
    const std::string packets = random_packets(450, random);
    for (const int noise_codes : {7, 9, 11}) {
        for (const double echo : {0.0, 0.25, -0.25}) {
            const std::vector<Capture> captures = spoilt_lines(packets, echo, noise_codes);
            ZvbiSlicer slicer(625, VBI_SLICED_TELETEXT_B);
            std::string sliced;
            for (const Capture& capture : captures) {
                sliced += bytes_of(slicer.slice(capture));
            }
            const double theirs = share_recovered(packets, sliced);
            ASSERT_TRUE(echo != 0 || (theirs > 0.5 && theirs < 0.9)) << theirs;
            write_pictures(scratch / "noisy.y4m", captures, 608);
            const double ours =
                share_recovered(packets, rendered({"render", scratch / "noisy.y4m"}, "ours.t42"));
            fmt::print("noise {}, echo {}: libzvbi {:.3f}, ours {:.3f}\n", noise_codes, echo,
                       theirs, ours);
            EXPECT_GE(ours, std::max(theirs, 0.98));
        }
    }
}

TEST_F(Teletext, TheSameHoldsForACompositeSignal) {
    std::mt19937 random(9);
    const std::string packets = random_packets(400, random);
    for (const std::string channel :
         {"channel:snr-db=27", "channel:snr-db=27,echo-db=-12,echo-us=0.3"}) {
        const std::vector<std::string> steps{step_for("a.t42", packets), "composite-encode",
                                             channel};
        ZvbiReceiver receiver(bars_with(625, 20, steps));
        receiver.run_to(19);
        const double theirs = share_recovered(packets, bytes_of(receiver.sliced));
        const double ours = share_recovered(
            packets, rendered(bars_arguments("render", 625, 20, steps), "ours.t42"));
        fmt::print("{}: libzvbi {:.3f}, ours {:.3f}\n", channel, theirs, ours);
        EXPECT_LT(theirs, 0.9);
        EXPECT_GE(ours, std::max(theirs, 0.9));
    }
}

TEST_F(Teletext, NoiseThatSpoilsPacketsIsReported) {
    std::mt19937 random(6);
    const Findings found = read_services(bars_arguments(
        "measure", 625, 3,
        {step_for("a.t42", random_packets(60, random)), "composite-encode", "channel:snr-db=15"}));
    EXPECT_THAT(found.events(), ElementsAre("parity-error 0-2"));
}

std::string in_utf16(const std::string& text) {
    std::string bytes = "\xFF\xFE";
    for (const char32_t character : base::decoded(text)) {
        bytes += {static_cast<char>(character & 0xFF), static_cast<char>(character >> 8)};
    }
    return bytes;
}

TEST_F(Teletext, FilesAsPeopleSaveThemReadTheSame) {
    const std::map<std::string, std::string> clean{
        {"a.tti", "PN,10000\nPS,8000\nOL,1,\x1B"
                  "CПривет\nOL,2,мой мир\n"},
        {"a.srt", "1\n00:00:00,040 --> 00:00:00,120\nGrüße\n42\n\n2\n00:00:00,120 --> "
                  "00:00:01,000\n<i>zwei</i>\n"}};
    for (const auto& [name, text] : clean) {
        const auto with_ends = [&text = text](const char* end) {
            std::string changed;
            for (const char letter : text) {
                changed += letter == '\n' ? end : std::string(1, letter);
            }
            return changed;
        };
        const std::string expected =
            rendered(bars_arguments("render", 625, 5, {step_for(name, text)}), "out.t42");
        ASSERT_EQ(expected.size() % 42, 0) << expected;
        for (const std::string& saved :
             {with_ends("\r\n"), with_ends("\r"), "\uFEFF" + text, in_utf16(with_ends("\r\n")),
              "\n\n" + with_ends("\n\n"), with_ends("  \n"), text.substr(0, text.size() - 1)}) {
            EXPECT_TRUE(rendered(bars_arguments("render", 625, 5, {step_for(name, saved)}),
                                 "out.t42") == expected)
                << saved;
        }
    }
}

TEST_F(Teletext, SubtitlesMayHaveACodePageAStartAndTracesOfHtml) {
    const std::string step =
        step_for("a.srt", "1\n10:00:00,040 --> 10:00:00,120\n\xC4\xE0<br>\xED\xE5\xF2 &lt;3\n",
                 ",encoding=windows-1251,start=10:00:00:00");
    EXPECT_EQ(rendered(bars_arguments("render", 625, 5, {step}), "back.srt"),
              "1\n00:00:00,040 --> 00:00:00,120\nДа\nнет <3\n\n");
}

TEST_F(Teletext, WhatCannotBeSentIsReported) {
    const auto notices = [&](const std::string& name, const std::string& text) {
        return bars_with(625, 1, {step_for(name, text)}).notices();
    };
    EXPECT_THAT(notices("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nok\nЁлка ♥\n"),
                AllOf(HasSubstr("a.srt: line 2: 'Ё' (U+0401) cannot be sent, and goes as 'Е'"),
                      HasSubstr("'♥'")));
    EXPECT_THAT(notices("a.tti", "PN,10000\nOL,1,日\n"), HasSubstr("line 2: '日'"));
    EXPECT_THAT(notices("a.tti", "PN,10000\nOL,1," + std::string(41, 'x')),
                HasSubstr("40 characters"));
    EXPECT_THAT(notices("a.srt", "1\n01:00:00,000 --> 01:00:01,000\nlate\n"),
                HasSubstr("after the last frame"));
    EXPECT_THAT(failure_of([&] { notices("a.tti", "PN,99900\n"); }),
                HasSubstr("a.tti: line 1: '99900'"));
    EXPECT_THAT(failure_of([&] { notices("a.srt", "1\n00:00:02,000 --> 00:00:01,000\nx\n"); }),
                HasSubstr("line 2: the subtitle ends"));
    EXPECT_THAT(failure_of([&] { notices("a.t42", std::string(420, 'x')); }),
                HasSubstr("does not hold teletext"));
    EXPECT_THAT(rendered(bars_arguments("render", 625, 1, {}), "none.t42"),
                HasSubstr("has no teletext"));
}

TEST_F(Teletext, TheViewerDrawsThePageFromTheFirstFrameOn) {
    // A blue row, and a yellow block in the top left of the third cell of the next.
    const Chain viewer = bars_with(625, 5,
                                   {step_for("a.tti",
                                             "PN,10000\nOL,1,\x1B"
                                             "D\x1B]\nOL,2,\x1BS !\n",
                                             ",lines=7")})
                             .scope("teletext");
    for (const int frame : {0, 4}) {
        const Frame page = viewer.frame(frame);
        const auto colour_at = [&](int x, int y) {
            return std::array{code_at(page, 0, x, y), code_at(page, 1, x, y),
                              code_at(page, 2, x, y)};
        };
        EXPECT_THAT(colour_at(500, 60), ElementsAre(0, 0, 255));
        EXPECT_THAT(colour_at(95, 76), ElementsAre(255, 255, 0));
        EXPECT_THAT(colour_at(110, 76), ElementsAre(0, 0, 0));
    }
}

} // namespace
} // namespace bp::test
