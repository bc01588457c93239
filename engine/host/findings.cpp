#include "host/findings.hpp"

namespace bp::host {

void Findings::set(const std::string& key, Figure figure) {
    const auto found = std::ranges::find(values_, key, &Value::key);
    if (found == values_.end()) {
        values_.push_back({key, std::move(figure)});
    } else {
        found->figure = std::move(figure);
    }
}

void Findings::add(Event event) {
    const auto [latest, is_first] = latest_.try_emplace({event.type, event.detail});
    if (!is_first) {
        Span& run = events_[latest->second].frames;
        if (event.frames.first <= run.end && event.frames.end >= run.first) {
            run = {std::min(run.first, event.frames.first), std::max(run.end, event.frames.end)};
            return;
        }
    }
    latest->second = events_.size();
    events_.push_back(std::move(event));
}

} // namespace bp::host
