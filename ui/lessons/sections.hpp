// The lines of a lesson's file, sorted into sections and settings.
#pragma once

#include "base/failure.hpp"
#include "lessons/text.hpp"

#include <string>
#include <vector>

namespace bp::lessons {

/// Does the work, and names the line in its Failure.
template <typename Work> auto at_line(int line, const Work& work) {
    try {
        return work();
    } catch (const Failure& failure) {
        throw failure.in("line " + std::to_string(line));
    }
}

struct Setting {
    std::string key;
    /// The language of a text, or the name of a step.
    std::string suffix;
    std::string value;
    int line = 0;
};

struct Section {
    enum class Kind { lesson, tile, control, page };

    Kind kind = Kind::lesson;
    std::string name;
    int line = 1;
    std::vector<Setting> settings;

    /// Null if there is none.
    [[nodiscard]] const Setting* find(std::string_view key) const;
    /// Throws a Failure.
    [[nodiscard]] const Setting& require(std::string_view key) const;
    [[nodiscard]] Text text(std::string_view key) const;
};

/// The lesson's own comes first. Throws a Failure that names the line.
std::vector<Section> sections_of(std::string_view text);

} // namespace bp::lessons
