#include "session/line_breaks.hpp"

#include <algorithm>

namespace bp::session {
namespace {

bool is_after_number(std::string_view text, std::size_t place) {
    return place > 0 && place < text.size() && text[place] == ' ' && text[place - 1] >= '0' &&
           text[place - 1] <= '9';
}

std::size_t end_of_word(std::string_view text, std::size_t start) {
    return std::min(text.find_first_of(" \n", start), text.size());
}

} // namespace

std::string broken_into_lines(std::string_view text,
                              const std::function<bool(std::string_view)>& fits) {
    std::string lines(text);
    std::size_t line = 0;
    for (std::size_t start = 0; start < text.size();) {
        std::size_t end = end_of_word(text, start);
        if (is_after_number(text, end)) {
            const std::size_t with_unit = end_of_word(text, end + 1);
            end = fits(text.substr(start, with_unit - start)) ? with_unit : end;
        }
        if (start > line && !fits(text.substr(line, end - line))) {
            lines[start - 1] = '\n';
            line = start;
        }
        start = end + 1;
        if (end < text.size() && text[end] == '\n') {
            line = start;
        }
    }
    return lines;
}

} // namespace bp::session
