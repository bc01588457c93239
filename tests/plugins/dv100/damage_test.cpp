// Damage: finding it, concealing it, keeping the frames' numbers, and reporting it.
#include "dif/framing.hpp"
#include "dv100/video/tables.hpp"
#include "streams.hpp"
#include "support/findings.hpp"

#include <rapidcheck/gtest.h>

#include <random>

namespace bp::test {
namespace {

void set_status(std::string& bytes, std::size_t block, int status) {
    bytes[block + 3] = static_cast<char>((status << 4) | (bytes[block + 3] & 0x0F));
}

/// Overwrites some of each frame's macroblocks. Returns how many.
int spoil(std::string& bytes, const dif::System& system, Span frames, double share, int status) {
    std::mt19937 random(5);
    int count = 0;
    for (auto frame = static_cast<int>(frames.first); frame < frames.end; ++frame) {
        for (const dif::Segment& segment :
             dif::segments_of(system, frame % system.pictures_in_frame())) {
            for (int member = 0; member < dif::segment_macroblocks; ++member) {
                const std::size_t at = offset_of(system, frame, segment.block + member);
                if (std::bernoulli_distribution(share)(random)) {
                    std::generate_n(&bytes[at + 3], dif::block_bytes - 3, std::ref(random));
                    set_status(bytes, at, status);
                    ++count;
                }
            }
        }
    }
    return count;
}

struct Concealing : EachSystem {};

TEST_P(Concealing, GainsTenDecibelsOnAMovingClip) {
    render(pan_for(system, 6, scratch / "source.y4m"), scratch / "clean.dv");
    std::string bytes = read_file(scratch / "clean.dv");
    const int spoilt = spoil(bytes, system, {0, 6}, 0.05, system.is_50_hz ? 0b0111 : 0b1111);
    write_file(scratch / "bad.dv", bytes);
    const std::string clean = luma_of(pictures_of(scratch / "clean.dv"), system);
    const double on = Difference(clean, luma_of(pictures_of(scratch / "bad.dv"), system)).psnr;
    const double off =
        Difference(clean, luma_of(pictures_of(scratch / "bad.dv", "dv100:conceal=off"), system))
            .psnr;
    std::cout << "on " << on << " dB, off " << off << " dB\n";
    EXPECT_GE(on - off, 10);
    const Findings found({"measure", scratch / "bad.dv", "-m", "dif"});
    EXPECT_EQ(found.number("damaged_macroblocks"), spoilt);
    EXPECT_THAT(found.events(), ElementsAre("video-error 0-5"));
    EXPECT_EQ(found.outcome.status, 1);
}

INSTANTIATE_TEST_SUITE_P(Of, Concealing, EachSystem::all(), EachSystem::name);

/// Eight frames of a pan with tone, at 1080/50i.
struct Damage : testing::Test {
    Damage() {
        ffmpeg({"-i", pan_for(system, 8, scratch / "pan.y4m", "nature/Dune"), "-f", "lavfi", "-i",
                "sine=440:r=48000:d=0.32", "-c:v", "copy", "-c:a", "pcm_s16le",
                scratch / "source.nut"});
        render(scratch / "source.nut", clean,
               {"--to", "dv100:timecode=10:00:00:00", "--from", "ffmpeg:scan=tff"});
        bytes = read_file(clean);
    }

    [[nodiscard]] std::string saved() const {
        write_file(scratch / "bad.dv", bytes);
        return scratch / "bad.dv";
    }
    [[nodiscard]] Findings measured() const { return Findings({"measure", saved(), "-m", "dif"}); }
    [[nodiscard]] double psnr_of(int frame) const {
        return Difference(samples_of(Chain::open(clean).frame(frame)),
                          samples_of(Chain::open(saved()).frame(frame)))
            .psnr;
    }
    /// Every other frame must be as it was, and in its place.
    [[nodiscard]] std::vector<int> damaged_frames() const {
        const Chain bad = Chain::open(saved());
        const Chain good = Chain::open(clean);
        EXPECT_EQ(bad.stream().frames, good.stream().frames);
        std::vector<int> damaged;
        for (int number = 0; number < std::min(bad.stream().frames, good.stream().frames);
             ++number) {
            if (bad.frame(number).damage()) {
                damaged.push_back(number);
            } else {
                EXPECT_TRUE(samples_of(bad.frame(number)) == samples_of(good.frame(number)))
                    << number;
            }
        }
        return damaged;
    }

    const dif::System& system = hd_50i();
    Scratch scratch;
    std::string clean = scratch / "clean.dv";
    std::string bytes;
};

TEST_F(Damage, IsCountedByEachStatusOfTable29) {
    for (int status = 1; status < 16; ++status) {
        set_status(bytes, offset_of(system, 2, (150 * status) + 9), status);
    }
    const Findings found = measured();
    EXPECT_EQ(found.number("concealed_macroblocks"), 6);
    EXPECT_EQ(found.number("damaged_macroblocks"), 9);
    EXPECT_THAT(damaged_frames(), ElementsAre(2));
    EXPECT_THAT(Findings({"qc", saved()}).events("decode-error"), ElementsAre("decode-error 2-2"));
}

TEST_F(Damage, IsFoundWithoutAStatus) {
    const std::size_t first = offset_of(system, 1, 7);
    bytes.replace(first + dv100::area_starts[5], 2, "\x80\x06");
    // Runs of 61 zeros, and then the largest level at the largest step.
    bytes.replace(offset_of(system, 3, 7) + 5, 4, "\x0F\xDE\xFE\xF0");
    bytes.replace(offset_of(system, 5, 7) + 3, 6, "\x0F\x01\x3F\xFF\xE6\x01");
    EXPECT_THAT(damaged_frames(), ElementsAre(1, 3, 5));
    EXPECT_EQ(measured().number("damaged_macroblocks"), 3);

    const int spoilt = spoil(bytes, system, {7, 8}, 0.05, 0);
    const double found = measured().number("damaged_macroblocks") - 3;
    std::cout << found << " found of " << spoilt << '\n';
    EXPECT_GT(found, 0.7 * spoilt);
}

TEST_F(Damage, AtACutIsNotFilledFromTheOtherShot) {
    backporch({"render", "--from", "bars:frames=1", "-o", scratch / "bars.dv"});
    const std::string bars = read_file(scratch / "bars.dv");
    spoil(bytes, system, {3, 4}, 0.05, 0b0111);
    const double with_both = psnr_of(3);
    bytes.replace(offset_of(system, 2, 0), bars.size(), bars);
    EXPECT_GT(psnr_of(3), with_both - 3);
    bytes.replace(offset_of(system, 4, 0), bars.size(), bars);
    EXPECT_GT(psnr_of(3), 36);
}

TEST_F(Damage, ThatLastsIsConcealedFromFurtherAway) {
    const auto lose_in = [this](std::initializer_list<int> frames) {
        for (const int frame : frames) {
            for (int block = 7; block < 22; ++block) {
                set_status(bytes, offset_of(system, frame, block), 0b1111);
            }
        }
        return psnr_of(4);
    };
    const double from_afar = lose_in({2, 3, 4, 5, 6});
    const double from_the_edges = lose_in({0, 1, 7});
    EXPECT_GT(from_afar, from_the_edges + 3);
    bytes = read_file(clean);
    bytes.replace(offset_of(system, 0, 0), system.bytes(), system.bytes(), '\0');
    EXPECT_TRUE(samples_of(Chain::open(saved()).frame(0)) ==
                samples_of(Chain::open(clean).frame(1)));
}

TEST_F(Damage, OfMissingAndExtraBytesLetsNoFrameSlip) {
    bytes.insert(offset_of(system, 6, 4000) + 17, 700'001, 'U');
    bytes.erase(offset_of(system, 2, 5000) + 33, system.bytes() + 300'000);
    bytes.erase(offset_of(system, 0, 900) + 5, 1);
    EXPECT_THAT(damaged_frames(), ElementsAre(0, 2, 3, 4, 6));
    EXPECT_GT(psnr_of(0), 55);
    EXPECT_GT(psnr_of(6), 55);
    EXPECT_THAT(measured().events("structure"),
                ElementsAre("structure 0-0", "structure 2-4", "structure 6-6"));
    EXPECT_THAT(measured().events("timecode"), IsEmpty());
    const Span last{7 * 1920, 8 * 1920};
    EXPECT_TRUE(std::ranges::equal(Chain::open(saved()).sound(last).channel(0),
                                   Chain::open(clean).sound(last).channel(0)));
    const Outcome outcome = backporch({"render", saved(), "--to", "null"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("700001 bytes too many"), HasSubstr("it is missing")));
}

TEST_F(Damage, OfSoundIsInterpolatedOrSilenced) {
    const std::size_t block = offset_of(system, 2, 6 + 16);
    for (std::size_t at = 8; at < 48; at += 2) {
        bytes.replace(block + at, 2, std::string("\x80\x00", 2));
    }
    EXPECT_EQ(measured().number("bad_audio_samples"), 20);
    EXPECT_THAT(measured().events(), ElementsAre("audio-error 2-2"));
    const Span frame{2 * 1920, 3 * 1920};
    const Frame good = Chain::open(clean).sound(frame);
    const Frame mended = Chain::open(saved()).sound(frame);
    EXPECT_THAT(mended.channel(0),
                testing::Pointwise(testing::FloatNear(2.0F / 32768), good.channel(0)));
    EXPECT_THAT(std::string(*mended.damage()), HasSubstr("lost samples are interpolated"));
    EXPECT_EQ(Chain::open(saved(), "dv100:conceal=off").sound(frame).channel(0)[18], 0);

    // TF1 flags all the sound of a sequence.
    for (int sequence = 0; sequence < 6; ++sequence) {
        bytes[offset_of(system, 4, 150 * sequence) + 5] |= '\x80';
    }
    const Frame silenced = Chain::open(saved()).sound({4 * 1920, 5 * 1920});
    EXPECT_EQ(std::ranges::count(silenced.channel(0), 0.0F), 1920);
    EXPECT_THAT(Findings({"qc", saved()}).events("audio-error"),
                ElementsAre("audio-error 2-2", "audio-error 4-4"));
}

TEST_F(Damage, IsCopiedAsWhatWasMadeOfIt) {
    const int spoilt = spoil(bytes, system, {3, 4}, 0.02, 0b0111);
    render(saved(), scratch / "mended.dv");
    const Findings mended({"measure", scratch / "mended.dv", "-m", "dif"});
    EXPECT_EQ(mended.number("damaged_macroblocks"), 0);
    EXPECT_EQ(mended.number("concealed_macroblocks"), spoilt);
    EXPECT_GT(Difference(pictures_by_ffmpeg(scratch / "mended.dv"), pictures_of(saved())).psnr, 55);

    render(saved(), scratch / "verbatim.dv", {"--from", "dv100:conceal=off"});
    EXPECT_TRUE(read_file(scratch / "verbatim.dv") == bytes);
}

TEST_F(Damage, IncludesAFrameOfAnotherSystem) {
    backporch(
        {"render", "--from", "bars:standard=1080i29.97,frames=1", "-o", scratch / "other.dv"});
    bytes.replace(offset_of(system, 4, 0), system.bytes(), read_file(scratch / "other.dv"));
    EXPECT_THAT(damaged_frames(), ElementsAre(4));
    EXPECT_THAT(std::string(*Chain::open(saved()).frame(4).damage()),
                HasSubstr("it is DV100 1080/60i"));
}

TEST(Framing, KeepsEveryWholePictureInItsPlace) {
    const Scratch scratch;
    for (const std::string standard : {"720p59.94", "1080i25"}) {
        backporch({"render", "--from", "bars:frames=12,standard=" + standard, "--force", "-o",
                   scratch / "a.dv"});
        const std::string whole = read_file(scratch / "a.dv");
        const auto size = static_cast<std::int64_t>(whole.size() / 12);
        EXPECT_TRUE(rc::check([&] {
            const auto any = [](std::int64_t least, std::int64_t end) {
                return *rc::gen::resize(100, rc::gen::inRange(least, end));
            };
            const std::int64_t at = any(2 * size, 6 * size);
            const std::int64_t lost = any(0, 2) * any(0, 3 * size);
            const std::int64_t added = any(0, 2) * any(0, 2 * size);
            RC_PRE((added - lost) % size != 0);
            const std::string bytes = std::string(whole).replace(at, lost, added, '\xA5');
            const dif::Framing framing = dif::find_pictures(
                [&](Span span) {
                    const auto part = std::string_view(bytes).substr(
                        std::min<std::size_t>(span.first, bytes.size()), span.count());
                    return std::vector<std::uint8_t>(part.begin(), part.end());
                },
                std::ssize(bytes));
            RC_ASSERT(framing.pictures.size() == 12U);
            for (std::int64_t number = (at + lost) / size + 1; number < 12; ++number) {
                RC_ASSERT(framing.pictures[number].first == (number * size) + added - lost);
            }
        }));
    }
}

TEST(Framing, CountsFfmpegsUnmarkedPairsAndIgnoresAFlippedBit) {
    const Scratch scratch;
    const dif::System& system = system_named("DV100 720/50p");
    ffmpeg({"-f", "lavfi", "-i", "color=s=960x720:r=50", "-frames:v", "8", "-pix_fmt", "yuv422p",
            "-threads", "3", scratch / "a.dv"});
    const std::string whole = read_file(scratch / "a.dv");
    const auto frames_of = [&](const std::string& bytes) {
        write_file(scratch / "b.dv", bytes);
        return Chain::open(scratch / "b.dv").stream().frames;
    };
    for (const int frame : {2, 3, 4}) {
        for (const int block : {100, 3590}) {
            EXPECT_EQ(frames_of(std::string(whole).erase(offset_of(system, frame, block), 100)), 8)
                << frame << ", " << block;
        }
        std::string flipped = whole;
        flipped[offset_of(system, frame, 0) + 1] ^= 0x08;
        EXPECT_EQ(frames_of(flipped), 8);
    }
}

TEST(Framing, GoesByTheSequencesWhereDsfIsWrong) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=720x576:r=25", "-frames:v", "2", "-pix_fmt", "yuv420p",
            scratch / "a.dv"});
    std::string bytes = read_file(scratch / "a.dv");
    for (std::size_t at = 3; at < bytes.size(); at += dif::sequence_bytes) {
        bytes[at] &= 0x7F;
    }
    write_file(scratch / "b.dv", bytes);
    EXPECT_TRUE(pictures_of(scratch / "b.dv") == pictures_of(scratch / "a.dv"));
}

TEST_F(Damage, IncludesAFrameMadeOfTwoAndOneMadeUp) {
    bytes.erase(offset_of(system, 2, 3000), 2 * system.bytes());
    EXPECT_THAT(std::string(*Chain::open(saved()).frame(2).damage()),
                HasSubstr("two frames, 10:00:00:02 and 10:00:00:04"));

    bytes = read_file(clean).erase(offset_of(system, 3, 0), system.bytes() + 7);
    render(saved(), scratch / "mended.dv", {"--frames", "3:4"});
    EXPECT_EQ(
        Findings({"measure", scratch / "mended.dv", "-m", "dif"}).number("concealed_macroblocks"),
        6075);
    EXPECT_THAT(backporch({"render", saved(), "--from", "packets", "--frames", "3:4", "--to",
                           "ffmpeg", "-o", scratch / "copy.dv"})
                    .err,
                HasSubstr("the frame is missing"));
}

TEST_F(Damage, AtTheEndsOrOfZerosLetsNoFrameSlip) {
    bytes.resize(bytes.size() - 100'000);
    bytes.insert(offset_of(system, 6, 0), 2 * system.bytes(), '\0');
    bytes.replace(offset_of(system, 3, 7) + 3, 77, 77, '\0');
    bytes.erase(0, 1000);
    EXPECT_THAT(damaged_frames(), ElementsAre(0, 3, 5, 7));
    EXPECT_THAT(measured().events("timecode"), IsEmpty());
}

TEST_F(Damage, IsNamedByTheTapesOwnTimecodeAfterABreak) {
    backporch({"render", "--from", "bars:frames=2", "--to", "dv100:timecode=01:00:00:00", "-o",
               scratch / "bars.dv"});
    set_status(bytes, offset_of(system, 3, 7), 0b1111);
    bytes.insert(0, read_file(scratch / "bars.dv"));
    EXPECT_THAT(measured().outcome.out, HasSubstr("on tape from 10:00:00:03"));
    EXPECT_THAT(backporch({"render", saved(), "--to", "null"}).err,
                HasSubstr("on tape 10:00:00:03"));
}

TEST_F(Damage, OfAContainersOwnBytesIsReported) {
    const std::string frame_4 = bytes.substr(offset_of(system, 4, 0), 2000);
    for (const std::string name : {"a.mxf", "a.avi"}) {
        render(clean, scratch / name, {"--to", "dv100"});
        std::string wrapped = read_file(scratch / name);
        write_file(scratch / ("short-" + name),
                   std::string(wrapped).erase(wrapped.find(frame_4) + 5000, 1001));
        write_file(scratch / name, wrapped.replace(wrapped.find(frame_4) - 100, 3000, 3000, '\0'));
        const Chain chain = Chain::open(scratch / name);
        EXPECT_THAT(chain.notices(), HasSubstr("the first being frame 4")) << name;
        ASSERT_EQ(chain.stream().frames, 8);
        for (const int frame : {7, 5, 3}) {
            EXPECT_TRUE(samples_of(chain.frame(frame)) ==
                        samples_of(Chain::open(clean).frame(frame)))
                << name << frame;
        }
    }
    EXPECT_THAT(Chain::open(scratch / "short-a.avi").notices(),
                HasSubstr("any that follows the loss is early"));
}

TEST(Tapes, GiveTheirKnownCounts) {
    BP_NEED_SHARED();
    for (const auto& [name, concealed] : {std::pair("good_quality", 0),
                                          {"perfect", 0},
                                          {"subcode_errors", 0},
                                          {"head_clog", 810},
                                          {"drop_frame", 1350}}) {
        const Findings found({"measure",
                              shared_folder() / ("samples/dv/sony_" + std::string(name) + ".dv"),
                              "-m", "dif"});
        EXPECT_EQ(found.number("concealed_macroblocks"), concealed) << name;
        EXPECT_EQ(found.number("damaged_macroblocks"), 0) << name;
        EXPECT_EQ(found.text("system"), "DV25 525/60");
        EXPECT_EQ(found.outcome.status == 0,
                  name == std::string("good_quality") || name == std::string("perfect"))
            << name;
    }
    const Chain clogged = Chain::open(shared_folder() / "samples/dv/sony_head_clog.dv");
    EXPECT_EQ(clogged.stream().picture().scan, Scan::bottom_first);
    EXPECT_TRUE(clogged.sound({0, 1000}).damage());
}

TEST_F(Damage, DoesNotIncludeTheStartOfARecording) {
    for (int sequence = 0; sequence < 6; ++sequence) {
        bytes[offset_of(system, 5, (150 * sequence) + 6 + (sequence % 2 == 0 ? 64 : 16)) + 5] &=
            0x7F;
    }
    EXPECT_THAT(measured().events(), ElementsAre("record-start 5-5"));
    EXPECT_EQ(measured().outcome.status, 0);
}

} // namespace
} // namespace bp::test
