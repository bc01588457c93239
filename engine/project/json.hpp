// Reading JSON within limits, with messages that say where a fault is.
#pragma once

#include "base/failure.hpp"

#include <backporch/rational.hpp>
#include <nlohmann/json.hpp>

#include <optional>
#include <set>

namespace bp::project {

using Json = nlohmann::json;
/// For writing only: looking a key up in it is slow.
using OrderedJson = nlohmann::ordered_json;

inline constexpr std::size_t most_json_megabytes = 128;

/// NaN and Infinity, which OpenTimelineIO allows, are taken too. Throws a Failure.
Json parse_json(std::string_view text);
/// Gives those two back as they came. An `indent` of -1 keeps it to one line.
std::string json_text(const OrderedJson& json, int indent = -1);

/// The keys of one object, in any letter case. Null counts as absent. Its functions throw a
/// Failure.
class Fields {
public:
    /// The JSON must outlive it.
    explicit Fields(const Json& object);

    /// Null if it is absent.
    const Json* find(const std::string& key);
    const Json& required(const std::string& key);

    std::string text(const std::string& key, const std::string& otherwise = "");
    bool flag(const std::string& key, bool otherwise = false);
    std::int64_t integer(const std::string& key, std::optional<std::int64_t> otherwise = {});
    double number(const std::string& key, std::optional<double> otherwise = {});
    /// A whole number, or text such as "30000/1001" or "16:9".
    Rational fraction(const std::string& key, std::optional<Rational> otherwise = {});
    /// Empty if it is absent.
    const Json::array_t& list(const std::string& key);

    /// What has not been asked for.
    [[nodiscard]] Json rest() const;
    void refuse_rest() const;

private:
    const Json& object_;
    std::set<const Json*> taken_;
    std::vector<std::string> asked_;
};

} // namespace bp::project
