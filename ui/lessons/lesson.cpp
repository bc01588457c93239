#include "lessons/lesson.hpp"

#include "base/settings_file.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "graph/staging.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace bp::lessons {

namespace fs = std::filesystem;

const Control& Page::control(const std::string& name) const {
    std::vector<std::string> known;
    for (const Control& each : controls) {
        if (each.name == name) {
            return each;
        }
        known.push_back(each.name);
    }
    throw Failure::refused(fmt::format("the page has no control '{}'; it has {}", name,
                                       known.empty() ? "none" : base::join(known, ", ")));
}

Scene Page::scene_with(const std::vector<std::string>& settings) const {
    Scene scene = start;
    for (const std::string& setting : settings) {
        const std::size_t equals = setting.find('=');
        if (equals == std::string::npos) {
            throw Failure::refused("'" + setting + "' is not of the form CONTROL=VALUE");
        }
        control(base::plain_value(setting.substr(0, equals)))
            .set(scene, setting.substr(equals + 1));
    }
    return scene;
}

const Page& Lesson::page(int number) const {
    if (number < 1 || number > std::ssize(pages)) {
        throw Failure::refused(
            fmt::format("there is no page {}: they run from 1 to {}", number, pages.size()))
            .in(id);
    }
    return pages[number - 1];
}

std::string text_of_lesson(const fs::path& path) try {
    constexpr std::size_t most_megabytes = 1;
    const base::TextFile western = base::read_text_file(path, most_megabytes);
    if (!western.is_guessed) {
        return western.text;
    }
    // Of the two languages, only Russian has letters that need a code page.
    const bool is_russian = base::lower_case(western.text).find(".ru") != std::string::npos;
    return is_russian ? base::read_text_file(path, most_megabytes, "Windows-1251").text
                      : western.text;
} catch (const Failure& failure) {
    throw failure.in(path);
}

Lesson load_lesson(const host::Registry& registry, const std::string& name) {
    const fs::path path = lesson_files.find(name);
    return parse_lesson(registry, text_of_lesson(path), path);
}

void save_lesson(const host::Registry& registry, std::string_view text, const fs::path& path,
                 bool may_replace) {
    parse_lesson(registry, text, path);
    if (std::error_code reported_by_staging; path.parent_path() == lesson_files.users_folder()) {
        fs::create_directories(path.parent_path(), reported_by_staging);
    }
    const graph::Staging staging(path, may_replace, {});
    staging.write(text);
    staging.commit();
}

std::vector<Entry> all_lessons(const host::Registry& registry) {
    std::vector<Entry> all;
    for (const std::string& id : lesson_files.names()) {
        const fs::path path = attempt([&] { return lesson_files.find(id); }).value_or(id);
        if (std::ranges::count(all, path, &Entry::path) == 0) {
            all.push_back({id, path, attempt([&] { return load_lesson(registry, id); })});
        }
    }
    std::ranges::stable_sort(all, {}, [](const Entry& entry) {
        constexpr double last = std::numeric_limits<double>::max();
        return std::pair(!entry.lesson, entry.lesson ? entry.lesson->order.value_or(last) : last);
    });
    return all;
}

} // namespace bp::lessons
