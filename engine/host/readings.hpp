// The numbers that a node has published, frame by frame.
#pragma once

#include <backporch/stream.hpp>

#include <mutex>

namespace bp::host {

/// Safe on any thread.
class Readings {
public:
    struct Series {
        std::string name;
        std::string unit;
        std::map<std::int64_t, double> by_frame;
    };

    static constexpr std::size_t most_names = 32;

    /// False if the name is one too many.
    bool add(const std::string& name, const std::string& unit, std::int64_t frame, double value);
    /// Every series, in the order of their names, with its values in those frames.
    [[nodiscard]] std::vector<Series> during(Span frames) const;

private:
    mutable std::mutex mutex_;
    std::map<std::string, Series> series_;
};

} // namespace bp::host
