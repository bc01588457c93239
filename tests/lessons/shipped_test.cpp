// What holds for every lesson that comes with Backporch.
#include "lessons/examination.hpp"
#include "lessons/shipped.hpp"
#include "lessons/trial.hpp"
#include "lettering/typeface.hpp"
#include "support/matchers.hpp"

#include <algorithm>

namespace bp::test {
namespace {

using lessons::Text;

class Shipped : public testing::TestWithParam<std::string> {};

std::string with_underscores(std::string id) {
    std::ranges::replace(id, '-', '_');
    return id;
}

bool has_test_of_numbers(const std::string& id) {
    const testing::UnitTest& all = *testing::UnitTest::GetInstance();
    for (int index = 0; index < all.total_test_suite_count(); ++index) {
        const testing::TestSuite& suite = *all.GetTestSuite(index);
        for (int test = 0; test < suite.total_test_count(); ++test) {
            if (suite.name() == std::string("LessonNumbers") &&
                suite.GetTestInfo(test)->name() == with_underscores(id)) {
                return true;
            }
        }
    }
    return false;
}

std::vector<Text> texts_of(const lessons::Lesson& lesson) {
    std::vector all{lesson.title, lesson.summary};
    for (const lessons::Page& page : lesson.pages) {
        all.insert(all.end(), {page.title, page.text, page.to_try, page.to_notice});
        std::ranges::transform(page.start.tiles, std::back_inserter(all), &lessons::Tile::title);
        for (const lessons::Control& control : page.controls) {
            all.push_back(control.label);
            // Signs such as % and 4:2:2 serve both languages.
            std::vector words{control.unit};
            std::ranges::transform(control.choices, std::back_inserter(words),
                                   &lessons::Control::Choice::name);
            std::ranges::copy_if(words, std::back_inserter(all), [](const Text& each) {
                return each.en.find_first_of("abcdefghijklmnopqrstuvwxyzµ") != std::string::npos &&
                       each.en != "°" && each.en != "×";
            });
        }
    }
    return all;
}

TEST_P(Shipped, IsWholeInBothLanguagesAndRunsAtEverySetting) {
    const lessons::Lesson lesson = shipped_lesson(GetParam());
    EXPECT_TRUE(has_test_of_numbers(lesson.id));
    const lettering::Typeface face(lettering::Font::regular, 12);
    for (const Text& text : texts_of(lesson)) {
        EXPECT_FALSE(text.en.empty() || text.ru.empty()) << text.en << text.ru;
        EXPECT_THAT(face.missing_from(text.en + text.ru), IsEmpty()) << text.en;
    }
    for (const lessons::Page& page : lesson.pages) {
        EXPECT_THAT(page.controls.size(), testing::AnyOf(2, 3)) << page.title.en;
        EXPECT_EQ(page.start.input.path, "");
    }
    graph::Engine engine(engine_for_lessons());
    EXPECT_THAT(faults_of(engine, lesson, {}), IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(, Shipped, testing::ValuesIn(shipped_ids()),
                         [](const auto& each) { return with_underscores(each.param); });

TEST(Gallery, HasTwentyLessonsEachInAPlaceOfItsOwn) {
    const host::Registry registry(engine_for_lessons().plugins);
    std::set<double> places;
    for (const std::string& id : shipped_ids()) {
        places.insert(lessons::load_lesson(registry, shipped_path(id)).order.value_or(0));
    }
    EXPECT_EQ(places.size(), shipped_ids().size());
    EXPECT_GE(places.size(), 20U);
}

TEST(Examination, FindsTheNumbersOfATextButNotItsNames) {
    EXPECT_THAT(numbers_in("A 2T pulse of 166 ns, −3.5 dB, 15,625 Hz, 4:2:2 and 8-bit in BT.709, "
                           "MPEG-2 or R 103; 5–7%.",
                           false),
                testing::UnorderedElementsAre("166", "-3.5", "15625", "4:2:2", "8", "5", "7"));
    EXPECT_THAT(numbers_in("1,5 МГц, 15 625 Гц и 4,433.", true),
                testing::UnorderedElementsAre("1.5", "15625", "4.433"));
}

} // namespace
} // namespace bp::test
