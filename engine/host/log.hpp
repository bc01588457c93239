// What plugins write for their authors, and what has happened to them.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <string>

namespace bp::host {

/// Keeps the latest lines. Safe on any thread.
class Log {
public:
    struct Line {
        enum class Kind {
            plugins_own,
            event,
            fault,
            /// A fault that also fails a call, whose caller has the same words.
            casualty
        };

        Kind kind = Kind::plugins_own;
        /// A plugin's ID, with the frame if there is one, or its file's name.
        std::string source;
        std::string text;
    };
    using Listener = std::function<void(const Line&)>;

    static constexpr std::size_t most_lines = 1000;
    static constexpr std::size_t longest_line = 2000;

    /// The listeners are called under the log's lock. `tell` is not told of casualties.
    explicit Log(Listener tell = {}) : tell_(std::move(tell)) {}
    void set_wake(std::function<void()> wake);

    void add(Line line);
    void clear();
    [[nodiscard]] std::deque<Line> lines() const;
    /// Changes when the lines do.
    [[nodiscard]] std::uint64_t version() const;

private:
    mutable std::mutex mutex_;
    Listener tell_;
    std::function<void()> wake_;
    std::deque<Line> lines_;
    std::uint64_t version_ = 0;
};

} // namespace bp::host
