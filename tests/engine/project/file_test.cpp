#include "project/file_format.hpp"
#include "project/finder.hpp"
#include "support/edits.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"

#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

using namespace project;
namespace fs = std::filesystem;

std::string version_one() {
    return read_file(source_folder() / "tests/engine/project/version-1.bproj");
}

std::string failure_with(const std::string& from, const std::string& to) {
    std::string text = version_one();
    text.replace(text.find(from), from.size(), to);
    return failure_of([&] { project_from(text, "/"); });
}

RC_GTEST_PROP(ProjectFile, ChangesNothing, (std::uint32_t seed)) {
    const Project saved = random_project(seed, 50);
    RC_ASSERT(project_from(text_of(saved, "/some/where"), "/some/where") == saved);
}

TEST(ProjectFile, OfVersionOneOpensWhole) {
    const Project read = project_from(version_one(), "/jobs/news");
    EXPECT_EQ(read.start.to_string(), "00:59:59;28");
    EXPECT_EQ(read.bin.at(0).path, "/jobs/news/media/Съёмка 1.mov");
    EXPECT_EQ(read.bin.at(1).path, "/jobs/caf\xE9.wav");
    EXPECT_EQ(told(read, 0), "0-20 Съёмка 1.mov110, 20-30 Съёмка 1.mov150.5*-1/2, 40-45 Black0");
    EXPECT_EQ(read.tracks[0].clips[1].head->pattern, 21);
    EXPECT_EQ(read.tracks[0].clips[0].tunings.at(Id{31}).at("x").at(9.5), -1);
    EXPECT_EQ(read.tracks.at(1).clips.at(0).routing.to_string(), "2/1+2");
    EXPECT_EQ(read.steps.at(0).spec.get("file"), "a,b.txt");
    EXPECT_EQ(read.deliveries.at(0).range, (Span{5, 25}));
    EXPECT_EQ(read.markers.at(0).note, "Check \"this\"\nand that");
    EXPECT_EQ(Json::parse(text_of(read, "/jobs/news")), Json::parse(version_one()));
}

TEST(ProjectFile, AnEditChangesOnlyItsOwnLine) {
    Project cut = random_project(1, 40);
    const std::string before = text_of(cut, "/");
    cut.tracks[0].clips.at(0).name = "renamed";
    const std::string after = text_of(cut, "/");
    const auto head = std::ranges::mismatch(before, after).in1 - before.begin();
    EXPECT_EQ(before.substr(before.find('\n', head)), after.substr(after.find('\n', head)));
    EXPECT_LT(before.find('\n', head) - before.rfind('\n', head), 400);
}

TEST(ProjectFile, FaultsAreNamed) {
    EXPECT_THAT(failure_with("\"version\": 1", "\"version\": 2, \"new\": 1"),
                HasSubstr("newer version"));
    EXPECT_THAT(failure_with("\"length\":20", "\"length\":21"),
                HasSubstr("clip at frame 20 of V1: it starts before"));
    EXPECT_THAT(failure_with("\"gain_db\"", "\"gain_bd\""),
                HasSubstr("item 1 of 'clips': there is no key 'gain_bd'; did you mean 'gain_db'?"));
    EXPECT_THAT(failure_with("\"medium\":3", "\"medium\":77"), HasSubstr("not in the bin"));
    EXPECT_THAT(failure_with("\"length\":20", "\"length\":1e30"), HasSubstr("'length' is not"));
    EXPECT_THAT(failure_with("\"after\":2", "\"after\":200"), HasSubstr("longer than its clips"));
    EXPECT_THAT(failure_with("00:59:59;28", "00:59:00;00"), HasSubstr("no timecode"));
    EXPECT_THAT(failure_with("\"bin\": [", "\"bin\": " + std::string(300, '[')),
                HasSubstr("nested deeper"));
}

TEST(ProjectFile, PathsFollowTheProjectThroughLinkedFolders) {
    const Scratch scratch;
    fs::create_directories(scratch / "deep/real");
    fs::create_directory_symlink(scratch / "deep/real", scratch / "link");
    write_file(scratch / "a.mov", "x");
    const std::string relative = relative_path(scratch / "a.mov", scratch / "link");
    EXPECT_EQ(relative, "../../a.mov");
    EXPECT_TRUE(fs::equivalent(absolute_path(relative, scratch / "link"), scratch / "a.mov"));
    EXPECT_EQ(relative_path(scratch / "link/b.mov", scratch.path()), "link/b.mov");
}

TEST(Finder, GoesByPathThenNameThenReelAndDoesNotGuess) {
    const Scratch scratch;
    for (const char* name :
         {"one/C01.MXF", "two/C01.MXF", "Take.mov", "take.wav", "take.edl", "deep/er/A001.mov"}) {
        fs::create_directories(fs::path(scratch / name).parent_path());
        write_file(scratch / name, "x");
    }
    Finder finder(scratch.path());
    EXPECT_THAT(finder.find({.path = R"(D:\cards\two\C01.MXF)"}),
                ElementsAre(scratch / "two/C01.MXF"));
    EXPECT_EQ(finder.find({.path = "/gone/c01.mxf"}).size(), 2);
    EXPECT_THAT(finder.find({.name = "TAKE", .reel = "A001"}), ElementsAre(scratch / "Take.mov"));
    EXPECT_THAT(finder.find({.name = "take", .has_pictures = false}),
                ElementsAre(scratch / "take.wav"));
    EXPECT_THAT(finder.find({.name = "other", .reel = "a001"}),
                ElementsAre(scratch / "deep/er/A001.mov"));
    EXPECT_THAT(finder.find({.name = "other"}), IsEmpty());
    // Such names are no patterns of sequences, so the files have moved.
    for (const std::string name : {"take #1.mov", "100% final.mov"}) {
        write_file(scratch / ("one/" + name), "x");
        EXPECT_THAT(Finder(scratch.path()).find({.path = scratch / name}),
                    ElementsAre(scratch / ("one/" + name)));
    }
}

} // namespace
} // namespace bp::test
