#include "lessons/examination.hpp"

#include "lessons/shipped.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <regex>

namespace bp::test {

struct Experiment::State {
    std::shared_ptr<const lessons::Lesson> lesson;
    int number = 1;
    lessons::Scene scene;
    std::set<std::string> checked;
    /// By source, so that frames are made once.
    std::shared_ptr<std::map<std::string, Chain>> sources;

    [[nodiscard]] const lessons::Page& page() const { return lesson->page(number); }

    [[nodiscard]] std::set<std::string> numbers() const {
        const lessons::Page& own = page();
        std::vector texts{own.title, own.text, own.to_try, own.to_notice};
        for (const lessons::Tile& tile : own.start.tiles) {
            texts.push_back(tile.title);
        }
        std::set<std::string> all;
        for (const lessons::Text& text : texts) {
            all.merge(numbers_in(text.en, false));
            all.merge(numbers_in(text.ru, true));
        }
        return all;
    }

    void account_for(const std::string& words, const std::source_location& where) {
        const bool is_in_gallery =
            numbers_in(lesson->title.en + ' ' + lesson->summary.en, false).contains(words);
        if (!numbers().contains(words) && !is_in_gallery) {
            ADD_FAILURE_AT(where.file_name(), static_cast<int>(where.line()))
                << "page " << number << " does not state " << words;
        }
        checked.insert(words);
    }
};

std::set<std::string> numbers_in(std::string text, bool is_russian) {
    const auto replace = [&text](const char* pattern, const char* with) {
        text = std::regex_replace(text, std::regex(pattern), with);
    };
    replace("\u2212", "-");
    replace("\u00A0|\u2009|\u202F", " ");
    replace(R"((\d) (?=\d{3}\b))", "$1");
    replace(is_russian ? R"((\d),(?=\d))" : R"((\d),(?=\d{3}\b))", is_russian ? "$1." : "$1");
    replace(R"((\b(R|RP|ST|IEC|EN|ETS)|ГОСТ|Р) \d+)", "");
    // Names: Latin letters with digits, perhaps after a full stop or a hyphen.
    replace(R"([A-Za-z]+[.-]?\d[\w.]*|\d+[A-Za-z]\w*)", " ");
    const std::regex number(R"((?:^|[^\d])(-?\d+(?:[.:;/]\d+)*))");
    std::set<std::string> all;
    for (std::sregex_iterator match(text.begin(), text.end(), number), end; match != end; ++match) {
        all.insert(match->str(1));
    }
    return all;
}

Experiment& Experiment::set(const std::string& control, const std::string& value) {
    state_->page().control(control).set(state_->scene, value);
    state_->checked.insert(value);
    return *this;
}

Experiment& Experiment::reset() {
    state_->scene = state_->page().start;
    return *this;
}

std::int64_t Experiment::frame() const {
    return state_->scene.frame;
}

Chain Experiment::chain(const std::string& tile, const std::optional<std::string>& at) const {
    const lessons::Tile& own = state_->scene.tile(tile);
    const graph::Recipe recipe = state_->scene.seen_by(own).recipe(at.value_or(own.at));
    const std::string reader = recipe.input.reader.value_or(Spec()).to_string();
    auto source = state_->sources->find(reader);
    if (source == state_->sources->end()) {
        source = state_->sources->emplace(reader, Chain::open(recipe.input.path, reader)).first;
    }
    Chain made = source->second;
    for (const graph::Recipe::Step& step : recipe.steps) {
        made = step.bypassed ? made : made.then(step.spec.to_string());
    }
    return made;
}

Chain Experiment::scope(const std::string& tile) const {
    const lessons::Scene& scene = state_->scene;
    return chain(tile).scope(scene.seen_by(scene.tile(tile)).tile(tile).shows.to_string());
}

Findings Experiment::measure(const std::string& tile, const std::string& meter,
                             const Arguments& more) const {
    const lessons::Tile& own = state_->scene.tile(tile);
    const graph::Recipe recipe = state_->scene.seen_by(own).recipe(own.at);
    Arguments arguments{"measure", "--from", recipe.input.reader.value_or(Spec()).to_string(), "-m",
                        meter};
    for (const graph::Recipe::Step& step : recipe.steps) {
        if (!step.bypassed) {
            arguments.insert(arguments.end(), {"-f", step.spec.to_string()});
        }
    }
    arguments.insert(arguments.end(), more.begin(), more.end());
    return Findings(arguments);
}

void Experiment::states(const std::string& number, double measured, std::optional<double> tolerance,
                        std::source_location where) {
    state_->account_for(number, where);
    const std::size_t point = number.find('.');
    const double decimals =
        point == std::string::npos ? 0 : static_cast<double>(number.size() - point - 1);
    const bool agrees = std::abs(std::stod(number) - measured) <=
                        tolerance.value_or(0.5 * std::pow(10, -decimals)) + 1e-12;
    if (!agrees) {
        ADD_FAILURE_AT(where.file_name(), static_cast<int>(where.line()))
            << "page " << state_->number << " states " << number << ", but it is " << measured;
    }
}

void Experiment::states(const std::string& words, const std::string& found,
                        std::source_location where) {
    state_->account_for(words, where);
    if (words != found) {
        ADD_FAILURE_AT(where.file_name(), static_cast<int>(where.line()))
            << "page " << state_->number << " states " << words << ", but it is " << found;
    }
}

Examination::Examination(const std::string& id) {
    const auto lesson = std::make_shared<const lessons::Lesson>(shipped_lesson(id));
    const auto sources = std::make_shared<std::map<std::string, Chain>>();
    for (int number = 1; number <= std::ssize(lesson->pages); ++number) {
        states_.push_back(std::make_shared<Experiment::State>(
            Experiment::State{lesson, number, lesson->page(number).start, {}, sources}));
        pages_.emplace_back(states_.back());
    }
}

Examination::~Examination() try {
    const lessons::Lesson& lesson = *states_.front()->lesson;
    std::set<std::string> of_gallery = numbers_in(lesson.title.en + ' ' + lesson.summary.en, false);
    of_gallery.merge(numbers_in(lesson.title.ru + ' ' + lesson.summary.ru, true));
    for (const auto& state : states_) {
        for (const std::string& number : state->numbers()) {
            EXPECT_TRUE(state->checked.contains(number))
                << lesson.id << ", page " << state->number << ": nothing checks " << number;
        }
        std::erase_if(of_gallery, [&](const auto& each) { return state->checked.contains(each); });
    }
    for (const std::string& number : of_gallery) {
        ADD_FAILURE() << lesson.id << ", in the gallery: nothing checks " << number;
    }
} catch (const std::exception& error) {
    ADD_FAILURE() << error.what();
    return;
}

} // namespace bp::test
