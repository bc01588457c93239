// Files of "name = value" lines, as people type them. These functions throw a Failure.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace bp::base {

/// Calls `take` with each setting's place among the names, and the rest of its line. In a name,
/// letter case does not matter, and blanks, dashes and underscores are alike. Failures, also those
/// of `take`, name the file and the line. Any file may state its version, as "format = 1".
void read_settings_file(const std::string& path, const std::vector<std::string>& names,
                        const std::function<void(std::size_t, std::string_view)>& take);

std::string_view without_comment(std::string_view value);

/// In lower case, and without what word processors and other languages do to numbers.
std::string plain_value(std::string_view value);

/// Of a plain value. `units` may follow the number; they are in lower case and separated by '|'.
double number_in(std::string_view value, std::string_view units);

/// Of a plain value. Nothing if it is neither on nor off.
std::optional<bool> switch_in(std::string_view value);

/// From the rest of a line, without quotes or a comment. "Spec #4" has no comment.
std::string title_in(std::string_view rest);

} // namespace bp::base
