#include "lessons/control.hpp"

#include "base/settings_file.hpp"
#include "base/text.hpp"
#include "signal/curve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bp::lessons {
namespace {

/// As many as write the number in full.
int decimals_of(double number) {
    constexpr int most = 6;
    int decimals = 0;
    for (; decimals < most && std::abs(number - std::round(number)) > 1e-6; ++decimals) {
        number *= 10;
    }
    return decimals;
}

double number_at(const Scene& scene, const Target& target) {
    return Curve::parse(scene.value_of(target)).at(static_cast<double>(scene.frame));
}

void give(Scene& scene, const Target& target, const std::string& value) {
    scene.assign(target, value);
    // A click would overrule it.
    if (target.key == "line" || target.key == "sample") {
        scene.picked_spot.reset();
    }
}

void give_number(Scene& scene, const std::vector<Target>& targets, double number) {
    const std::string text =
        fmt::format("{:.{}f}", std::abs(number) < 1e-9 ? 0 : number, decimals_of(number));
    for (const Target& target : targets) {
        give(scene, target, text);
    }
}

} // namespace

int Control::positions() const {
    return range ? static_cast<int>(std::ceil(((range->to - range->from) / range->step) - 1e-6)) + 1
                 : static_cast<int>(choices.size());
}

std::optional<int> Control::position_in(const Scene& scene) const {
    if (range) {
        const double number = number_at(scene, targets.front());
        const double steps = std::round((number - range->from) / range->step);
        return number >= range->to ? positions() - 1 : static_cast<int>(std::max(steps, 0.0));
    }
    std::vector<std::string> values;
    values.reserve(targets.size());
    for (const Target& target : targets) {
        values.push_back(scene.value_of(target));
    }
    const auto found = std::ranges::find(choices, values, &Choice::values);
    return found == choices.end() ? std::nullopt
                                  : std::optional(static_cast<int>(found - choices.begin()));
}

void Control::move(Scene& scene, int position) const {
    position = std::clamp(position, 0, positions() - 1);
    if (range) {
        give_number(scene, targets, std::min(range->from + (position * range->step), range->to));
        return;
    }
    for (std::size_t index = 0; index < targets.size(); ++index) {
        give(scene, targets[index], choices[position].values[index]);
    }
}

void Control::set(Scene& scene, std::string_view typed) const try {
    const std::string word = base::plain_value(typed);
    if (range) {
        const double number = base::number_in(word, "");
        if (number < range->from || number > range->to) {
            throw Failure::refused(
                fmt::format("{} is not from {} to {}", word, range->from, range->to));
        }
        give_number(scene, targets, number);
        return;
    }
    std::vector<std::string> known;
    for (const Choice& choice : choices) {
        for (const std::string& own : {choice.values.front(), choice.name.en, choice.name.ru}) {
            if (!own.empty() && base::plain_value(own) == word) {
                move(scene, static_cast<int>(known.size()));
                return;
            }
        }
        known.push_back(choice.name.in(Language::en));
    }
    throw Failure::refused(fmt::format("'{}' is none of {}", word, base::join(known, ", ")));
} catch (const Failure& failure) {
    throw failure.in(name);
}

std::string Control::reading_in(const Scene& scene, Language language) const {
    if (!range) {
        const std::optional<int> position = position_in(scene);
        return position ? choices[*position].name.in(language) : "";
    }
    const double number = number_at(scene, targets.front());
    std::string figure =
        base::figure_text(number, std::max(decimals_of(range->step), decimals_of(number)));
    if (language == Language::ru) {
        std::ranges::replace(figure, '.', ',');
    }
    const std::string& suffix = unit.in(language);
    const bool is_joined = suffix.empty() || suffix == "°" || suffix == "%" || suffix == "×";
    return figure + (is_joined ? "" : " ") + suffix;
}

} // namespace bp::lessons
