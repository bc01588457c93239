#include "session/document.hpp"

#include "signal/text.hpp"

namespace bp::session {

void Document::reset(graph::Recipe recipe) {
    *this = Document();
    recipe_ = std::move(recipe);
    selected_ = step_count();
}

void Document::set_input(graph::Input input) {
    if (input != recipe_.input) {
        change().input = std::move(input);
    }
}

void Document::add_step(Link link, graph::Spec spec) {
    selected_ = std::clamp(link, 0, step_count()) + 1;
    auto& steps = change().steps;
    steps.insert(steps.begin() + selected_ - 1, {std::move(spec)});
}

void Document::remove_step(Link link) {
    if (is_step(link)) {
        auto& steps = change().steps;
        steps.erase(steps.begin() + link - 1);
    }
}

void Document::move_step(Link from, Link to) {
    if (is_step(from) && is_step(to) && from != to) {
        auto& steps = change().steps;
        graph::Recipe::Step step = std::move(steps[from - 1]);
        steps.erase(steps.begin() + from - 1);
        steps.insert(steps.begin() + to - 1, std::move(step));
        selected_ = to;
    }
}

void Document::toggle_bypass(Link link) {
    if (is_step(link)) {
        bool& bypassed = change().steps[link - 1].bypassed;
        bypassed = !bypassed;
    }
}

void Document::tune(Link link, graph::Spec spec) {
    graph::Recipe tuned = recipe_;
    if (is_step(link)) {
        tuned.steps[link - 1].spec = std::move(spec);
    } else if (link == 0) {
        tuned.input.reader = std::move(spec);
    }
    if (tuned != recipe_) {
        (tuning_ == link ? recipe_ : change()) = std::move(tuned);
        tuning_ = link;
    }
}

graph::Recipe& Document::change() {
    past_.push_back(recipe_);
    future_.clear();
    end_gesture();
    return recipe_;
}

void Document::travel(std::vector<graph::Recipe>& from, std::vector<graph::Recipe>& to) {
    if (!from.empty()) {
        to.push_back(std::exchange(recipe_, from.back()));
        from.pop_back();
        end_gesture();
    }
}

std::string shell_word(const std::string& text) {
    const auto is_plain = [](char letter) {
        return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
               (letter >= 'A' && letter <= 'Z') ||
               std::string_view("_-./:=,@%+").find(letter) != std::string_view::npos;
    };
    if (!text.empty() && std::ranges::all_of(text, is_plain)) {
        return text;
    }
    std::string quoted = "'";
    for (const char letter : text) {
        quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return quoted + '\'';
}

std::string arguments_of(const graph::Recipe& recipe) {
    std::vector<std::string> words;
    const graph::Input& input = recipe.input;
    if (!input.path.empty()) {
        words.push_back(shell_word(input.path.starts_with('-') ? "./" + input.path : input.path));
    }
    if (input.reader) {
        words.push_back("--from " + shell_word(input.reader->to_string()));
    }
    if (input.rate) {
        words.push_back("--rate " + shell_word(*input.rate));
    }
    for (const graph::Recipe::Step& step : recipe.steps) {
        if (!step.bypassed) {
            words.push_back("-f " + shell_word(step.spec.to_string()));
        }
    }
    return signal::join(words, " ");
}

} // namespace bp::session
