#include "base/text.hpp"
#include "lists.hpp"
#include "project/file_format.hpp"

#include <fmt/core.h>
#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

using namespace project;
using Otio = Lists;

std::string range(double start, double length, double rate = 25) {
    constexpr std::string_view time =
        R"({{"OTIO_SCHEMA": "RationalTime.1", "rate": {}, "value": {}}})";
    return fmt::format(
        R"("source_range": {{"OTIO_SCHEMA": "TimeRange.1", "start_time": {}, "duration": {}}})",
        fmt::format(time, rate, start), fmt::format(time, rate, length));
}

std::string item(const std::string& schema, const std::string& name, const std::string& rest) {
    return fmt::format(R"({{"OTIO_SCHEMA": "{}", "name": "{}", {}}})", schema, name, rest);
}

std::string children(const std::vector<std::string>& items) {
    return "\"children\": [" + base::join(items, ", ") + ']';
}

/// IDs go by first use, and media that nothing uses are left out.
Project renumbered(Project cut) {
    std::map<Id, Id> numbers{{Id::none, Id::none}};
    const auto renumber = [&](Id& id) {
        id = numbers.try_emplace(id, Id(numbers.size())).first->second;
    };
    for (Track& track : cut.tracks) {
        for (Clip& clip : track.clips) {
            std::ranges::for_each(std::array{&clip.id, &clip.medium, &clip.link},
                                  [&](Id* id) { renumber(*id); });
        }
    }
    std::erase_if(cut.bin, [&](const Medium& medium) { return !numbers.contains(medium.id); });
    std::ranges::for_each(cut.bin, renumber, &Medium::id);
    std::ranges::for_each(cut.markers, renumber, &Marker::id);
    std::ranges::sort(cut.bin, {}, &Medium::id);
    return cut;
}

RC_GTEST_FIXTURE_PROP(Otio, ARoundTripChangesNothing, (std::uint32_t seed)) {
    Project cut = random_project(seed, 40);
    cut.name = "Cut";
    if (seed % 2 == 0) {
        cut.rate = {30000, 1001};
        cut.start = {107'892, 30, true};
    }
    RC_ASSERT(text_of(renumbered(read(written(cut, ".otio"), nullptr)), {}) ==
              text_of(renumbered(cut), {}));
}

TEST_F(Otio, FlattensNestedItemsThroughTheirRangesAndSpeeds) {
    const std::string twice =
        R"("effects": [{"OTIO_SCHEMA": "LinearTimeWarp.1", "time_scalar": 2}], )";
    const std::string inner = item(
        "Track.1", "",
        children({item("Clip.1", "b", range(100, 10)), item("Clip.1", "c", range(400, 40, 50))}));
    const std::string over =
        item("Track.1", "",
             children({item("Gap.1", "", range(0, 8)), item("Clip.1", "d", range(0, 2))}));
    const Project cut = read(item(
        "Sequence.1", "",
        children({item("Clip.1", "a", range(5, 3)),
                  item("Stack.1", "Nest", twice + range(4, 6) + ", " + children({inner, over})),
                  item("Filler.1", "", range(0, 2))})));
    EXPECT_EQ(told(cut, 0), "0-3 a5, 3-6 b104*2/1, 6-9 c200*2/1, 9-11 Black0");
    EXPECT_EQ(told(cut, 1), "5-6 d0*2/1");
    EXPECT_THAT(said, HasSubstr("flattened, and lose their own names and metadata: Nest"));
}

TEST_F(Otio, HandsBackMetadataAndUnknownSchemas) {
    const std::string effect = R"({"OTIO_SCHEMA": "Blur.7", "radius": NaN, "reach": -Infinity})";
    const std::string text = item(
        "Timeline.1", "T",
        R"("metadata": {"studio": {"job": "NaN"}}, "tracks": )" +
            item("Stack.1", "",
                 children({item(
                     "Track.1", "V",
                     R"("metadata": {"lock": true}, )" +
                         children({item("Clip.1", "a",
                                        range(0, 5) + R"(, "metadata": {"take": 3}, "effects": [)" +
                                            effect + "]"),
                                   item("Hologram.2", "h", range(0, 4) + R"(, "depth": 9)"),
                                   item("Clip.1", "b", range(0, 5))}))})));
    const Project cut = read(text);
    EXPECT_THAT(said, AllOf(HasSubstr("not applied: a"), HasSubstr("unknown schemas")));
    const std::string again = written(read(written(cut, ".bproj"), nullptr), ".otio");
    const Json json = parse_json(again);
    const Json& track = json["tracks"]["children"][0];
    EXPECT_EQ(json["metadata"]["studio"]["job"], "NaN");
    EXPECT_EQ(track["metadata"]["lock"], true);
    EXPECT_EQ(track["children"][0]["metadata"]["take"], 3);
    EXPECT_EQ(track["children"][0]["effects"][0], parse_json(effect));
    EXPECT_EQ(track["children"][1]["depth"], 9);
    EXPECT_THAT(again, HasSubstr("\"radius\": NaN"));
    EXPECT_EQ(
        told(read("\xEF\xBB\xBF\r\n\t" + base::lower_case(item("Clip.1", "a", range(3, 5)))), 0),
        "0-5 a3");
}

TEST_F(Otio, RefusesTheAbsurd) {
    const auto failure = [&](const std::string& text) { return failure_of([&] { read(text); }); };
    std::string deep;
    for (int depth = 0; depth < 5000; ++depth) {
        deep += R"({"OTIO_SCHEMA": "Stack.1", "children": [)";
    }
    EXPECT_THAT(failure(deep), HasSubstr("nested deeper"));
    EXPECT_THAT(failure(item("Clip.1", "a", range(0, 1e18))), HasSubstr("beyond the limit"));
    EXPECT_THAT(failure(item("Clip.1", "a", range(0, -1))), HasSubstr("negative length"));
    EXPECT_THAT(failure(item("Clip.1", "a", range(0, 1, 0))), HasSubstr("the rate 0"));
    EXPECT_THAT(failure(item("Clip.1", "a", "\"source_range\": null")),
                HasSubstr("clip 'a' has no source range"));
    write_file(scratch / "large.otio", item("Clip.1", "a", range(0, 1)) + std::string(5000, ' '));
    std::filesystem::resize_file(scratch / "large.otio", std::uintmax_t{1} << 34);
    EXPECT_THAT(failure_of([&] { open(scratch / "large.otio", "25"); }),
                HasSubstr("limit of 128 MB"));
}

} // namespace
} // namespace bp::test
