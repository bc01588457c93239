// Keeps what users have named or typed as text inside a report.
#pragma once

#include <string>
#include <string_view>

namespace bp::base {

/// Safe between the tags of HTML and in quoted attributes.
std::string html_text(std::string_view text);

/// Spreadsheets run what starts like a formula, even in quotes, unless an apostrophe comes first.
std::string csv_text(std::string_view text);

} // namespace bp::base
