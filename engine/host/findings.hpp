// What a meter found: figures for the whole range, events, checks and graphs.
#pragma once

#include <backporch/findings.hpp>

#include <variant>

namespace bp::host {

/// A figure over time. However long the programme, it has only so many points.
struct Trace {
    /// The least and the most during some frames.
    struct Point {
        float low = std::numeric_limits<float>::infinity();
        float high = -std::numeric_limits<float>::infinity();

        [[nodiscard]] bool is_empty() const { return low > high; }
        void include(Point other) {
            low = std::min(low, other.low);
            high = std::max(high, other.high);
        }
        friend bool operator==(Point, Point) = default;
    };
    static constexpr std::int64_t most_points = 16384;

    Graph graph;
    /// The frame of the first point.
    std::int64_t first = 0;
    std::int64_t frames_a_point = 1;
    std::vector<Point> points;

    /// The values are brought within the graph's scale.
    void add(std::int64_t frame, double low, double high);
    [[nodiscard]] Point during(Span frames) const;

    friend bool operator==(const Trace&, const Trace&) = default;
};

class Findings {
public:
    using Figure = std::variant<double, std::string, std::vector<double>>;
    struct Value {
        std::string key;
        Figure figure;
    };

    /// A later figure replaces an earlier one of the same key, and a check one of the same ID.
    void set(const std::string& key, Figure figure);
    void set(Check check);
    /// Joins it to the last event of its type and detail, if the two touch.
    void add(Event event);
    /// That of the graph's title, which is begun if there is none.
    Trace& trace_of(const Graph& graph);

    [[nodiscard]] const std::vector<Value>& values() const { return values_; }
    [[nodiscard]] const std::vector<Event>& events() const { return events_; }
    [[nodiscard]] const std::vector<Check>& checks() const { return checks_; }
    [[nodiscard]] const std::vector<Trace>& traces() const { return traces_; }

private:
    std::vector<Value> values_;
    std::vector<Event> events_;
    std::vector<Check> checks_;
    std::vector<Trace> traces_;
    std::map<std::pair<std::string, std::string>, std::size_t> latest_;
};

} // namespace bp::host
