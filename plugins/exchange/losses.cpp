#include "exchange/losses.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

namespace bp::exchange {

void Losses::add(const std::string& what, const std::string& where) {
    std::vector<std::string>& places = places_[what];
    if (!where.empty() && (places.empty() || places.back() != where)) {
        places.push_back(where);
    }
}

std::vector<std::string> Losses::sentences() const {
    constexpr std::size_t most_places = 30;
    std::vector<std::string> sentences;
    for (auto [what, places] : places_) {
        if (const std::size_t count = places.size(); count > most_places) {
            places.resize(most_places);
            places.push_back(fmt::format("and {} more", count - most_places));
        }
        sentences.push_back(places.empty() ? what : what + ": " + base::join(places, ", "));
    }
    return sentences;
}

} // namespace bp::exchange
