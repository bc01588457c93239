// Standard error: messages, and the progress bar under them.
#pragma once

#include "graph/feed.hpp"
#include "host/registry.hpp"

#include <chrono>
#include <set>

namespace bp::cli {

/// Names and tags come from files, so they must not be able to steer the terminal.
std::string printable(std::string text);

void print_error(std::string_view text);
void print_message(const graph::Message& message);
void print_log_line(const host::Log::Line& line);
void print_rejections(const host::Registry& registry);

class Console {
public:
    Console() = default;
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console();

    /// Prints those that it has not printed before.
    void print_new(const std::vector<graph::Message>& messages);
    /// Shows a run's messages as they come, and a bar if standard error is a terminal.
    [[nodiscard]] graph::Watch watch(const std::stop_token& stop);

private:
    using Clock = std::chrono::steady_clock;

    void draw_bar(std::int64_t done, std::int64_t total);
    void erase_bar();

    std::set<std::string> printed_;
    Clock::time_point started_ = Clock::now();
    Clock::time_point updated_;
    bool bar_shown_ = false;
};

} // namespace bp::cli
