// Reading lessons, and the commands that list, make and export them.
#include "lessons/example.hpp"
#include "lessons/panes.hpp"
#include "lessons/shipped.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <nlohmann/json.hpp>
#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

using lessons::Language;
using lessons::Lesson;

Lesson read(const std::string& text) {
    static const host::Registry registry(engine_for_lessons().plugins);
    return lessons::parse_lesson(registry, text, "my.lesson");
}

std::string chain_of(const lessons::Scene& scene, const std::string& tile) {
    const graph::Recipe recipe = scene.seen_by(scene.tile(tile)).recipe(scene.tile(tile).at);
    std::string words = recipe.input.reader.value_or(Spec()).to_string();
    for (const graph::Recipe::Step& step : recipe.steps) {
        words += ' ' + step.spec.to_string();
    }
    return words;
}

TEST(LessonFile, GivesEachTileItsVariantOfOneChain) {
    const Lesson lesson = read(example_lesson);
    lessons::Scene scene = lesson.page(1).scene_with({"gain=42,5", "Signal = SMPTE"});
    EXPECT_EQ(chain_of(scene, "ntsc"),
              "bars:standard=486i29.97,frames=5,type=smpte composite-encode:system=ntsc "
              "channel:chroma-gain=42.5 composite-decode:method=notch");
    EXPECT_THAT(chain_of(scene, "wave"), testing::EndsWith("system=pal channel:chroma-gain=42.5"));
    scene.picked_viewer = "ntsc";
    EXPECT_THAT(chain_of(scene, "wave"), testing::EndsWith("system=ntsc channel:chroma-gain=42.5"));
    EXPECT_EQ(scene.title_of(scene.tile("wave"), Language::ru), "One line · NTSC");
    EXPECT_EQ(lesson.page(1).control("gain").reading_in(scene, Language::ru), "42,5%");
    EXPECT_EQ(lesson.page(1).text.en, "Gain is g = out / in.");
    EXPECT_EQ(lesson.page(2).start.frame, 2);
    EXPECT_THAT(failure_of([&] { return lesson.page(1).scene_with({"gain=201"}); }),
                HasSubstr("gain: 201 is not from 0 to 200"));
}

TEST(LessonFile, ReadsTheSameHoweverItWasTyped) {
    const Lesson clean = read(example_lesson);
    for (const auto& [from, to] : {std::pair("\n", "\r\n"),
                                   {"\n", " \t\n\n"},
                                   {"\n", "\n  "},
                                   {" = ", "="},
                                   {" = ", "\u00A0=\u00A0"},
                                   {"[tile pal]", "[ TILE  Pal ]  # the first"},
                                   {"title.en", "Title.EN"},
                                   {"title.en", "title"},
                                   {"by 2.5", "BY 2,5 # fine"},
                                   {"| ntsc", "|NTSC"}}) {
        const Lesson typed = read(with_replaced(example_lesson, from, to));
        const lessons::Page& page = typed.page(1);
        EXPECT_EQ(typed.title, clean.title) << to;
        EXPECT_EQ(page.layout.to_string(), "(pal | ntsc) / wave*0.8") << to;
        EXPECT_EQ(chain_of(page.start, "ntsc"), chain_of(clean.page(1).start, "ntsc")) << to;
        EXPECT_EQ(page.control("gain").positions(), 81) << to;
    }
}

TEST(LessonFile, NamesTheLineOfEachFault) {
    using Case = std::array<std::string, 3>;
    for (const auto& [from, to, words] :
         {Case{"step = channel", "step = chanel", "line 5: there is no step 'chanel'"},
          Case{"system=pal", "system=pel", "line 4: "},
          Case{"step decoder", "step channel", "line 6: the name 'channel' is taken"},
          Case{"[tile ntsc]", "[tile pal]", "line 12: line 8 has a tile 'pal' already"},
          Case{"[tile ntsc]", "[tile ntsc", "line 12: the bracket"},
          Case{"source.standard", "source.standart", "line 14: bars has no parameter 'standart'"},
          Case{"at = channel", "at = link", "line 19: the chain has no step 'link'"},
          Case{"follows = pal", "follows = wave", "line 20: 'wave' is not a viewer"},
          Case{"shows = line:line=100", "", "line 17: the tile needs 'shows'"},
          Case{"0 to 200", "0 to 300", "line 25: "},
          Case{"0 to 200", "0 - 200", "line 25: a range is written"},
          Case{"0 to 200", "0 to 90", "line 23: channel.chroma-gain starts at 100, outside"},
          Case{"label.ru", "lable.ru", "line 27: a control has no setting 'lable'; did you mean"},
          Case{"label.ru", "label.de", "line 27: there is no language 'de'"},
          Case{"EBU | SMPTE", "EBU", "line 32: there are 1 names for 2 choices"},
          Case{"pal | ntsc /", "(pal | ntsc /", "line 36: a bracket is not closed"},
          Case{"pal | ntsc /", "pal | secam /", "line 36: there is no [tile secam]"},
          Case{"pal | ntsc /", std::string(5000, '('), "line 36: its brackets are nested"},
          Case{"    g = out / in.", "large.", "line 39: a text goes on only over indented"},
          Case{"play = on", "rate = banana", "line 47: 'banana' is no frame rate"},
          Case{"step = channel", "step = channel:chroma-gain=100@0~0@4",
               "line 23: channel.chroma-gain has keyframes"},
          Case{"play = on", "play = maybe", "line 47: 'play' is on or off"},
          Case{"title.ru = Две системы", "format = 2", "line 2: it is from a newer version"}}) {
        EXPECT_THAT(failure_of([&, from = from, to = to] {
                        return read(with_replaced(example_lesson, from, to));
                    }),
                    HasSubstr("my.lesson: " + words));
    }
}

RC_GTEST_PROP(LessonFile, IsReadOrRefusedByLineWhateverIsSpoilt, ()) {
    std::string text = example_lesson;
    for (int faults = *rc::gen::inRange(1, 4); faults > 0; --faults) {
        const auto at = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()));
        text.replace(
            at, *rc::gen::inRange<std::size_t>(0, 12),
            *rc::gen::element<std::string>("", "\n", "=", "|", "(", ",", ".", "\"", "-", "9e99"));
    }
    const auto lesson = attempt([&] { return read(text); });
    if (!lesson) {
        RC_ASSERT(std::string(lesson.error().what()).starts_with("my.lesson: line "));
    }
}

TEST(Arrangement, SharesTheRoomToThePixel) {
    const auto places =
        lessons::Arrangement::parse("a*2 | (b / c*3) | d").places({10, 20, 396, 196}, 4);
    std::vector<std::array<int, 4>> found;
    found.reserve(places.size());
    for (const auto& [left, top, width, height] : places) {
        found.push_back({left, top, width, height});
    }
    EXPECT_EQ(found,
              (std::vector<std::array<int, 4>>{
                  {10, 20, 196, 196}, {210, 20, 96, 46}, {210, 70, 96, 146}, {310, 20, 96, 196}}));
}

class LessonsCommand : public testing::Test {
protected:
    LessonsCommand() {
        std::filesystem::create_directories(folder);
        write_file(folder + "mine.lesson", example_lesson);
    }

    [[nodiscard]] Outcome lessons(const Arguments& arguments) const {
        Arguments all{"env", "LC_ALL=C", "XDG_CONFIG_HOME=" + scratch / "", program_path(),
                      "lessons"};
        all.insert(all.end(), arguments.begin(), arguments.end());
        return run(all);
    }

    /// As FFmpeg reads it: one pixel of each frame.
    static std::string pixels_of(const std::string& path, int x, int y) {
        return ffmpeg({"-i", path, "-vf",
                       "format=rgb24,crop=1:1:" + std::to_string(x) + ':' + std::to_string(y), "-f",
                       "rawvideo", "-"});
    }

    Scratch scratch;
    std::string folder = scratch / "backporch/lessons/";
};

TEST_F(LessonsCommand, ListsTheOthersBesideABrokenOne) {
    write_file(folder + "broken.lesson", with_replaced(example_lesson, "at = ", "at "));
    // As an old editor saves Russian.
    write_file(folder + "old.lesson",
               run({"iconv", "-f", "UTF-8", "-t", "CP1251", folder + "mine.lesson"}).out);
    const Outcome listed = lessons({"--json", "--language", "ru"});
    EXPECT_EQ(listed.status, 0);
    EXPECT_THAT(listed.err, HasSubstr("broken.lesson: line 19: it is not of the form"));
    const nlohmann::json all = nlohmann::json::parse(listed.out);
    ASSERT_EQ(all.size(), shipped_ids().size() + 2);
    EXPECT_EQ(all.back()["id"], "old");
    EXPECT_EQ(all.back()["title"], "Две системы");
    EXPECT_EQ(lessons({"check", "mine"}).status, 0);
    EXPECT_EQ(lessons({"check", "broken", "mine"}).status, 1);
}

TEST_F(LessonsCommand, FindsAChainThatFailsAtOneSetting) {
    write_file(
        folder + "mine.lesson",
        with_replaced(with_replaced(with_replaced(example_lesson, "source.type", "source.standard"),
                                    "100/0/75/0 | smpte", "576i25 | 720p50"),
                      "EBU | SMPTE", "SD | HD"));
    const Outcome checked = lessons({"check", "mine"});
    EXPECT_EQ(checked.status, 1);
    EXPECT_THAT(checked.out, AllOf(HasSubstr("mine.lesson: line 4: composite-encode"),
                                   HasSubstr("(page 1, with signal at HD)")));
}

TEST_F(LessonsCommand, ExportsAStillAndAClipThatSweepsAControl) {
    const std::string still = scratch / "page.png";
    const Arguments page{"export", "mine", "--page", "2", "--size", "640x360", "-o"};
    const auto exported = [&](const Arguments& more) {
        Arguments all = page;
        all.insert(all.end(), more.begin(), more.end());
        return lessons(all);
    };
    ASSERT_EQ(exported({still, "--set", "gain=100"}).status, 0);
    // The sixth of eight bars, in a picture 388 pixels wide.
    const std::string red = pixels_of(still, 393, 180);
    ASSERT_EQ(red.size(), 3U);
    EXPECT_NEAR(red[0] & 0xFF, 191, 12);
    EXPECT_NEAR(red[1] & 0xFF, 0, 12);
    EXPECT_THAT(exported({still}).err, HasSubstr("--force"));

    const std::string clip = scratch / "sweep.mkv";
    EXPECT_THAT(exported({clip, "--sweep", "signal"}).err, HasSubstr("has no control 'signal'"));
    ASSERT_EQ(exported({clip, "--seconds", "0.2", "--sweep", "gain"}).status, 0);
    const std::string course = pixels_of(clip, 393, 180);
    ASSERT_EQ(course.size(), 15U);
    EXPECT_NEAR(course[0] & 0xFF, course[1] & 0xFF, 25) << "it starts without chroma";
    EXPECT_GT((course[12] & 0xFF) - (course[13] & 0xFF), 150);
}

TEST_F(LessonsCommand, ANewLessonKeepsItsChainWholeAndHidesNoOther) {
    const Outcome made =
        lessons({"new", "Gamma", "--from", "bars:standard=576i25", "-f",
                 "burn-in:text=Take #2,size=20", "-f", "proc-amp:gain=100@0~0@20", "-f", "filter"});
    ASSERT_EQ(made.out, folder + "my-gamma.lesson\n") << made.err;
    const Lesson lesson = read(read_file(folder + "my-gamma.lesson"));
    const Spec& burnt = lesson.page(1).start.steps.at(0).spec;
    EXPECT_EQ(burnt.get("text"), "Take #2");
    EXPECT_EQ(std::stod(burnt.get("size").value_or("0")), 20);
    Arguments controls;
    std::ranges::transform(lesson.page(1).controls, std::back_inserter(controls),
                           &lessons::Control::name);
    EXPECT_THAT(controls, testing::Not(testing::Contains("proc-amp-gain")));
}

TEST_F(LessonsCommand, FindsWhatIsUnusedOrBeyondTheEnd) {
    const std::string text = with_replaced(example_lesson, "frame=2", "frame=99");
    write_file(folder + "mine.lesson", text + "[tile spare]\nshows = nonsense\n");
    const std::string faults = lessons({"check", "mine"}).out;
    EXPECT_THAT(faults, HasSubstr("line 42: there is no frame 99"));
    EXPECT_THAT(faults, HasSubstr("line 48: no page uses this"));
    const std::string still = scratch / "page.png";
    EXPECT_THAT(lessons({"export", "mine", "--page", "2", "-o", still}).err,
                HasSubstr("no frame 99"));
    EXPECT_THAT(lessons({"export", "mine", "-o", scratch / "page.jpg"}).err,
                HasSubstr("exported as .png"));
    EXPECT_EQ(lessons({"export", "aspect-ratios", "--size", "640x360", "-o", still}).err, "");
}

TEST(LessonFile, IsTakenApartAsOneOfItsVariants) {
    const Lesson lesson = read(example_lesson);
    const lessons::Page& page = lesson.page(1);
    const auto tiles_of = [&](const char* name) {
        return panes_of(page.layout, page.start, page.start.tile(name)).children.front();
    };
    EXPECT_EQ(tiles_of("pal").children.size(), 2U);
    EXPECT_TRUE(tiles_of("pal").children.front().is_tile());
    EXPECT_TRUE(tiles_of("ntsc").is_tile());
}

TEST_F(LessonsCommand, StartsALessonFromAChain) {
    const Outcome made =
        lessons({"new", "Шум: 2 # канала", "--from", "bars:standard=576i25", "-f",
                 "composite-encode", "-f", "channel:snr-db=30", "-f", "channel:echo-db=-12",
                 "--workspace", "composite", "--language", "ru"});
    ASSERT_EQ(made.out, folder + "Шум-2-канала.lesson\n") << made.err;
    const Lesson lesson = read(read_file(folder + "Шум-2-канала.lesson"));
    EXPECT_EQ(lesson.title.ru, "Шум: 2 # канала");
    EXPECT_EQ(lesson.page(1).layout.tiles(), (Arguments{"picture", "vectorscope", "line"}));
    EXPECT_EQ(lesson.page(1).controls.at(1).targets.at(0).to_string(), "channel-2.echo-db");
    EXPECT_EQ(lesson.page(1).controls.at(0).reading_in(lesson.page(1).start, Language::en),
              "30.0 dB");
}

} // namespace
} // namespace bp::test
