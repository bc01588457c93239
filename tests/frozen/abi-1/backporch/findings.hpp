// What a meter reports. The fields are those of the structs of the same names in abi.h.
#pragma once

#include <backporch/stream.hpp>

#include <cmath>

namespace bp {

namespace detail {

inline double flat_figure(std::optional<double> figure) {
    return figure.value_or(std::numeric_limits<double>::quiet_NaN());
}
inline std::optional<double> figure_from(double flat) {
    return std::isnan(flat) ? std::nullopt : std::optional(flat);
}
inline std::string text_from(const char* flat) {
    return flat == nullptr ? "" : flat;
}

} // namespace detail

struct Event {
    std::string type;
    Span frames;
    std::string detail;
    std::int64_t worst_frame = 0;
    std::optional<double> worst;
    std::optional<double> limit;
    std::string unit;
    std::optional<double> area;
    std::string scope;

    /// It points into this object.
    [[nodiscard]] bp_event flat() const {
        return {sizeof(bp_event),
                type.c_str(),
                frames.first,
                frames.end - 1,
                detail.c_str(),
                worst_frame,
                detail::flat_figure(worst),
                detail::flat_figure(limit),
                unit.c_str(),
                detail::flat_figure(area),
                scope.c_str()};
    }
    static Event from(const bp_event& flat) {
        return {detail::text_from(flat.type),    {flat.first, flat.last + 1},
                detail::text_from(flat.detail),  flat.worst_frame,
                detail::figure_from(flat.worst), detail::figure_from(flat.limit),
                detail::text_from(flat.unit),    detail::figure_from(flat.area),
                detail::text_from(flat.scope)};
    }
    friend bool operator==(const Event&, const Event&) = default;
};

struct Check {
    enum class Outcome : std::int32_t { passed, failed, not_run };

    std::string id;
    std::string title;
    Outcome outcome = Outcome::passed;
    std::string limit;
    std::string found;

    [[nodiscard]] bp_check flat() const {
        return {sizeof(bp_check), id.c_str(),   title.c_str(), static_cast<std::int32_t>(outcome),
                limit.c_str(),    found.c_str()};
    }
    static Check from(const bp_check& flat) {
        const bool is_known = flat.outcome >= BP_CHECK_PASSED && flat.outcome <= BP_CHECK_NOT_RUN;
        return {detail::text_from(flat.id), detail::text_from(flat.title),
                is_known ? static_cast<Outcome>(flat.outcome) : Outcome::failed,
                detail::text_from(flat.limit), detail::text_from(flat.found)};
    }
    friend bool operator==(const Check&, const Check&) = default;
};

struct Graph {
    std::string title;
    std::string unit;
    double bottom = 0;
    double top = 1;
    std::optional<double> low_limit;
    std::optional<double> high_limit;

    [[nodiscard]] bp_graph flat() const {
        return {sizeof(bp_graph),
                title.c_str(),
                unit.c_str(),
                bottom,
                top,
                detail::flat_figure(low_limit),
                detail::flat_figure(high_limit)};
    }
    static Graph from(const bp_graph& flat) {
        return {detail::text_from(flat.title),
                detail::text_from(flat.unit),
                flat.bottom,
                flat.top,
                detail::figure_from(flat.low_limit),
                detail::figure_from(flat.high_limit)};
    }
    friend bool operator==(const Graph&, const Graph&) = default;
};

} // namespace bp
