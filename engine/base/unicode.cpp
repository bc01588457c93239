#include "base/unicode.hpp"

#include <bit>
#include <cstdint>

namespace bp::base {
namespace {

char32_t take_character(std::string_view& text) {
    const auto first = static_cast<std::uint8_t>(text.front());
    const int length = std::countl_one(first);
    text.remove_prefix(1);
    if (length == 0) {
        return first;
    }
    if (length == 1 || length > 4) {
        return replacement_character;
    }
    char32_t character = first & (0x7FU >> length);
    for (int taken = 1; taken < length; ++taken) {
        if (text.empty() || (text.front() & 0xC0) != 0x80) {
            return replacement_character;
        }
        character = (character << 6) | (text.front() & 0x3F);
        text.remove_prefix(1);
    }
    return character;
}

void append(char32_t character, std::string& text) {
    if (character < 0x80) {
        text += static_cast<char>(character);
        return;
    }
    const int following = character < 0x800 ? 1 : (character < 0x10000 ? 2 : 3);
    text += static_cast<char>((0xFF80U >> following) | (character >> (6 * following)));
    for (int rest = following - 1; rest >= 0; --rest) {
        text += static_cast<char>(0x80U | ((character >> (6 * rest)) & 0x3FU));
    }
}

} // namespace

std::u32string decoded(std::string_view text) {
    std::u32string characters;
    while (!text.empty()) {
        characters += take_character(text);
    }
    return characters;
}

std::string encoded(std::u32string_view characters) {
    std::string text;
    for (const char32_t character : characters) {
        append(character, text);
    }
    return text;
}

} // namespace bp::base
