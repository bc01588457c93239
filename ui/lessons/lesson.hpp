// A lesson, and the files that hold them. docs/lesson-files.md has the format.
#pragma once

#include "base/assets.hpp"
#include "lessons/arrangement.hpp"
#include "lessons/control.hpp"

#include <filesystem>

namespace bp::lessons {

inline constexpr base::AssetKind lesson_files{"lessons", ".lesson", "lesson"};

struct Page {
    Text title;
    Text text;
    Text to_try;
    Text to_notice;
    Arrangement layout;
    std::vector<Control> controls;
    Scene start;
    bool plays = false;
    /// Words of a warning that is the point of the page, and so is not shown.
    std::string expected_warning;
    int line = 0;

    // These throw a Failure.
    [[nodiscard]] const Control& control(const std::string& name) const;
    /// Its start, with controls set as in "rate=3".
    [[nodiscard]] Scene scene_with(const std::vector<std::string>& settings) const;
    [[nodiscard]] bool expects(const std::string& warning) const {
        return !expected_warning.empty() && warning.find(expected_warning) != std::string::npos;
    }
};

struct Lesson {
    std::string id;
    std::filesystem::path path;
    Text title;
    Text summary;
    std::optional<double> order;
    /// At least one.
    std::vector<Page> pages;
    /// The tile that stands for it, and a page that has that.
    std::string cover;
    std::size_t cover_page = 0;
    /// The lines of tiles and controls that no page has, and that have therefore not been read.
    std::vector<int> unused;

    /// Counted from 1. Throws a Failure.
    [[nodiscard]] const Page& page(int number) const;
};

// These throw a Failure that names the file and the line.
Lesson parse_lesson(const host::Registry& registry, std::string_view text,
                    const std::filesystem::path& path);
std::string text_of_lesson(const std::filesystem::path& path);
/// By ID or by path.
Lesson load_lesson(const host::Registry& registry, const std::string& name);
/// Only a text that reads as a lesson is written.
void save_lesson(const host::Registry& registry, std::string_view text,
                 const std::filesystem::path& path, bool may_replace);

/// A file of the gallery.
struct Entry {
    std::string id;
    std::filesystem::path path;
    Result<Lesson> lesson;
};
/// Backporch's and the user's, in their order. Those that cannot be read come last.
std::vector<Entry> all_lessons(const host::Registry& registry);

} // namespace bp::lessons
