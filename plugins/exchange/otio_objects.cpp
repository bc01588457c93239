#include "exchange/otio_objects.hpp"

#include "base/text.hpp"
#include "project/project.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::exchange {

std::string schema_of(const Json& object) {
    const std::string whole = base::lower_case(Fields(object).text("OTIO_SCHEMA"));
    const std::string name(base::trimmed(std::string_view(whole).substr(0, whole.find('.'))));
    if (name.empty()) {
        throw Failure::refused("an object has no OTIO_SCHEMA");
    }
    return name == "sequence" ? "track" : (name == "filler" ? "gap" : name);
}

Rational rate_of(const Json& time) {
    const double given = Fields(time).number("rate");
    if (given < 0.001 || given > 1e9) {
        throw Failure::refused(fmt::format("a time has the rate {}", given));
    }
    return given > 1000 ? std::llround(given) : *base::parse_rate(fmt::format("{}", given));
}

double frames_of(const Json& time, Rational rate) {
    const double frames = Fields(time).number("value") * (rate / rate_of(time)).to_double();
    if (std::abs(frames) > project::most_frames) {
        throw Failure::refused("a time lies beyond the limit of 100,000,000 frames");
    }
    return frames;
}

std::optional<Stretch> range_of(Fields& fields, const char* key, Rational rate) {
    const Json* json = fields.find(key);
    if (json == nullptr) {
        return std::nullopt;
    }
    Fields range(*json);
    const Stretch stretch{frames_of(range.required("start_time"), rate),
                          frames_of(range.required("duration"), rate)};
    if (stretch.length < 0) {
        throw Failure::refused(fmt::format("its {} has a negative length", key));
    }
    return stretch;
}

Rational fraction_near(double value) {
    constexpr std::int64_t finest = 10'000;
    constexpr double tolerance = 1e-9;
    if (std::abs(value) > project::most_frames) {
        throw Failure::refused("a time or a speed is beyond all limits");
    }
    // The denominators of the continued fraction.
    double rest = value - std::floor(value);
    for (std::int64_t before = 0, den = 1; den <= finest;) {
        const double scaled = value * static_cast<double>(den);
        if (std::abs(scaled - std::round(scaled)) < tolerance * static_cast<double>(den)) {
            return {std::llround(scaled), den};
        }
        rest = 1 / std::max(rest, tolerance);
        before = std::exchange(den, (static_cast<std::int64_t>(rest) * den) + before);
        rest -= std::floor(rest);
    }
    return {std::llround(value * finest), finest};
}

Json own_metadata(const Json& object) {
    const Json* metadata = Fields(object).find("metadata");
    const Json* own = metadata != nullptr ? Fields(*metadata).find("backporch") : nullptr;
    return own != nullptr ? *own : Json::object();
}

std::string foreign_of(const Fields& fields, const Json& more) {
    Json rest = fields.rest();
    rest.update(more);
    rest.erase("OTIO_SCHEMA");
    rest.erase("otio_schema");
    if (rest.contains("metadata") && rest["metadata"].is_object()) {
        rest["metadata"].erase("backporch");
    }
    std::erase_if(rest.get_ref<Json::object_t&>(),
                  [](const auto& entry) { return entry.second.empty() || entry.second == ""; });
    return rest.empty() ? "" : rest.dump();
}

} // namespace bp::exchange
