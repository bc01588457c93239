#include "base/spec.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace bp {

namespace {

using base::trimmed;

constexpr std::size_t most_parameters = 256;

/// Takes the text up to the next comma, and the comma, off the front of `rest`.
std::string_view take_to_comma(std::string_view& rest) {
    const std::string_view part = rest.substr(0, rest.find(','));
    rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    return trimmed(part);
}

std::string take_quoted(std::string_view& rest, const std::string& key) {
    std::string text;
    while (rest.starts_with('"')) {
        const std::size_t close = rest.find('"', 1);
        if (close == std::string_view::npos) {
            throw Failure::refused("the value of '" + key + "' has no closing quote");
        }
        text += rest.substr(1, close - 1);
        rest.remove_prefix(close + 1);
        text += rest.starts_with('"') ? "\"" : "";
    }
    if (!take_to_comma(rest).empty()) {
        throw Failure::refused("the value of '" + key + "' goes on after its closing quote");
    }
    return text;
}

Spec::Value take_value(std::string_view& rest) {
    const std::size_t equals = rest.find_first_of("=,");
    const std::string key = base::lower_case(trimmed(rest.substr(0, equals)));
    if (equals == std::string_view::npos || rest[equals] != '=' || key.empty()) {
        throw Failure::refused("'" + std::string(take_to_comma(rest)) +
                               "' is not of the form key=value. Decimals take a full stop, and a "
                               "value that holds a comma goes in double quotes.");
    }
    rest = trimmed(rest.substr(equals + 1));
    return {key, rest.starts_with('"') ? take_quoted(rest, key) : std::string(take_to_comma(rest))};
}

std::string quoted_if_needed(const std::string& text) {
    if (text.find_first_of(",\"#") == std::string::npos && trimmed(text) == text) {
        return text;
    }
    std::string quoted = "\"";
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + '"';
}

} // namespace

Spec Spec::parse(std::string_view text) {
    const std::size_t colon = text.find(':');
    Spec spec{base::lower_case(trimmed(text.substr(0, colon))), {}};
    if (spec.id.empty() || spec.id.find_first_of("=,") != std::string::npos) {
        throw Failure::refused("'" + std::string(text) +
                               "' is not of the form ID or ID:key=value,key=value");
    }
    std::string_view rest = colon == std::string_view::npos ? "" : trimmed(text.substr(colon + 1));
    try {
        for (; !rest.empty(); rest = trimmed(rest)) {
            Value value = take_value(rest);
            if (spec.get(value.key)) {
                throw Failure::refused("'" + value.key + "' is given twice");
            }
            if (spec.values.size() == most_parameters) {
                throw Failure::refused("it has more than the limit of 256 parameters");
            }
            spec.values.push_back(std::move(value));
        }
    } catch (const Failure& failure) {
        throw failure.in(spec.id);
    }
    return spec;
}

std::string Spec::to_string() const {
    std::vector<std::string> parts;
    parts.reserve(values.size());
    for (const Value& value : values) {
        parts.push_back(value.key + '=' + quoted_if_needed(value.text));
    }
    return parts.empty() ? id : id + ':' + base::join(parts, ",");
}

std::optional<std::string> Spec::get(std::string_view key) const {
    const auto found = std::ranges::find(values, key, &Value::key);
    return found == values.end() ? std::nullopt : std::optional(found->text);
}

void Spec::set(const std::string& key, const std::string& text) {
    const auto found = std::ranges::find(values, key, &Value::key);
    if (found == values.end()) {
        values.push_back({key, text});
    } else {
        found->text = text;
    }
}

void Spec::unset(std::string_view key) {
    std::erase_if(values, [key](const Value& value) { return value.key == key; });
}

} // namespace bp
