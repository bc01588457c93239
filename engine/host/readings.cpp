#include "host/readings.hpp"

namespace bp::host {

bool Readings::add(const std::string& name, const std::string& unit, std::int64_t frame,
                   double value) {
    const std::lock_guard lock(mutex_);
    if (series_.size() == most_names && !series_.contains(name)) {
        return false;
    }
    series_.try_emplace(name, Series{name, unit}).first->second.by_frame[frame] = value;
    return true;
}

std::vector<Readings::Series> Readings::during(Span frames) const {
    const std::lock_guard lock(mutex_);
    std::vector<Series> all;
    all.reserve(series_.size());
    for (const auto& [name, series] : series_) {
        all.push_back({name,
                       series.unit,
                       {series.by_frame.lower_bound(frames.first),
                        series.by_frame.lower_bound(std::max(frames.first, frames.end))}});
    }
    return all;
}

} // namespace bp::host
