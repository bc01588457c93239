// Whole rasters through words, serial bits and damage.
#include "sdi/packet.hpp"
#include "sdi/serial.hpp"
#include "support.hpp"

#include <random>

namespace bp::test {
namespace {

unsigned hash_of(std::int64_t number) {
    return static_cast<unsigned>(number) * 2654435761U >> 8;
}

/// Gives pictures 16 channels, each with its own noise of 24 bits.
class Noise final : public Node {
public:
    explicit Noise(Setup& setup) {
        const std::int64_t samples = (setup.input().time_of(setup.input().frames) * 48'000).round();
        setup.output.sound =
            SoundFormat{.samples = samples, .rate = 48'000, .channels = 16, .depth = 24};
        setup.makes_sound = true;
    }

    [[nodiscard]] Frame render(const Call& call) const override { return call.input(); }
    void request_sound(const Call& /*call*/) const override {}

    [[nodiscard]] Frame render_sound(const Call& call) const override {
        NewFrame sound = call.new_sound(16);
        for (std::int64_t index = 0; index < 16 * call.samples().count(); ++index) {
            const unsigned bits = hash_of((16 * call.samples().first) + index);
            sound.write_channel(static_cast<int>(index % 16))[index / 16] =
                (static_cast<float>(bits) * 0x1p-23F) - 1;
        }
        return sound;
    }
};

Chain noise_for(const sdi::Raster& raster, int frames) {
    Stream stream{.frames = frames, .rate = raster.rate};
    stream.set_format(raster.picture());
    const auto code = [](std::int64_t frame, int plane, int x, int y) {
        return 4 +
               static_cast<int>(hash_of((x * 7919) + (y * 104729) + plane + (3 * frame)) % 1016);
    };
    return Chain::draw({stream, code}).then(define<Noise>({.id = "noise"}));
}

void write_serial(const Chain& rasters, const std::string& name, const std::string& path) {
    sdi::Serialiser serialiser;
    std::string bytes;
    for (int number = 0; number < rasters.stream().frames; ++number) {
        const Frame frame = rasters.frame(number);
        const sdi::ReadWords words = words_of(frame, name);
        for (int line = 1; line <= words.raster().lines(); ++line) {
            serialiser.add(words.line(line), bytes);
        }
    }
    serialiser.finish(bytes);
    write_file(path, bytes);
}

TEST(Rasters, AllCarryPicturesSoundAndDataBitForBit) {
    const Scratch scratch;
    for (const sdi::Raster& raster : sdi::rasters()) {
        if (raster.is_composite()) {
            continue;
        }
        const int frames = raster.rows() == 486 ? 6 : 1;
        const Chain sent = noise_for(raster, frames).then("anc:did=50,sdid=01,data=00ff5a");
        write_serial(sent.then("sdi-encode:audio=on,standard=" + raster.name), raster.name,
                     scratch / "a.sdis");
        const Chain back = Chain::open(scratch / "a.sdis", "sdi-serial:standard=" + raster.name)
                               .then("sdi-decode");
        const Frame last = back.frame(frames - 1);
        EXPECT_TRUE(samples_of(last) == samples_of(sent.frame(frames - 1))) << raster.name;
        EXPECT_EQ(last.damage(), std::nullopt) << raster.name;
        ASSERT_EQ(sdi::packets_of(last).size(), 1) << raster.name;
        EXPECT_THAT(sdi::packets_of(last)[0].bytes(), ElementsAre(0x00, 0xFF, 0x5A));
        const Span all{0, sent.stream().sound->samples};
        ASSERT_EQ(back.stream().sound.value_or(SoundFormat{}).samples, all.end) << raster.name;
        EXPECT_TRUE(samples_of(back.sound(all)) == samples_of(sent.sound(all))) << raster.name;
    }
}

/// Such as "1-3 266-525", of the lines whose EAV has these of the bits in `mask`.
std::string lines_where(const sdi::ReadWords& words, unsigned mask, unsigned bits) {
    const auto has = [&](int line) {
        return line >= 1 && line <= words.raster().lines() &&
               (words.line(line)[3 * words.raster().streams()] & mask) == bits;
    };
    std::string text;
    for (int line = 1; line <= words.raster().lines(); ++line) {
        text += has(line) && !has(line - 1) ? fmt::format(" {}", line) : "";
        text += has(line) && !has(line + 1) ? fmt::format("-{}", line) : "";
    }
    return text;
}

TEST(Rasters, HaveTheWordsAndFlagsOfTheirStandards) {
    for (const auto& [name, expected] : std::map<std::string, std::string>{
             {"486i29.97", "858 525 F 1-3 266-525 V 20-263 283-525"},
             {"576i25", "864 625 F 313-625 V 23-310 336-623"},
             {"486i29.97-18mhz", "1144 525 F 1-3 266-525 V 20-263 283-525"},
             {"576i25-18mhz", "1152 625 F 313-625 V 23-310 336-623"},
             {"1080i29.97", "2200 1125 F 564-1125 V 21-560 584-1123"},
             {"1080i25", "2640 1125 F 564-1125 V 21-560 584-1123"},
             {"1080p24", "2750 1125 F V 42-1121"},
             {"1080p60", "2200 1125 F V 42-1121"},
             {"720p60", "1650 750 F V 26-745"},
             {"720p50", "1980 750 F V 26-745"},
             {"720p24", "4125 750 F V 26-745"},
             {"1035i30", "2200 1125 F 564-1125 V 41-557 603-1120"},
             {"1152i25", "2304 1250 F 626-1250 V 45-620 670-1245"},
             {"gost-540i25", "1188 625 F 313-625 V 23-310 336-623"},
             {"gost-576p100", "1188 625 F V 46-621"}}) {
        const Frame frame =
            Chain::generate("pattern:type=black,standard=" + name).then("sdi-encode").frame(0);
        const sdi::ReadWords words = words_of(frame, name);
        EXPECT_EQ(fmt::format("{} {} F{} V{}", words.plane().width / 2, words.plane().height,
                              lines_where(words, 0x100, 0x100), lines_where(words, 0x80, 0)),
                  expected)
            << name;
    }
}

TEST(Rasters, Of525LinesAreAlsoReadAsBt656WasBefore1998) {
    const Scratch scratch;
    write_bars(scratch / "a.sdi", "525,frames=2", {"sdi-encode:edh=off"});
    std::string bytes = read_file(scratch / "a.sdi");
    for (int line = 0; line < 2 * 525; ++line) {
        const int number = (line % 525) + 1;
        if ((number >= 10 && number < 20) || (number >= 273 && number < 283)) {
            for (const int word : {3, 275}) {
                const sdi::Word flags = sdi::Timing{number > 265, false, word == 3}.word();
                bytes.replace(std::size_t{2} * ((1716 * line) + word), 2, bytes_of(flags));
            }
        }
    }
    write_file(scratch / "a.sdi", bytes);
    EXPECT_EQ(details_of(examined(scratch / "a.sdi")), "");
}

TEST(Rasters, OfACompositeSignalHaveItsLevelsAndReferences) {
    // Words count from the end of the active samples, of which the lines have 768 and 948.
    for (const auto& [lines, name, reference, sync, levels] :
         {std::tuple("525", "ntsc-4fsc", 790 - 768, 785 - 768, std::array{0x010, 0x0F0, 0x320}),
          {"625", "pal-4fsc", 967 - 948, 958 - 948, {0x004, 0x100, 0x34C}}}) {
        const Frame frame = Chain::generate(std::string("bars:type=100/0/100/0,standard=") + lines)
                                .then("composite-encode")
                                .then("sdi-encode")
                                .frame(0);
        const sdi::ReadWords words = words_of(frame, name);
        const sdi::Words first = words.line(1);
        EXPECT_THAT(first.subspan(reference, 5), ElementsAre(0x3FF, 0, 0, 0, 0x108));
        const int half = (levels[0] + levels[1]) / 2;
        EXPECT_GE(first[sync - 1], half) << name;
        EXPECT_LE(first[sync], half) << name;
        EXPECT_EQ(
            (std::array<int, 3>{words.line(100)[50], words.line(100)[4], words.active(100)[70]}),
            levels);
    }
    EXPECT_EQ(sdi::raster_named("pal-4fsc").frame_words(), 709'379);
}

TEST(Serial, TheCheckFieldMakesItsLongRuns) {
    const Scratch scratch;
    for (const std::string name : {"576i25", "720p60"}) {
        write_serial(Chain::generate("pattern:type=check-field,frames=4,standard=" + name)
                         .then("sdi-encode"),
                     name, scratch / "a.sdis");
        const std::string bytes = read_file(scratch / "a.sdis");
        // Five bytes hold each period of both patterns, and a stressed line repeats them hundreds
        // of times.
        std::set<int> ones;
        for (std::size_t at = 0; at + 405 <= bytes.size(); at += 400) {
            if (bytes.compare(at, 400, bytes, at + 5, 400) == 0) {
                ones.insert(std::popcount(record_from<std::uint64_t>(bytes.substr(at, 5))));
            }
        }
        EXPECT_TRUE(ones.contains(2) || ones.contains(38)) << name;
        EXPECT_TRUE(ones.contains(20)) << name;
    }
}

TEST(Rasters, KeepTheVerticalIntervalOfStandardDefinition) {
    const Findings found({"measure", "--from", "bars:standard=625,frames=2", "-f",
                          "vitc:start=01:02:03:04", "-f", "wss:format=16:9-anamorphic", "-f", "afd",
                          "-f", "sdi-encode", "-m", "vbi"});
    EXPECT_EQ(found.text("vitc") + ' ' + found.text("wss"), "01:02:03:04 16:9-anamorphic");
}

TEST(Files, HaveNoErrorsFromWhereverTheyAreMeasured) {
    const Scratch scratch;
    write_bars(scratch / "sound.sdi", "525,frames=8");
    write_bars(scratch / "composite.sdi", "625,frames=8", {"composite-encode", "sdi-encode"});
    for (const char* name : {"sound.sdi", "composite.sdi"}) {
        for (const char* frames : {"1:8", "3:8"}) {
            EXPECT_EQ(
                details_of(Findings({"measure", scratch / name, "--frames", frames, "-m", "sdi"})),
                "")
                << name;
        }
    }
    const auto info =
        nlohmann::json::parse(backporch({"info", scratch / "sound.sdi", "--json"}).out);
    EXPECT_EQ(fmt::format("{} {} {}", info["standard"].dump(), info["height"].dump(),
                          info["audio_channels"].dump()),
              "\"486i29.97\" 486 2");
}

TEST(Checks, FindAnyOneWrongBitOfThePicture) {
    std::mt19937 random(165);
    for (const std::string name : {"486i29.97", "576i25-18mhz", "720p50", "1080i25"}) {
        const sdi::Raster& raster = sdi::raster_named(name);
        const Chain sent = Chain::generate("bars:frames=3,standard=" + name).then("sdi-encode");
        for (int turn = 0; turn < 8; ++turn) {
            const std::array rows{0, 1, raster.rows() - 2, raster.rows() - 1,
                                  static_cast<int>(random() % raster.rows())};
            const int line = raster.line_of(rows.at(std::min(turn, 4)));
            const auto word =
                raster.first_active_word() +
                (turn == 3 ? raster.active_words() - 1 : random() % raster.active_words());
            const Chain back = sent.then(fmt::format("bit-errors:frame=1,line={},word={},bit={}",
                                                     line, word, random() % 10))
                                   .then("sdi-decode");
            const std::string place = raster.streams() == 2
                                          ? fmt::format("line {}:", line)
                                          : fmt::format("field {}:", raster.field_of(line) + 1);
            EXPECT_THAT(std::string(back.frame(1).damage().value_or("")),
                        testing::AnyOf(HasSubstr(place), HasSubstr("reserved")))
                << name << ' ' << line;
            EXPECT_FALSE(back.frame(0).damage() || back.frame(2).damage());
        }
    }
}

/// Writes blanking over part of some lines of a file of 625 lines, which count on from frame to
/// frame.
void blank_words(const std::string& path, Span lines, Span words) {
    std::string bytes = read_file(path);
    for (std::int64_t line = lines.first; line < lines.end; ++line) {
        for (std::int64_t word = words.first; word < words.end; ++word) {
            bytes.replace(2 * (((line - 1) * 1728) + word), 2,
                          bytes_of(sdi::Word(word % 2 == 0 ? 0x200 : 0x040)));
        }
    }
    write_file(path, bytes);
}

TEST(Checks, MissAnEdhPacketOrAGroupOfSound) {
    const Scratch scratch;
    write_bars(scratch / "a.sdi", "625,frames=3,channels=8");
    EXPECT_THAT(
        details_of(examined(scratch / "a.sdi", {"bit-errors:line=318,word=262,bit=5,frame=1"})),
        HasSubstr("edh 1 field 1: its EDH packet is missing"));
    // The flag of the line's first packet, which is of group 1.
    blank_words(scratch / "a.sdi", {625 + 100, 625 + 101}, {4, 7});
    EXPECT_THAT(details_of(examined(scratch / "a.sdi")),
                HasSubstr("audio 1 channel 1 has 1917 samples, not 1920"));
    const Outcome sound =
        backporch({"render", scratch / "a.sdi", "-f", "sdi-decode", "-o", scratch / "a.wav"});
    EXPECT_EQ(sound.status, 1) << sound.err;
    const Span after_it{1920 + 400, 2 * 1920};
    EXPECT_TRUE(samples_of(Chain::open(scratch / "a.wav").sound(after_it)) ==
                samples_of(Chain::generate("bars:standard=625,channels=8")
                               .then("sdi-encode")
                               .then("sdi-decode")
                               .sound(after_it)));
}

TEST(Checks, CorrectAnyBitOfAnHdSoundPacketButItsFlagAndCount) {
    const Scratch scratch;
    const Chain sent = Chain::generate("bars:standard=720p50,frames=1").then("sdi-encode");
    const std::string clean = samples_of(sent.then("sdi-decode").sound({0, 960}));
    for (int word = 3; word < 31; word += word == 4 ? 2 : 1) {
        const Frame sound = sent.then(fmt::format("bit-errors:line=2,word={},bit={}",
                                                  16 + (2 * word), (word - 3) % 10))
                                .then("sdi-decode")
                                .sound({0, 960});
        EXPECT_TRUE(samples_of(sound) == clean && !sound.damage()) << word;
    }
    write_bars(scratch / "a.sdi", "720p50,frames=2",
               {"sdi-encode", "bit-errors:line=2,word=22,frame=0"});
    EXPECT_EQ(examined(scratch / "a.sdi").number("sound_channels"), 2);
}

TEST(Checks, PassSoundThatGivesWayToALargePacket) {
    const Scratch scratch;
    write_bars(scratch / "a.sdi", "625,frames=2",
               {"anc:did=50,line=100,data=" + std::string(510, '7'), "sdi-encode"});
    EXPECT_EQ(details_of(examined(scratch / "a.sdi")), "");
}

TEST(Files, MayStartAndEndAtAnyBit) {
    const Scratch scratch;
    for (const std::string standard : {"525", "720p50"}) {
        write_bars(scratch / (standard + ".sdis"), standard + ",frames=2");
        const std::string whole = read_file(scratch / (standard + ".sdis"));
        const std::string first = samples_of(Chain::open(scratch / (standard + ".sdis")).frame(0));
        for (const int dropped : {1, 7, 19}) {
            std::string bytes = whole.substr(dropped / 8) + "UUU";
            for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
                bytes[at] = static_cast<char>(
                    ~(record_from<std::uint16_t>(std::string_view(bytes).substr(at, 2)) >>
                      (dropped % 8)));
            }
            write_file(scratch / "cut.sdis", bytes);
            const Findings found = examined(scratch / "cut.sdis");
            EXPECT_EQ(found.outcome.status, 0) << dropped << details_of(found) << found.outcome.err;
            EXPECT_TRUE(samples_of(Chain::open(scratch / "cut.sdis").frame(0)) == first);
        }
    }
}

TEST(Files, WithoutAPayloadIdTellTheirRateByTheirSound) {
    const Scratch scratch;
    for (const std::string standard : {"1080i29.97", "1080i30", "720p60", "1080p50", "1080p25"}) {
        const std::string path = scratch / (standard + ".sdi");
        write_bars(path, standard + ",frames=1",
                   {"sdi-encode:payload-id=off", "bit-errors:line=100,word=18,bit=5"});
        const Chain read = Chain::open(path);
        EXPECT_EQ(read.stream().rate, sdi::raster_named(standard).rate) << standard;
        EXPECT_EQ(read.notices(), "") << standard;
    }
}

TEST(Files, AreDecodedForWhatNeedsPicturesOrSound) {
    const Scratch scratch;
    write_bars(scratch / "a.sdi", "625,frames=2");
    for (const char* name : {"a.y4m", "a.wav"}) {
        EXPECT_EQ(backporch({"render", scratch / "a.sdi", "-o", scratch / name}).status, 0);
    }
    EXPECT_TRUE(samples_of(Chain::open(scratch / "a.y4m").frame(1)) ==
                samples_of(Chain::generate("bars:standard=625").frame(1)));
    EXPECT_EQ(Chain::open(scratch / "a.wav").stream().sound.value_or(SoundFormat{}).samples,
              2 * 1920);
}

TEST(Checks, CoverTheLastFrameOfARange) {
    const Scratch scratch;
    write_bars(scratch / "a.sdi", "625,frames=3", {"sdi-encode", "bit-errors:line=400,frame=1"});
    EXPECT_THAT(Findings({"measure", scratch / "a.sdi", "--frames", "0:2", "-m", "sdi"}).events(),
                ElementsAre("edh 1-1"));
}

TEST(Files, KeepTheirLengthWhereTheSignalIsDead) {
    const Scratch scratch;
    write_bars(scratch / "a.sdi", "625,frames=8");
    blank_words(scratch / "a.sdi", {(2 * 625) + 1, (6 * 625) + 1}, {0, 1728});
    EXPECT_EQ(Chain::open(scratch / "a.sdi").stream().frames, 8);
    EXPECT_THAT(examined(scratch / "a.sdi").events("lock-lost"), ElementsAre("lock-lost 2-5"));
}

TEST(Rasters, KeepReservedCodesOutAndSaySo) {
    Stream stream{.frames = 1};
    stream.set_format(sdi::raster_named("625").picture());
    const Chain back =
        Chain::draw({stream, [](std::int64_t, int, int x, int) { return x % 2 * 1023; }})
            .then("sdi-encode")
            .then("sdi-decode");
    EXPECT_EQ(code_at(back.frame(0), 0, 0, 9), 4);
    EXPECT_EQ(code_at(back.frame(0), 0, 1, 9), 1019);
    EXPECT_THAT(back.notices(), HasSubstr("are clipped"));
}

TEST(Files, CarryPicturesSoundAndTimecodeInWordsAndInBits) {
    const Scratch scratch;
    for (const std::string standard : {"486i29.97", "576i25", "720p59.94", "1080i25"}) {
        const std::string source = standard + ",frames=7,channels=16,tone-hz=997,start=01:02:03:04";
        const Chain sent = Chain::generate("bars:standard=" + source);
        for (const std::string& path :
             {scratch / (standard + ".sdi"), scratch / (standard + ".sdis")}) {
            write_bars(path, source);
            const Findings found = examined(path);
            EXPECT_EQ(found.text("standard"), standard);
            EXPECT_EQ(details_of(found), "") << path;
            const Chain back = Chain::open(path).then("sdi-decode");
            EXPECT_TRUE(samples_of(back.frame(6)) == samples_of(sent.frame(6))) << path;
            EXPECT_EQ(back.frame(5).side<Timecode>(), sent.stream().label_of(5)) << path;
            ASSERT_EQ(back.stream().sound.value_or(SoundFormat{}).channels, 16);
            const Span all{0, sent.stream().sound->samples};
            const Frame heard = back.sound(all);
            const Frame played = sent.sound(all);
            for (int index = 0; index < 16 * all.end; ++index) {
                ASSERT_NEAR(heard.channel(index % 16)[index / 16],
                            played.channel(index % 16)[index / 16], 0x1p-24)
                    << path << index;
            }
            std::filesystem::remove(path);
        }
    }
}

TEST(Files, CompositeRastersComeBackWordForWord) {
    const Scratch scratch;
    for (const std::string lines : {"525", "625"}) {
        write_bars(scratch / (lines + ".sdis"), lines + ",frames=5",
                   {"composite-encode", "sdi-encode"});
        const Chain made = Chain::generate("bars:frames=5,standard=" + lines)
                               .then("composite-encode")
                               .then("sdi-encode");
        const Chain read = Chain::open(scratch / (lines + ".sdis"));
        EXPECT_EQ(details_of(examined(scratch / (lines + ".sdis"))), "");
        for (const int frame : {1, 4}) {
            EXPECT_TRUE(samples_of(read.frame(frame)) == samples_of(made.frame(frame))) << lines;
            EXPECT_TRUE(samples_of(read.then("sdi-decode").then("sdi-encode").frame(frame)) ==
                        samples_of(made.frame(frame)))
                << lines;
        }
        EXPECT_EQ(code_at(made.frame(0), 0, 40, 0), lines == "525" ? 0x010 : 0x004);
    }
}

TEST(Checks, NameTheFrameAndTheLineOrFieldOfOneWrongBit) {
    const Scratch scratch;
    write_bars(scratch / "hd.sdi", "720p50,frames=3");
    EXPECT_EQ(
        details_of(examined(scratch / "hd.sdi", {"bit-errors:frame=1,line=745,word=3001,bit=3"})),
        "crc 1 line 745: the CRC of luma is wrong\n");
    EXPECT_THAT(
        details_of(examined(scratch / "hd.sdi", {"bit-errors:frame=1,line=100,word=7,bit=4"})),
        HasSubstr("trs 1 line 100: EAV has a wrong bit, which is corrected"));
    for (const auto& [lines, line, field] : {std::tuple("625", 100, 1),
                                             {"625", 23, 1},
                                             {"625", 623, 2},
                                             {"525", 263, 1},
                                             {"525", 525, 2}}) {
        const std::string path = scratch / fmt::format("{}.sdi", line);
        write_bars(path, fmt::format("{},frames=3", lines));
        const std::string error = fmt::format("bit-errors:frame=1,line={}", line);
        const Findings found = examined(path, {error});
        EXPECT_THAT(details_of(found), testing::StartsWith(fmt::format("edh 1 field {}", field)));
        EXPECT_EQ(found.number("edh_errors"), 1);
        const Findings flagged = examined(path, {error, "edh"});
        EXPECT_EQ(flagged.number("edh_errors"), 0);
        EXPECT_EQ(flagged.text("edh_flags"), "edh");
        EXPECT_THAT(flagged.events(), ElementsAre("edh-flag 1-1"));
        EXPECT_EQ(examined(path, {error, "edh", "edh"}).text("edh_flags"), "eda");
    }
}

TEST(Files, LockAgainAfterLostOrAddedBytes) {
    const Scratch scratch;
    for (const std::string name : {"625.sdi", "625.sdis", "720p50.sdi", "720p50.sdis"}) {
        write_bars(scratch / name, name.substr(0, name.find('.')) + ",frames=4");
        const std::string whole = read_file(scratch / name);
        const std::string last = samples_of(Chain::open(scratch / name).frame(3));
        const std::size_t at = whole.size() * 3 / 8;
        for (const int change : {-1, -20'001, 3, 50'000}) {
            write_file(scratch / name, change < 0 ? std::string(whole).erase(at, -change)
                                                  : std::string(whole).insert(at, change, 'U'));
            const Findings found = examined(scratch / name);
            EXPECT_THAT(found.events("lock-lost"), ElementsAre("lock-lost 1-1")) << name << change;
            EXPECT_THAT(found.events("decode-error"), ElementsAre());
            EXPECT_TRUE(samples_of(Chain::open(scratch / name).frame(3)) == last) << name << change;
        }
    }
}

} // namespace
} // namespace bp::test
