// A slider or a row of buttons, and what it does to a scene.
#pragma once

#include "lessons/scene.hpp"

namespace bp::lessons {

/// It has numbered positions, from 0 at its left end.
struct Control {
    struct Range {
        double from = 0;
        double to = 1;
        double step = 1;
    };
    struct Choice {
        /// One for each target.
        std::vector<std::string> values;
        Text name;
    };

    std::string name;
    std::vector<Target> targets;
    Text label;
    Text unit;
    /// A slider has this, and buttons have the other.
    std::optional<Range> range;
    std::vector<Choice> choices;

    [[nodiscard]] int positions() const;
    /// A slider's nearest. Nothing if the scene has none of the choices.
    [[nodiscard]] std::optional<int> position_in(const Scene& scene) const;
    void move(Scene& scene, int position) const;
    /// To a number, a choice's first value or its name. Throws a Failure if it has no such place.
    void set(Scene& scene, std::string_view typed) const;
    /// "1.5 MHz", or a choice's name.
    [[nodiscard]] std::string reading_in(const Scene& scene, Language language) const;
};

} // namespace bp::lessons
