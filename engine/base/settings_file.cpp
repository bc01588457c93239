#include "base/settings_file.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace bp::base {
namespace {

constexpr int format_version = 1;

std::string with_dashes(std::string name) {
    std::ranges::replace(name, '_', '-');
    std::ranges::replace(name, ' ', '-');
    const auto rest =
        std::ranges::unique(name, [](char one, char next) { return one == '-' && next == '-'; });
    name.erase(rest.begin(), rest.end());
    return name;
}

void check_version(std::string_view value) {
    if (number_in(plain_value(without_comment(value)), "") > format_version) {
        throw Failure::refused("it is from a newer version of Backporch");
    }
}

std::size_t place_of(const std::string& typed, const std::vector<std::string>& names) {
    const std::string name = with_dashes(typed);
    const auto found = std::ranges::find(names, name, with_dashes);
    if (found == names.end()) {
        throw Failure::refused("there is no setting '" + typed + "'" + did_you_mean(typed, names));
    }
    return static_cast<std::size_t>(found - names.begin());
}

} // namespace

void read_settings_file(const std::string& path, const std::vector<std::string>& names,
                        const std::function<void(std::size_t, std::string_view)>& take) try {
    const TextFile file = read_text_file(path, 1);
    std::set<std::size_t> seen;
    int number = 0;
    for (const std::string_view line : lines_of(file.text)) {
        ++number;
        const std::string words = plain_value(line);
        if (words.empty() || words.starts_with('#') || words.starts_with(';')) {
            continue;
        }
        try {
            const std::size_t equals = line.find('=');
            if (equals == std::string_view::npos) {
                throw Failure::refused("it is not of the form 'name = value'");
            }
            const std::string name = plain_value(line.substr(0, equals));
            if (name == "format") {
                check_version(line.substr(equals + 1));
                continue;
            }
            const std::size_t place = place_of(name, names);
            if (!seen.insert(place).second) {
                throw Failure::refused(fmt::format("'{}' is set twice", names[place]));
            }
            take(place, trimmed(line.substr(equals + 1)));
        } catch (const Failure& failure) {
            throw failure.in(fmt::format("line {}", number));
        }
    }
    if (seen.empty()) {
        throw Failure::refused("it holds no settings");
    }
} catch (const Failure& failure) {
    throw failure.in(path);
}

std::string_view without_comment(std::string_view value) {
    return trimmed(value.substr(0, value.find_first_of("#;")));
}

std::string plain_value(std::string_view value) {
    std::string text = lower_case(value);
    for (const auto& [from, to] : {std::pair("\u2212", "-"),
                                   {"\u2013", "-"},
                                   {"\u00A0", " "},
                                   {"\u00B1", ""},
                                   {"\t", " "},
                                   {"\"", ""}}) {
        text = replaced(text, from, to);
    }
    return std::string(trimmed(text));
}

double number_in(std::string_view value, std::string_view units) {
    const std::string_view text = trimmed(value);
    const std::size_t end = std::min(text.find_first_not_of("+-.,0123456789"), text.size());
    const std::string unit(trimmed(text.substr(end)));
    const std::size_t start = text.starts_with('+') ? 1 : 0;
    std::string digits(text.substr(start, end - start));
    // "1,500" is 1.5 to some and 1500 to others.
    if (const std::size_t comma = digits.find(',');
        comma != std::string::npos && digits.size() - comma != 4) {
        digits[comma] = '.';
    }
    const std::optional<double> number = parse_number(digits);
    const std::vector<std::string> known = split(units, '|');
    if (!number || (!unit.empty() && std::ranges::count(known, unit) == 0)) {
        throw Failure::refused(
            fmt::format("'{}' is not a number{}", text, known.empty() ? "" : " in " + known[0]));
    }
    return *number;
}

std::optional<bool> switch_in(std::string_view value) {
    if (value == "on" || value == "yes" || value == "true") {
        return true;
    }
    return value == "off" || value == "no" || value == "false" ? std::optional(false)
                                                               : std::nullopt;
}

std::string title_in(std::string_view rest) {
    const std::string words = replaced(rest.substr(0, rest.find(" # ")), "\u00A0", " ");
    std::string_view bare = trimmed(words);
    if (bare.size() > 1 && bare.starts_with('"') && bare.ends_with('"')) {
        bare = bare.substr(1, bare.size() - 2);
    }
    return std::string(bare);
}

} // namespace bp::base
