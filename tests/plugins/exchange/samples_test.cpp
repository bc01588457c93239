// Lists written by other programs, from the OpenTimelineIO project's test data.
#include "lists.hpp"

#include <nlohmann/json.hpp>

namespace bp::test {
namespace {

std::string sample(const std::string& name) {
    return shared_folder() / "samples/timelines" / name;
}

struct Sample {
    const char* name;
    const char* rate;
    int frames;
};

constexpr std::array<Sample, 21> samples{{{"25fps.edl", "25", 496},
                                          {"avid_example.edl", "24", 81},
                                          {"nucoda_example.edl", "24", 81},
                                          {"premiere_example.edl", "24", 81},
                                          {"cdl.edl", "24", 62},
                                          {"dissolve_test.edl", "24", 20},
                                          {"dissolve_test_3.edl", "24", 137},
                                          {"dissolve_test_4.edl", "24", 477},
                                          {"wipe_test.edl", "24", 20},
                                          {"gap_test.edl", "24", 126},
                                          {"multi_audio.edl", "24", 81982},
                                          {"screening_example.edl", "24", 1049},
                                          {"no_spaces_test.edl", "24", 1049},
                                          {"speed_effects_small.edl", "24", 16636},
                                          {"simple_cut.otio", "24", 19},
                                          {"transition_test.otio", "24", 150},
                                          {"multiple_track.otio", "24", 19},
                                          {"nested_example.otio", "24", 636},
                                          {"screening_example.otio", "24", 1049},
                                          {"premiere_example.otio", "30", 1271},
                                          {"generator_reference_test.otio", "24", 50}}};

TEST_F(Lists, TheSamplesHaveTheirLengthsInEveryFormat) {
    BP_NEED_SHARED();
    for (const auto& [name, rate, frames] : samples) {
        const Outcome outcome = backporch({"info", sample(name), "--rate", rate, "--json"});
        ASSERT_EQ(outcome.status, 0) << outcome.err;
        EXPECT_EQ(nlohmann::json::parse(outcome.out)["frames"], frames) << name;
        const project::Project cut = open(sample(name), rate);
        EXPECT_EQ(read(written(cut, ".edl"), rate).length(), frames) << name;
        EXPECT_EQ(told(read(written(cut, ".otio"), nullptr), 0), told(cut, 0)) << name;
        EXPECT_EQ(read(written(cut, ".bproj"), nullptr).tracks, cut.tracks) << name;
    }
}

TEST_F(Lists, OneCutReadsAlikeFromEdlAndOtio) {
    BP_NEED_SHARED();
    const project::Project edl = open(sample("screening_example.edl"), "24");
    const project::Project otio = open(sample("screening_example.otio"), nullptr);
    EXPECT_EQ(told(edl, 0), told(otio, 0));
    EXPECT_EQ(otio.start.to_string(), "00:59:53:11");
    for (const project::Project& cut : {edl, otio}) {
        EXPECT_THAT(cut.markers, ElementsAre(testing::Field(&project::Marker::frame, 195),
                                             testing::Field(&project::Marker::frame, 219),
                                             testing::Field(&project::Marker::frame, 530)));
    }
}

TEST_F(Lists, TheFaultySamplesAndAMissingRateExitWithTwo) {
    BP_NEED_SHARED();
    for (const auto& [arguments, words] :
         {std::pair(Arguments{"info", sample("dissolve_test_fail.edl"), "--rate", "24"},
                    "event 002"),
          {{"info", sample("timecode_mismatch.edl"), "--rate", "25"}, "event 004"},
          {{"info", sample("25fps.edl")}, "--rate"},
          {{"render", sample("25fps.edl"), "--rate", "25", "--to", "null"},
           "sq001_s001 is offline"}}) {
        const Outcome outcome = backporch(arguments);
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.err, HasSubstr(words));
    }
}

} // namespace
} // namespace bp::test
