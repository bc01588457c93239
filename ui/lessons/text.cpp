#include "lessons/text.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <cstdlib>

namespace bp::lessons {

Language language_named(std::string_view typed) {
    const std::string word = base::lower_case(base::trimmed(typed));
    const std::string code = word.substr(0, word.find_first_of("_-."));
    if (code != "en" && code != "ru") {
        throw Failure::refused("there is no language '" + word + "'; there are en and ru");
    }
    return code == "ru" ? Language::ru : Language::en;
}

const char* code_of(Language language) {
    return language == Language::ru ? "ru" : "en";
}

Language usual_language() {
    for (const char* variable : {"LC_ALL", "LC_MESSAGES", "LANG"}) {
        if (const char* value = std::getenv(variable); value != nullptr && *value != '\0') {
            return attempt([value] { return language_named(value); }).value_or(Language::en);
        }
    }
    return Language::en;
}

} // namespace bp::lessons
