#include "base/quoting.hpp"

#include <array>

namespace bp::base {

std::string html_text(std::string_view text) {
    std::string safe;
    for (const char letter : text) {
        const std::size_t special = std::string_view("&<>\"'").find(letter);
        if (special != std::string_view::npos) {
            safe += std::array{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"}.at(special);
        } else {
            safe += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
        }
    }
    return safe;
}

std::string csv_text(std::string_view text) {
    const std::size_t start = text.find_first_not_of(" \t\r\n");
    const bool is_formula = start != std::string_view::npos &&
                            std::string_view("=+-@").find(text[start]) != std::string_view::npos;
    std::string field = is_formula ? "\"'" : "\"";
    for (const char letter : text) {
        field.append(letter == '"' ? 2 : 1, letter);
    }
    return text.empty() ? "" : field + '"';
}

} // namespace bp::base
