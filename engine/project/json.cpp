#include "project/json.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::project {
namespace {

constexpr int deepest_nesting = 200;
constexpr int most_values = 4'000'000;
constexpr std::int64_t largest_integer = std::int64_t{1} << 52;

/// Numbers that strict JSON lacks travel as strings with this in front.
constexpr std::string_view odd_number_mark = "\xEF\xB7\x90";

std::size_t length_of_string(std::string_view text) {
    std::size_t at = 1;
    while (at < text.size() && text[at] != '"') {
        at += text[at] == '\\' ? 2 : 1;
    }
    return std::min(at + 1, text.size());
}

std::size_t length_of_odd_number(std::string_view text) {
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity", "Inf", "-Inf"}) {
        if (text[0] == word[0] && text.starts_with(word)) {
            return word.size();
        }
    }
    return 0;
}

/// One quick pass that checks the limits, and quotes the odd numbers.
std::string screened(std::string_view text) {
    std::string strict;
    std::size_t copied = 0;
    int depth = 0;
    int values = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char letter = text[at];
        if (letter == '"') {
            at += length_of_string(text.substr(at)) - 1;
        } else if (letter == '[' || letter == '{' || letter == ',') {
            depth += letter == ',' ? 0 : 1;
            if (depth > deepest_nesting || ++values > most_values) {
                throw Failure::refused(depth > deepest_nesting
                                           ? "it is nested deeper than the limit of 200"
                                           : "it holds more than the limit of 4,000,000 values");
            }
        } else if (letter == ']' || letter == '}') {
            --depth;
        } else if (letter == 'N' || letter == 'I' || letter == '-') {
            if (const std::size_t length = length_of_odd_number(text.substr(at)); length > 0) {
                strict += fmt::format("{}\"{}{}\"", text.substr(copied, at - copied),
                                      odd_number_mark, text.substr(at, length));
                copied = at + length;
                at = copied - 1;
            }
        }
    }
    return strict.append(text.substr(copied));
}

Failure is_not(const std::string& key, const char* what) {
    return Failure::refused(fmt::format("'{}' is not {}", key, what));
}

} // namespace

Json parse_json(std::string_view text) {
    try {
        return Json::parse(screened(text));
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw Failure::refused(std::string(message.substr(message.find(' ') + 1, 300)));
    }
}

std::string json_text(const OrderedJson& json, int indent) {
    const std::string strict = json.dump(indent, ' ', false, OrderedJson::error_handler_t::replace);
    const std::string opening = '"' + std::string(odd_number_mark);
    std::string text;
    std::size_t copied = 0;
    for (std::size_t at = strict.find(opening); at != std::string::npos;
         at = strict.find(opening, at + 1)) {
        const std::string_view rest = std::string_view(strict).substr(at + opening.size());
        if (const std::size_t length = length_of_odd_number(rest);
            length > 0 && rest[length] == '"' && (at == 0 || strict[at - 1] != '\\')) {
            text.append(strict, copied, at - copied).append(rest.substr(0, length));
            copied = at + opening.size() + length + 1;
        }
    }
    return text.append(strict, copied);
}

Fields::Fields(const Json& object) : object_(object) {
    if (!object.is_object()) {
        throw Failure::refused(fmt::format("an object is expected, not {}", object.type_name()));
    }
}

const Json* Fields::find(const std::string& key) {
    asked_.push_back(key);
    const auto same_letter = [](char one, char other) { return (one | 0x20) == (other | 0x20); };
    for (const auto& [name, value] : object_.get_ref<const Json::object_t&>()) {
        if (std::ranges::equal(name, key, same_letter)) {
            taken_.insert(&value);
            return value.is_null() ? nullptr : &value;
        }
    }
    return nullptr;
}

const Json& Fields::required(const std::string& key) {
    const Json* value = find(key);
    if (value == nullptr) {
        throw Failure::refused(fmt::format("'{}' is missing", key));
    }
    return *value;
}

std::string Fields::text(const std::string& key, const std::string& otherwise) {
    const Json* value = find(key);
    if (value != nullptr && !value->is_string()) {
        throw is_not(key, "text");
    }
    return value != nullptr ? value->get<std::string>() : otherwise;
}

bool Fields::flag(const std::string& key, bool otherwise) {
    const Json* value = find(key);
    if (value != nullptr && !value->is_boolean()) {
        throw is_not(key, "true or false");
    }
    return value != nullptr ? value->get<bool>() : otherwise;
}

double Fields::number(const std::string& key, std::optional<double> otherwise) {
    const Json* value = otherwise ? find(key) : &required(key);
    if (value != nullptr && !value->is_number()) {
        throw is_not(key, "a finite number");
    }
    return value != nullptr ? value->get<double>() : *otherwise;
}

std::int64_t Fields::integer(const std::string& key, std::optional<std::int64_t> otherwise) {
    const double value = number(key, otherwise);
    if (value != std::floor(value) || std::abs(value) > largest_integer) {
        throw is_not(key, "a whole number of a sensible size");
    }
    return std::llround(value);
}

Rational Fields::fraction(const std::string& key, std::optional<Rational> otherwise) {
    const Json* value = otherwise ? find(key) : &required(key);
    if (value == nullptr || !value->is_string()) {
        return value != nullptr ? integer(key) : *otherwise;
    }
    const std::string_view typed = value->get_ref<const std::string&>();
    const std::size_t bar = typed.find_first_of("/:");
    const auto num = base::parse_integer(base::trimmed(typed.substr(0, bar)));
    const auto den = bar == std::string_view::npos
                         ? 1
                         : base::parse_integer(base::trimmed(typed.substr(bar + 1)));
    if (!num || !den || *den < 1 || *den > largest_integer || *num < -largest_integer ||
        *num > largest_integer) {
        throw is_not(key, "a fraction such as 30000/1001");
    }
    return {*num, *den};
}

const Json::array_t& Fields::list(const std::string& key) {
    static const Json::array_t none;
    const Json* value = find(key);
    if (value != nullptr && !value->is_array()) {
        throw is_not(key, "a list");
    }
    return value != nullptr ? value->get_ref<const Json::array_t&>() : none;
}

Json Fields::rest() const {
    Json rest = Json::object();
    for (const auto& [name, value] : object_.get_ref<const Json::object_t&>()) {
        if (!taken_.contains(&value)) {
            rest[name] = value;
        }
    }
    return rest;
}

void Fields::refuse_rest() const {
    if (taken_.size() < object_.size()) {
        const std::string key = rest().begin().key();
        throw Failure::refused("there is no key '" + key + "'" + base::did_you_mean(key, asked_));
    }
}

} // namespace bp::project
