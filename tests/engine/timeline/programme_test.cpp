// Timelines of flat pictures and steady sound, whose right results follow from formulas.
#include "project/edits.hpp"
#include "signal/blend.hpp"
#include "support/chain.hpp"
#include "support/edits.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/sound.hpp"
#include "support/trial.hpp"
#include "timeline/delivery.hpp"
#include "timeline/target.hpp"

#include <fmt/core.h>
#include <hwy/targets.h>

namespace bp::test {
namespace {

using namespace project;
using Kind = Transition::Kind;

struct Timeline : testing::Test {
    /// 40 frames, whose luma is `luma` + `rise` for each field, and sound that FFmpeg's aevalsrc
    /// makes of `sound`.
    Id add_medium(int luma, int rise, const char* order = "tff", const std::string& sound = "0.5",
                  const char* raster = "64x32") {
        const std::string path = scratch / fmt::format("{}.mkv", cut.bin.size());
        const bool is_bottom_first = order[0] == 'b';
        const char* second = order[0] == 'p' ? "0" : (is_bottom_first ? "1-mod(Y,2)" : "mod(Y,2)");
        ffmpeg({"-f", "lavfi", "-i",
                fmt::format("color=s={}:r=25:d=1.6,format=yuv422p,geq=lum='{}+{}*(2*N+{})':cb=128:"
                            "cr=128,setfield={}",
                            raster, luma, rise, second, order),
                "-f", "lavfi", "-i", "aevalsrc='" + sound + "':s=48000:d=1.6", "-c:v", "ffv1",
                "-c:a", "pcm_f32le", "-field_order",
                order[0] == 'p' ? "progressive" : (is_bottom_first ? "bb" : "tt"), path});
        return add_medium({.path = path,
                           .reader = Spec::parse(fmt::format(
                               "ffmpeg:scan={}", order[0] == 'p' ? "progressive" : order))});
    }
    /// Two frames of the green of BT.2020, with FFmpeg's name of a transfer curve.
    Id add_tagged(const char* raster, const char* transfer) {
        const std::string path = scratch / fmt::format("{}.mkv", cut.bin.size());
        ffmpeg({"-f", "lavfi", "-i",
                fmt::format("color=s={}:r=25:d=0.08,format=yuv422p10,lutyuv=y=658:u=189:v=100",
                            raster),
                "-c:v", "ffv1", "-colorspace", "bt2020nc", "-color_primaries", "bt2020",
                "-color_trc", transfer, path});
        return add_medium({.path = path});
    }
    Id add_medium(const graph::Input& input) {
        const Id id = IdSource(cut)();
        cut.bin.emplace_back(timeline::medium_of(input)).id = id;
        shelf.stock(builder, cut, true);
        timeline::adopt_format(cut, shelf.node_of(cut.bin.back())->stream());
        cut = *timeline::informed(std::make_shared<Project>(cut), shelf);
        return id;
    }
    Id put(Id medium, Span frames, std::int64_t at, int track = 0) {
        const std::int64_t first = find(cut.bin, medium)->extent->first;
        return put_clip(cut, static_cast<int>(medium), {first + frames.first, first + frames.end},
                        at, track);
    }
    timeline::Programme programme() {
        shelf.stock(builder, cut, true);
        return compile(builder, std::make_shared<Project>(cut), shelf, chains, "");
    }
    /// The luma of two rows in the middle of each frame, the upper first.
    std::vector<int> rows(Span frames, int x = 32) {
        const graph::NodeRef node = programme().node;
        std::vector<int> values;
        for (std::int64_t number = frames.first; number < frames.end; ++number) {
            const Frame frame = trial.frame(node, number);
            values.insert(values.end(), {code_at(frame, 0, x, 16), code_at(frame, 0, x, 17)});
        }
        return values;
    }
    Frame sound(Span samples) {
        return trial.engine.scheduler.request(programme().node, graph::Task::sound(samples)).wait();
    }
    Clip& sound_clip(std::int64_t frame) {
        return *find_clip(cut, cut.tracks.back().clip_at(frame)->id);
    }

    Scratch scratch;
    Trial trial;
    graph::Builder builder{trial.engine};
    Project cut;
    timeline::Shelf shelf;
    timeline::ClipChains chains;
};

TEST_F(Timeline, ADissolveAdvancesFieldByField) {
    for (const char* order : {"tff", "bff"}) {
        cut = {};
        shelf = {};
        std::filesystem::remove_all(scratch / "0.mkv");
        std::filesystem::remove_all(scratch / "1.mkv");
        put(add_medium(40, 0, order), {10, 20}, 0);
        set_transition(cut, put(add_medium(200, 0, order), {10, 20}, 10), Edge::head,
                       Kind::dissolve, 4);
        const std::vector<int> top_first{40, 40, 40, 60, 80, 100, 120, 140, 160, 180, 200, 200};
        const std::vector<int> bottom_first{40, 40, 60, 40, 100, 80, 140, 120, 180, 160, 200, 200};
        EXPECT_EQ(rows({7, 13}), order[0] == 't' ? top_first : bottom_first);
    }
}

TEST_F(Timeline, AWipeMovesFieldByField) {
    put(add_medium(40, 0), {10, 20}, 0);
    set_transition(cut, put(add_medium(200, 0), {10, 20}, 10), Edge::head, Kind::wipe, 4);
    EXPECT_THAT(rows({9, 10}, 15), ElementsAre(200, 200));
    EXPECT_THAT(rows({9, 10}, 16), ElementsAre(40, 200));
    EXPECT_THAT(rows({9, 10}, 24), ElementsAre(40, 40));
}

TEST_F(Timeline, UpperTracksCoverAndFadeToLowerOnes) {
    put(add_medium(100, 0), {0, 6}, 0);
    const Id upper = put(add_medium(200, 0), {0, 6}, 2, 1);
    set_transition(cut, upper, Edge::head, Kind::dissolve, 1);
    set_transition(cut, upper, Edge::tail, Kind::dissolve, 1);
    EXPECT_THAT(rows({1, 4}), ElementsAre(100, 100, 100, 150, 200, 200));
    EXPECT_THAT(rows({7, 8}), ElementsAre(200, 108));
    cut.tracks[0].solo = true;
    EXPECT_THAT(rows({5, 7}), ElementsAre(100, 100, 16, 16));
}

TEST_F(Timeline, RetimedFieldsNeverRunTheWrongWay) {
    const Id clip = put(add_medium(20, 2), {10, 20}, 0);
    const auto at_speed = [&](Rational speed) {
        set_speed(cut, with_linked(cut, {clip}), speed);
        return rows({0, 3});
    };
    EXPECT_THAT(at_speed(2), ElementsAre(60, 64, 68, 72, 76, 80));
    EXPECT_THAT(at_speed({1, 2}), ElementsAre(60, 60, 62, 62, 64, 64));
    EXPECT_THAT(at_speed(-1), ElementsAre(98, 96, 94, 92, 90, 88));
    // A freeze holds the first field of its frame.
    EXPECT_THAT(at_speed(0), testing::Each(96));
}

TEST_F(Timeline, ASpeedMayMakeThePicturesBetween) {
    // The fields rise by 16 ten-bit codes each, and the clip runs from 400 to 704.
    const Id clip = put(add_medium(20, 4), {10, 20}, 0);
    const Project plain = cut;
    for (const char* motion : {"blend", "compensate"}) {
        const auto at_speed = [&](Rational speed) {
            cut = plain;
            find_clip(cut, clip)->conform.set("motion", motion);
            set_speed(cut, with_linked(cut, {clip}), speed);
            return rows({0, 3});
        };
        EXPECT_THAT(at_speed({1, 4}), ElementsAre(400, 404, 408, 412, 416, 420));
        EXPECT_THAT(at_speed({3, 4}), ElementsAre(400, 412, 424, 436, 448, 460));
        EXPECT_THAT(at_speed({-1, 2}), ElementsAre(704, 696, 688, 680, 672, 664));
        EXPECT_THAT(at_speed(-2), ElementsAre(704, 672, 640, 608, 576, 544));
    }
}

TEST_F(Timeline, SlowMotionShowsThePicturesThatItsRateWouldDrop) {
    put(add_medium(16, 0, "prog"), {0, 1}, 0);
    const std::string path = scratch / "50p.y4m";
    ffmpeg({"-f", "lavfi", "-i",
            "color=s=64x32:r=50:d=1,format=yuv422p,geq=lum='100+4*mod(N,2)':cb=128:cr=128", path});
    const Id clip = put(add_medium({.path = path}), {2, 10}, 1);
    find_clip(cut, clip)->conform.set("motion", "compensate");
    set_speed(cut, {clip}, {1, 2});
    EXPECT_THAT(rows({1, 4}), ElementsAre(400, 400, 416, 416, 400, 400));
}

TEST_F(Timeline, TellsAConverterOfCutsThatHardlyShow) {
    const Id medium = add_medium(20, 1, "prog");
    put(medium, {0, 4}, 0);
    put(medium, {4, 8}, 4);
    put(medium, {9, 13}, 8);
    const graph::NodeRef node = builder.add(
        BP_KIND_STEP, Spec::parse("convert:to=64x32p50,motion=blend"), programme().node);
    const auto luma = [&](int number) { return code_at(trial.frame(node, number), 0, 32, 16); };
    EXPECT_EQ(luma(7), (luma(6) + luma(8)) / 2) << "the second clip only goes on";
    EXPECT_EQ(luma(15), luma(14));
    EXPECT_EQ(luma(16), luma(14) + 16);
}

TEST_F(Timeline, AChangeOfFieldOrderKeepsTheOrderInTime) {
    put(add_medium(16, 0), {0, 1}, 0);
    put(add_medium(20, 2, "bff"), {0, 2}, 1);
    EXPECT_THAT(rows({1, 3}), ElementsAre(20, 22, 24, 26));
}

TEST_F(Timeline, SoundFadesAndTakesGainRoutingMuteAndSolo) {
    const Id steady = add_medium(16, 0, "tff", "0.5|0.25");
    put(steady, {10, 20}, 0);
    put(add_medium(16, 0, "tff", "0|0"), {10, 20}, 10);
    set_transition(cut, sound_clip(10).id, Edge::head, Kind::power, 4);
    EXPECT_FLOAT_EQ(sound({19'200, 19'201}).channel(0)[0], 0.5F / std::sqrt(2.0F));
    set_transition(cut, sound_clip(10).id, Edge::head, Kind::dissolve, 4);
    EXPECT_FLOAT_EQ(sound({17'280, 17'281}).channel(0)[0], 0.375F);

    sound_clip(0).gain_db = Curve::parse("0@0~-40@2");
    sound_clip(0).routing = signal::Routing::parse("2/-/1+2");
    const Frame routed = sound({1920, 1921});
    EXPECT_FLOAT_EQ(routed.channel(0)[0], 0.025F);
    EXPECT_EQ(routed.channel(1)[0], 0);
    EXPECT_FLOAT_EQ(routed.channel(2)[0], 0.075F);

    put(steady, {0, 5}, 0, 1);
    EXPECT_FLOAT_EQ(sound({0, 1}).channel(0)[0], 0.75F);
    cut.tracks.back().solo = true;
    EXPECT_FLOAT_EQ(sound({0, 1}).channel(0)[0], 0.5F);
    cut.tracks.back().muted = true;
    EXPECT_EQ(sound({0, 1}).channel(0)[0], 0);
}

TEST_F(Timeline, SoundFollowsTheSpeed) {
    const Id clip = put(add_medium(16, 0, "tff", "0.5*sin(2000*PI*t)|t/2"), {10, 30}, 0);
    set_speed(cut, with_linked(cut, {clip}), 2);
    EXPECT_NEAR(amplitude_at(sound({4800, 9600}).channel(0), 2000, 48000), 0.5, 1e-4);
    EXPECT_NEAR(sound({4800, 4801}).channel(1)[0], (0.4 + 0.2) / 2, 1e-5);
    set_speed(cut, with_linked(cut, {clip}), -1);
    EXPECT_NEAR(sound({4800, 4801}).channel(1)[0], (1.2 - 0.1 - (1 / 48000.0)) / 2, 1e-6);
}

TEST_F(Timeline, OtherRastersAndRatesAreConvertedAndHdrIsRefusedByName) {
    put(add_medium({.reader = Spec::parse("bars:standard=576i25,frames=9")}), {0, 2}, 0);
    put(add_medium({.reader = Spec::parse("bars:standard=720p50,frames=18")}), {0, 2}, 2);
    put(add_medium({.reader = Spec::parse("bars:standard=486i29.97,frames=9")}), {0, 2}, 4);
    const Id other = put(add_tagged("64x36", "arib-std-b67"), {0, 2}, 6);
    const timeline::Programme made = programme();
    const Frame converted = trial.frame(made.node, 2);
    EXPECT_EQ(code_at(converted, 0, 20, 70), 64);
    EXPECT_NEAR(code_at(converted, 0, 20, 288), 940, 1);
    EXPECT_EQ(converted.side<Timecode>()->to_string(), "10:00:00:02");
    EXPECT_NEAR(code_at(trial.frame(made.node, 5), 0, 20, 288), 940, 1);
    ASSERT_EQ(made.faults.size(), 1);
    EXPECT_EQ(made.faults[0].clip, other);
    EXPECT_THAT(made.faults[0].text, HasSubstr("no conversion from HDR (HLG) to SDR"));
    EXPECT_NO_THROW(require_playable(made, *made.node, Span{0, 6}));
    EXPECT_THAT(failure_of([&] { require_playable(made, *made.node, {}); }),
                HasSubstr("the clip at 10:00:00:06"));
}

TEST_F(Timeline, OfHdrConformsHdrAndRefusesTheRest) {
    put(add_tagged("64x36", "smpte2084"), {0, 2}, 0);
    put(add_tagged("128x72", "smpte2084"), {0, 2}, 2);
    put(add_tagged("64x36", "bt709"), {0, 2}, 4);
    const timeline::Programme made = programme();
    EXPECT_EQ(made.node->stream().picture().transfer, Transfer::pq);
    EXPECT_TRUE(samples_of(trial.frame(made.node, 0)) == samples_of(trial.frame(made.node, 2)));
    ASSERT_EQ(made.faults.size(), 1);
    EXPECT_THAT(made.faults[0].text, HasSubstr("no conversion from SDR to HDR (PQ)"));
}

TEST_F(Timeline, ConvertsWideColoursEvenAtItsOwnRaster) {
    put(add_medium({.reader = Spec::parse("bars:standard=720p25,frames=2")}), {0, 2}, 0);
    put(add_tagged("1280x720", "bt709"), {0, 2}, 2);
    const timeline::Programme made = programme();
    EXPECT_TRUE(made.faults.empty());
    // Pure green of BT.2020 is clipped to that of BT.709.
    EXPECT_NEAR(code_at(trial.frame(made.node, 2), 0, 20, 20), 64 + (876 * 0.7152), 2);
}

TEST_F(Timeline, FramingMovesByFieldsJumpsAtCutsAndGlidesThroughDissolves) {
    const Id bars = add_medium({.reader = Spec::parse("bars:standard=720p50,frames=99")});
    const std::array clips{put(bars, {10, 21}, 0), put(bars, {30, 39}, 11),
                           put(bars, {50, 60}, 20)};
    const Delivery delivery = timeline::delivery_from(timeline::presets()[1], cut, "");
    const Id step = delivery.steps[0].id;
    find_clip(cut, clips[0])->tunings[step]["x"] = Curve::parse("-1@0~1@20");
    find_clip(cut, clips[2])->tunings[step]["x"] = Curve(1);
    set_transition(cut, clips[2], Edge::head, Kind::dissolve, 4);
    const graph::NodeRef last = build_output(builder, programme(), &delivery).output();
    const Curve& x = *last->surroundings.settings.at("x").number;
    // A frame of the 50p timeline is a field of the delivery.
    for (const auto& [field, value] :
         {std::pair(0, -1.0), {1, -0.9}, {10, 0.0}, {9, -0.1}, {11, 0.0}, {19, 0.25}, {22, 1.0}}) {
        EXPECT_NEAR(x.at(field / 2.0), value, 1e-9) << field;
    }
    EXPECT_NEAR(trial.frame(last, 0).side<Framing>()->left, 0, 1e-9);
    EXPECT_NEAR(trial.frame(last, 12).side<Framing>()->left, 0.25, 1e-9);
}

TEST_F(Timeline, ADeliveryIsReadBackAndComparedWithItsPlan) {
    put(add_medium({.reader = Spec::parse("bars:frames=9")}), {0, 9}, 0);
    Delivery delivery = timeline::delivery_from(timeline::presets()[0], cut, scratch / "a");
    delivery.range = {2, 6};
    delivery.routing = signal::Routing::parse("2/-/2");
    const timeline::Outcome good = deliver(trial.engine, programme(), delivery, false, {});
    EXPECT_FALSE(good.has_faults);
    EXPECT_EQ(good.checks.size(), 10);
    EXPECT_THAT(good.messages, testing::Contains(testing::Field(&graph::Message::text,
                                                                "route: channel 1 is dropped")));
    EXPECT_THAT(ffprobe({"-show_streams", scratch / "a-625-letterbox.mov"}),
                AllOf(HasSubstr("nb_frames=4"), HasSubstr("timecode=10:00:00:02"),
                      HasSubstr("channels=3"), HasSubstr("display_aspect_ratio=4:3")));

    delivery.path = scratch / "bare.y4m";
    const timeline::Outcome bare = deliver(trial.engine, programme(), delivery, false, {});
    EXPECT_TRUE(bare.has_faults);
    EXPECT_THAT(bare.messages.back().text, HasSubstr("it has channels 0, but the plan says 3"));
}

TEST_F(Timeline, ADeliveryAtAnotherRateStaysWithinItsRangeInAnyFile) {
    put(add_medium({.reader = Spec::parse("bars:standard=625,frames=40")}), {0, 40}, 0);
    Delivery delivery = timeline::delivery_from(timeline::presets()[3], cut, scratch / "a");
    delivery.range = {25, 30};
    // From 1 to 1.2 s. Frame 29 starts at 0.968 s, and the last field of frame 35 at 1.185 s.
    EXPECT_EQ(target_of(graph::Builder(trial.engine), programme(), delivery, false).frames,
              (Span{30, 36}));
    for (const char* name : {"a.ts", "a.wav"}) {
        delivery.path = scratch / name;
        for (const auto& check : deliver(trial.engine, programme(), delivery, false, {}).checks) {
            EXPECT_EQ(check.found, check.planned) << name << ' ' << check.what;
        }
    }
}

TEST(Blend, EveryTargetEqualsThePlainKernel) {
    std::mt19937 random(601);
    std::array<std::vector<std::uint16_t>, 4> words;
    std::array<std::vector<std::uint8_t>, 4> bytes;
    for (int row = 0; row < 4; ++row) {
        std::generate_n(std::back_inserter(words.at(row)), 131, std::ref(random));
        std::generate_n(std::back_inserter(bytes.at(row)), 131, std::ref(random));
    }
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        for (const int weight : {0, 1, 5461, 8192, signal::full_weight}) {
            for (const auto& [row, kernels] :
                 {std::pair(2, signal::blend_kernels()), {3, signal::reference_blend_kernels()}}) {
                kernels.words(words[0].data(), words[1].data(), weight, 131, words.at(row).data());
                kernels.bytes(bytes[0].data(), bytes[1].data(), weight, 131, bytes.at(row).data());
            }
            EXPECT_EQ(words[2], words[3]);
            EXPECT_EQ(bytes[2], bytes[3]);
        }
    }
    hwy::SetSupportedTargetsForTest(0);
    EXPECT_EQ(words[2], words[1]);
}

} // namespace
} // namespace bp::test
