// Between UTF-8 and single characters.
#pragma once

#include <string>
#include <string_view>

namespace bp::base {

inline constexpr char32_t replacement_character = U'\uFFFD';

/// Each byte that is not UTF-8 becomes the replacement character.
std::u32string decoded(std::string_view text);

std::string encoded(std::u32string_view characters);

} // namespace bp::base
