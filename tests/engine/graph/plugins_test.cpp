// Each ability of the plugin interface, through a trial plugin loaded from a shared object.
#include "graph/runs.hpp"
#include "support/chain.hpp"
#include "support/matchers.hpp"
#include "support/trial.hpp"

#include <random>

namespace bp::test {
namespace {

/// In this process, and in one of their own.
struct Plugins : testing::TestWithParam<bool>, Trial {
    Plugins() : Trial({}, GetParam() ? Where::in_process : Where::contained) {}
};
INSTANTIATE_TEST_SUITE_P(Both, Plugins, testing::Bool(),
                         [](const auto& each) { return each.param ? "InProcess" : "Contained"; });

TEST_P(Plugins, PassAllFourKindsOfSignal) {
    const auto data = chain({"count", "to-composite", "to-raster", "to-data"});
    const auto raster = data->inputs[0];
    const auto composite = raster->inputs[0];
    EXPECT_EQ(composite->inputs[0]->stream().kind_name(), "picture");
    EXPECT_EQ(composite->stream().format<CompositeFormat>()->sample_rate, 17'734'475);
    EXPECT_EQ(frame(composite, 7).plane<std::int16_t>(1).at(0, 0), -7);
    EXPECT_EQ(raster->stream().format<RasterFormat>()->lines, 625);
    EXPECT_EQ(frame(raster, 7).plane<std::uint16_t>(0).at(1727, 624), 28);
    EXPECT_EQ(frame(data, 7).raw_plane(0).shape.width, 29);
    EXPECT_EQ(frame(data, 9).raw_plane(0).shape.width, 37);
    EXPECT_EQ(data->stream().sound->samples, 192'000);
}

TEST_P(Plugins, RefuseTheWrongKindByName) {
    EXPECT_EQ(failure_of([&] { chain({"count", "to-raster"}); }),
              "to-raster: it needs composite, but its input is picture");
    EXPECT_THAT(failure_of([&] { chain({"count", "to-composite", "convert"}); }),
                HasSubstr("needs pictures, but its input is composite"));
}

TEST_P(Plugins, SideDataLastsAsLongAsItIsTrue) {
    const auto ids = [&](const std::string& step) {
        const Frame result = frame(chain({"count", "tag", step}), 4);
        std::string kept;
        for (const std::string id : {"lasting", "samples", "geometry", "rate"}) {
            kept += result.side_bytes(("trial." + id + "/1").c_str()) ? id + ' ' : "";
        }
        return kept;
    };
    EXPECT_EQ(ids("fail:at=99"), "lasting samples geometry rate ");
    EXPECT_EQ(ids("add"), "lasting geometry rate ");
    EXPECT_EQ(ids("sniff:at=32"), "lasting rate ");
    EXPECT_EQ(ids("halve"), "lasting geometry ");
}

TEST_P(Plugins, DroppedSideDataIsReported) {
    const auto node = chain({"count", "tag", "halve"});
    EXPECT_EQ(frame(node, 4).side_bytes("trial.lasting/1"), "8");
    EXPECT_THAT(messages_up_to(node).at(0).text, HasSubstr("halve: it changes the rate"));
}

TEST_P(Plugins, DamageSpreadsFromEveryFrameRead) {
    const auto node = chain({"count", "tag:at=9", "halve"});
    EXPECT_EQ(frame(node, 4).damage(), "a scratch");
    EXPECT_FALSE(frame(node, 5).damage());
}

TEST_P(Plugins, TakeSeveralInputs) {
    const Scratch scratch;
    render(engine, chain({"count", "add:amount=50"}), {}, {scratch / "clip.y4m"}, {});
    EXPECT_EQ(value(chain({"count", "mix:with=" + scratch / "clip.y4m"}), 3), 3 + 53 + 13);
}

TEST_P(Plugins, AskForSoundAndMakeIt) {
    const auto node = chain({"count", "listen"});
    EXPECT_EQ(value(node, 21), 42);
    const Frame sound = engine.scheduler.request(node, graph::Task::sound({0, 300})).wait();
    EXPECT_EQ(sound.channel(0)[99], 0);
    EXPECT_EQ(sound.channel(1)[250], -150 / 0x1p20F);
}

TEST_P(Plugins, AskAgainAfterSeeingAFrame) {
    const auto node = chain({"count", "add:amount=11", "chase"});
    EXPECT_EQ(value(node, 5), 5 + 44);
    EXPECT_THAT(failure_of([&] { value(node, 80); }), HasSubstr("chase, frame 80"));
}

TEST_P(Plugins, ChangeTheRate) {
    const auto node = chain({"count", "halve"});
    EXPECT_EQ(node->stream().rate, Rational(25, 2));
    EXPECT_EQ(node->stream().samples_of({1, 2}), (Span{3840, 7680}));
    EXPECT_EQ(value(node, 49), 98 + 99);
}

TEST_P(Plugins, FindTheirFormatFromTheData) {
    EXPECT_EQ(chain({"count", "total", "sniff:at=13"})->stream().picture().width,
              10 + 11 + 12 + 13);
}

TEST_P(Plugins, GetAVisibleAdapter) {
    const auto node = chain({"count", "want-ten-bits"});
    EXPECT_EQ(code_at(frame(node, 60), 0, 0, 0), 240);
    EXPECT_EQ(node->inputs[0]->plugin->id, "format");
    EXPECT_THAT(node->inputs[0]->adaptation, HasSubstr("10-bit"));
}

TEST_P(Plugins, FollowKeyframes) {
    const auto node = chain({"count", "add:amount=0@10~40@30"});
    EXPECT_EQ(value(node, 5), 5);
    EXPECT_EQ(value(node, 15), 25);
    EXPECT_EQ(value(node, 50), 90);
}

TEST_P(Plugins, MayBePlainCAndFinishLater) {
    const auto node = chain({"count", "tag", "invert"});
    EXPECT_EQ(value(node, 55), 200);
    EXPECT_EQ(frame(node, 55).side_bytes("trial.lasting/1"), "55");
}

TEST_P(Plugins, WithStateGiveTheSameFramesInAnyOrder) {
    const auto node = chain({"count", "total", "total"});
    std::vector<int> expected;
    for (int number = 0, inner = 0, outer = 0; number < 100; ++number) {
        inner = number + (number % 10 == 0 ? 0 : inner);
        outer = (inner % 251) + (number % 10 == 0 ? 0 : outer);
        expected.push_back(outer % 251);
    }
    std::mt19937 random(625);
    std::deque<std::pair<int, graph::Ticket>> asked;
    for (int turn = 0; turn < 2000; ++turn) {
        const auto number = static_cast<int>(random() % 100);
        asked.emplace_back(number, engine.scheduler.request(node, graph::Task::frame(number)));
        if (asked.size() > 8) {
            // One in three is given up.
            if (random() % 3 != 0) {
                ASSERT_EQ(code_at(asked.front().second.wait(), 0, 0, 0),
                          expected[asked.front().first]);
            }
            asked.pop_front();
        }
    }
}

TEST_P(Plugins, FailAsValuesThatNamePluginAndFrame) {
    const auto node = chain({"count", "fail:at=12", "add"});
    EXPECT_EQ(failure_of([&] { value(node, 12); }), "fail, frame 12: it tripped");
    EXPECT_EQ(failure_of([&] { value(node, 13); }),
              "fail, frame 13: it delivered 1 planes, but declared 3");
    EXPECT_EQ(value(node, 14), 14);
}

TEST_P(Plugins, FollowKeyframesThatAreSplicedFromShots) {
    graph::Recipe recipe = recipe_of({"count", "add"});
    recipe.steps[0].shots["amount"] = {{0, Curve(0.1 + 0.2)}, {10, Curve::parse("0@10~40@30")}};
    const auto node = build(graph::Builder(engine), recipe).output();
    EXPECT_EQ(value(node, 5), 5);
    EXPECT_EQ(value(node, 15), 25);
}

TEST_P(Plugins, LogAndPublishNumbers) {
    const auto node = chain({"count", "talk"});
    frame(node, 3);
    frame(node, 7);
    const auto series = node->surroundings.readings->during({0, 100});
    ASSERT_EQ(series.size(), 1);
    EXPECT_EQ(series[0].name + series[0].unit, "squareV");
    EXPECT_THAT(series[0].by_frame, ElementsAre(std::pair(3, 9.0), std::pair(7, 49.0)));
    const host::Log::Line line = engine.registry.log().lines().back();
    EXPECT_EQ(line.source + ": " + line.text, "talk, frame 7: it is 7");
}

TEST_P(Plugins, ReportAllKindsOfFinding) {
    const graph::Report report = measure(engine, chain({"count:frames=10"}), {}, {"tally", {}}, {});
    EXPECT_EQ(std::get<double>(*report.value("sum")), 45);
    EXPECT_EQ(std::get<std::string>(*report.value("word")), "done");
    EXPECT_THAT(std::get<std::vector<double>>(*report.value("list")), ElementsAre(1, 2.5));
    ASSERT_EQ(report.events.size(), 1);
    EXPECT_EQ(report.events[0].frames, (Span{7, 10}));
    EXPECT_EQ(report.checks.at(0).outcome, Check::Outcome::failed);
    EXPECT_EQ(report.traces.at(0).during({4, 5}).high, 4);
}

} // namespace
} // namespace bp::test
