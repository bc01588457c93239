// Small pieces for reading what users type.
#pragma once

#include <backporch/rational.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bp::base {

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
/// Empty text has no parts.
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// Every `from`, which is not empty.
std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// The end of a sentence about an unknown word: "; did you mean 'x'?", or "." if none is near.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& known);

/// Quoted for a POSIX shell, if it needs to be.
std::string shell_word(const std::string& text);

/// For people: with a true minus sign, and "−∞" for minus infinity.
std::string figure_text(double value, int decimals);

/// The whole text must be the number, and finite. The locale plays no part.
std::optional<double> parse_number(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);
/// "25", "30000/1001" or "12.5". "29.97" and its kin mean the exact rates.
std::optional<Rational> parse_rate(std::string_view text);

} // namespace bp::base
