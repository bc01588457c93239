#include "its/measure/limits.hpp"

#include "base/assets.hpp"
#include "base/failure.hpp"
#include "base/settings_file.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "project/json.hpp"
#include "signal/graticule.hpp"

#include <fmt/core.h>

namespace bp::its {
namespace {

constexpr base::AssetKind limit_files{"its", ".ini", "set of limits"};
/// All others take from it what they leave out.
constexpr const char* default_limits = "link";

Bounds bounds_in(std::string_view typed, const Quantity& quantity) {
    const std::string text = base::plain_value(typed);
    const std::string unit = base::lower_case(quantity.unit);
    const auto number = [&](std::size_t from, std::size_t count = std::string::npos) {
        return base::number_in(text.substr(from, count), unit == "°" ? "°|deg|degrees" : unit);
    };
    const auto after = [&](std::string_view words) {
        return text.starts_with(words) ? std::optional(number(words.size())) : std::nullopt;
    };
    if (base::switch_in(text) == false) {
        return {};
    }
    if (const auto high = after("up to")) {
        return {.high = *high};
    }
    if (const auto low = after("at least")) {
        return {.low = *low};
    }
    const std::size_t middle = text.find("to");
    if (middle == std::string::npos) {
        throw Failure::refused(fmt::format(
            "'{}' is not a limit such as '-3 to 3', 'up to 5', 'at least 45' or 'off'", typed));
    }
    const Bounds bounds{number(0, middle), number(middle + 2)};
    if (bounds.low > bounds.high) {
        throw Failure::refused(fmt::format("'{}' has its higher end first", typed));
    }
    return bounds;
}

std::map<std::string, double> figures_in(const std::string& path) try {
    const project::Json json = project::parse_json(base::read_text_file(path, 16).text);
    const project::Json* found = project::Fields(json).find("values");
    std::map<std::string, double> figures;
    if (found != nullptr) {
        project::Fields values(*found);
        for (const Quantity& quantity : quantities()) {
            if (values.find(quantity.key) != nullptr) {
                figures[quantity.key] = values.number(quantity.key);
            }
        }
    }
    if (figures.empty()) {
        throw Failure::refused("it holds no results of the its meter");
    }
    return figures;
} catch (const Failure& failure) {
    throw failure.in(path);
}

} // namespace

std::string Bounds::to_string() const {
    using signal::number_text;
    if (std::isinf(low)) {
        return std::isinf(high) ? "" : "≤" + number_text(high);
    }
    if (std::isinf(high)) {
        return "≥" + number_text(low);
    }
    return low == -high ? "±" + number_text(high) : number_text(low) + "…" + number_text(high);
}

Standing Limit::standing_of(double value) const {
    if (alarm.excludes(value)) {
        return Standing::alarm;
    }
    return caution.excludes(value) ? Standing::caution : Standing::fine;
}

Parameter Limits::parameter() {
    static const std::string names = base::join(limit_files.names(), "|");
    return {.id = "limits",
            .type = Type::text,
            .label = "Limits",
            .fallback = default_limits,
            .choices = names.c_str(),
            .help = "For caution and alarm: a name, or the path of a file."};
}

Limits::Limits(const Setup& setup) {
    for_the_host([&] {
        const std::filesystem::path path = limit_files.find(setup.text(parameter()));
        read(limit_files.shipped(default_limits));
        title_ = path.stem();
        read(path);
    });
}

void Limits::read(const std::string& path) {
    std::vector<std::string> names;
    for (const Quantity& quantity : quantities()) {
        names.push_back(fmt::format("{} caution", quantity.key));
        names.push_back(fmt::format("{} alarm", quantity.key));
    }
    names.emplace_back("title");
    base::read_settings_file(path, names, [&](std::size_t place, std::string_view rest) {
        if (place + 1 == names.size()) {
            const std::string title = base::title_in(rest);
            title_ = title.empty() ? title_ : title;
            return;
        }
        const Quantity& quantity = quantities()[place / 2];
        Limit& limit = limits_[quantity.key];
        (place % 2 == 0 ? limit.caution : limit.alarm) =
            bounds_in(base::without_comment(rest), quantity);
    });
}

Limit Limits::operator[](const std::string& key) const {
    const auto found = limits_.find(key);
    return found == limits_.end() ? Limit{} : found->second;
}

Reference::Reference(const Setup& setup) {
    if (const std::string path = setup.text(reference_parameter); !path.empty()) {
        figures_ = for_the_host([&] { return figures_in(path); });
    }
}

double Reference::operator[](const std::string& key) const {
    const auto found = figures_.find(key);
    return found == figures_.end() ? std::nan("") : found->second;
}

} // namespace bp::its
