#include "session/search.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>

namespace bp::session {
namespace {

bool starts_a_word_of(const std::string& text, const std::string& word) {
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) {
        if (at == 0 || std::isalnum(text[at - 1] & 0xFF) == 0) {
            return true;
        }
    }
    return false;
}

/// Lower is better.
std::optional<int> distance_from(const Findable& entry, const std::string& word) {
    const std::string title = base::lower_case(entry.title);
    const std::string names = base::lower_case(entry.names);
    if (title == word || names.starts_with(word + ' ')) {
        return 0;
    }
    if (starts_a_word_of(title, word)) {
        return title.starts_with(word) ? 1 : 2;
    }
    if (starts_a_word_of(names, word) || title.find(word) != std::string::npos) {
        return 4;
    }
    if (starts_a_word_of(base::lower_case(entry.summary), word)) {
        return 8;
    }
    if (starts_a_word_of(base::lower_case(entry.more), word)) {
        return 9;
    }
    return std::nullopt;
}

std::optional<int> distance_from(const Findable& entry, const std::vector<std::string>& words) {
    int sum = 0;
    for (const std::string& word : words) {
        const std::optional<int> distance = distance_from(entry, word);
        if (!distance) {
            return std::nullopt;
        }
        sum += *distance;
    }
    return base::lower_case(entry.title) == base::join(words, " ") ? -1 : sum;
}

} // namespace

std::vector<std::size_t> search(std::span<const Findable> all, std::string_view typed) {
    std::vector<std::string> words = base::split(base::lower_case(typed), ' ');
    std::erase(words, "");
    std::multimap<int, std::size_t> ranked;
    for (std::size_t place = 0; place < all.size(); ++place) {
        if (const std::optional<int> distance = distance_from(all[place], words)) {
            ranked.emplace(*distance, place);
        }
    }
    std::vector<std::size_t> places;
    places.reserve(ranked.size());
    for (const auto& [distance, place] : ranked) {
        places.push_back(place);
    }
    return places;
}

} // namespace bp::session
