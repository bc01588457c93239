// Words in the two languages of the lessons.
#pragma once

#include <string>
#include <string_view>

namespace bp::lessons {

enum class Language { en, ru };

/// "en" or "ru", or a locale such as "ru_RU.UTF-8". Throws a Failure.
Language language_named(std::string_view typed);
const char* code_of(Language language);
/// Russian if the environment asks for it.
Language usual_language();

struct Text {
    std::string en;
    std::string ru;

    /// The other, if that one is missing.
    [[nodiscard]] const std::string& in(Language language) const {
        return (language == Language::ru && !ru.empty()) || en.empty() ? ru : en;
    }
    [[nodiscard]] bool is_empty() const { return en.empty() && ru.empty(); }
    friend bool operator==(const Text&, const Text&) = default;
};

} // namespace bp::lessons
