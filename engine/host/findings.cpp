#include "host/findings.hpp"

namespace bp::host {

void Trace::add(std::int64_t frame, double low, double high) {
    if (std::isnan(low) || std::isnan(high)) {
        return;
    }
    while ((frame - first) / frames_a_point >= most_points) {
        std::vector<Point> halved((points.size() + 1) / 2);
        for (std::size_t index = 0; index < points.size(); ++index) {
            halved[index / 2].include(points[index]);
        }
        points = std::move(halved);
        frames_a_point *= 2;
    }
    const auto index = static_cast<std::size_t>((frame - first) / frames_a_point);
    points.resize(std::max(points.size(), index + 1));
    points[index].include({static_cast<float>(std::clamp(low, graph.bottom, graph.top)),
                           static_cast<float>(std::clamp(high, graph.bottom, graph.top))});
}

Trace::Point Trace::during(Span frames) const {
    const std::int64_t end =
        std::min((frames.end - first + frames_a_point - 1) / frames_a_point, std::ssize(points));
    Point whole;
    for (auto index = std::max<std::int64_t>(frames.first - first, 0) / frames_a_point; index < end;
         ++index) {
        whole.include(points[index]);
    }
    return whole;
}

void Findings::set(Check check) {
    const auto found = std::ranges::find(checks_, check.id, &Check::id);
    (found == checks_.end() ? checks_.emplace_back() : *found) = std::move(check);
}

Trace& Findings::trace_of(const Graph& graph) {
    const auto found =
        std::ranges::find(traces_, graph.title, [](const Trace& each) { return each.graph.title; });
    return found == traces_.end() ? traces_.emplace_back(Trace{graph}) : *found;
}

void Findings::set(const std::string& key, Figure figure) {
    const auto found = std::ranges::find(values_, key, &Value::key);
    if (found == values_.end()) {
        values_.push_back({key, std::move(figure)});
    } else {
        found->figure = std::move(figure);
    }
}

void Findings::add(Event event) {
    if (!event.frames.contains(event.worst_frame)) {
        event.worst_frame = event.frames.first;
    }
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
