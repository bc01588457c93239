// What a meter found: figures for the whole range, and events.
#pragma once

#include <backporch/stream.hpp>

#include <string>
#include <variant>
#include <vector>

namespace bp::host {

struct Event {
    std::string type;
    Span frames;
    std::string detail;
};

class Findings {
public:
    using Figure = std::variant<double, std::string>;
    struct Value {
        std::string key;
        Figure figure;
    };

    /// A later figure replaces an earlier one of the same key.
    void set(const std::string& key, Figure figure);
    /// Joins it to the last event of its type and detail, if the two touch.
    void add(Event event);

    [[nodiscard]] const std::vector<Value>& values() const { return values_; }
    [[nodiscard]] const std::vector<Event>& events() const { return events_; }

private:
    std::vector<Value> values_;
    std::vector<Event> events_;
    std::map<std::pair<std::string, std::string>, std::size_t> latest_;
};

} // namespace bp::host
