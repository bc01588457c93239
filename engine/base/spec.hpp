// A plugin with its parameters, as users write it: ID or ID:key=value,key=value.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bp {

struct Spec {
    struct Value {
        std::string key;
        std::string text;

        friend bool operator==(const Value&, const Value&) = default;
    };

    std::string id;
    std::vector<Value> values;

    /// Only the first colon splits. A value in double quotes may hold commas, and "" for a quote.
    /// Spaces around the parts, and the letter case of ID and keys, do not matter. Throws a
    /// Failure.
    static Spec parse(std::string_view text);
    [[nodiscard]] std::string to_string() const;

    [[nodiscard]] std::optional<std::string> get(std::string_view key) const;
    void set(const std::string& key, const std::string& text);
    void unset(std::string_view key);

    friend bool operator==(const Spec&, const Spec&) = default;
};

} // namespace bp
