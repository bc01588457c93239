#include "exchange/otio_times.hpp"

#include "exchange/otio_media.hpp"

#include <fmt/core.h>

namespace bp::exchange {
namespace {

void count_rates(const Json& item, std::map<Rational, int>& counts) {
    Fields fields(item);
    const Json* range = fields.find("source_range");
    if (const Json* reference = range == nullptr ? reference_of(fields) : nullptr) {
        range = Fields(*reference).find("available_range");
    }
    if (range != nullptr) {
        ++counts[rate_of(Fields(*range).required("duration"))];
    }
    for (const Json& child : fields.list("children")) {
        count_rates(child, counts);
    }
}

} // namespace

Rational usual_rate(const Json& top) {
    std::map<Rational, int> counts;
    count_rates(top, counts);
    // Sound may be counted in samples, and markers in seconds.
    std::erase_if(counts, [](const auto& each) { return each.first > 1000 || each.first == 1; });
    if (counts.empty()) {
        throw Failure::refused("it states no frame rate; give one with --rate");
    }
    return std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })
        ->first;
}

double ItemTimes::natural_length(const Json& item) {
    const bool is_track = schema_of(item) == "track";
    double length = 0;
    for (const Json& child : Fields(item).list("children")) {
        length = is_track ? length + length_of(child) : std::max(length, length_of(child));
    }
    return length;
}

const Stretch& ItemTimes::trimmed_range(const Json& item) {
    if (const auto known = ranges_.find(&item); known != ranges_.end()) {
        return known->second;
    }
    Fields fields(item);
    std::optional<Stretch> range = range_of(fields, "source_range", rate_);
    if (const Json* reference = range ? nullptr : reference_of(fields)) {
        Fields media(*reference);
        range = range_of(media, "available_range", rate_);
    }
    if (!range && schema_of(item) == "clip") {
        throw Failure::refused(fmt::format("the clip '{}' has no source range, and its media "
                                           "no available range",
                                           fields.text("name")));
    }
    return ranges_[&item] = range ? *range : Stretch{0, natural_length(item)};
}

std::optional<double> ItemTimes::record_start_of(const Json& track) {
    const Stretch range = trimmed_range(track);
    const bool is_one = range.start < 0 && schema_of(track) == "track" &&
                        (range.end() <= 0 || std::abs(range.length - natural_length(track)) < 0.5);
    return is_one ? std::optional(-range.start) : std::nullopt;
}

double ItemTimes::earliest_record_start(const Json::array_t& tracks) {
    std::optional<double> earliest;
    for (const Json& track : tracks) {
        const auto start = record_start_of(track);
        earliest = start && (!earliest || start < earliest) ? start : earliest;
    }
    return earliest.value_or(0);
}

} // namespace bp::exchange
