#include "cli/console.hpp"

#include <fmt/core.h>

#include <cmath>
#include <sys/ioctl.h>
#include <unistd.h>

namespace bp::cli {

namespace {

void print_line(std::string line) {
    std::fputs((printable(std::move(line)) + '\n').c_str(), stderr);
}

const char* name_of(graph::Message::Level level) {
    switch (level) {
    case graph::Message::Level::note:
        return "note";
    case graph::Message::Level::warning:
        return "warning";
    default:
        return "warning, damage";
    }
}

int terminal_columns() {
    constexpr int usual = 80;
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
}

} // namespace

std::string printable(std::string text) {
    const auto is_control = [](unsigned char letter) { return letter < ' ' && letter != '\n'; };
    std::ranges::replace_if(text, is_control, '?');
    return text;
}

void print_error(std::string_view text) {
    print_line(fmt::format("backporch: {}", text));
}

void print_message(const graph::Message& message) {
    print_line(fmt::format("{}: {}", name_of(message.level), message.text));
}

void print_log_line(const host::Log::Line& line) {
    // In the order of Log::Line::Kind.
    constexpr std::array names{"log", "note", "warning"};
    print_line(fmt::format("{}: {}: {}", names.at(static_cast<std::size_t>(line.kind)), line.source,
                           line.text));
}

void print_rejections(const host::Registry& registry) {
    for (const auto& [path, reason] : registry.rejections()) {
        print_message({graph::Message::Level::warning, fmt::format("{}: {}", path, reason)});
    }
}

Console::~Console() {
    erase_bar();
}

void Console::print_new(const std::vector<graph::Message>& messages) {
    for (const graph::Message& message : messages) {
        if (printed_.insert(message.text).second) {
            erase_bar();
            print_message(message);
        }
    }
}

graph::Watch Console::watch(const std::stop_token& stop) {
    started_ = Clock::now();
    const auto progress = [this](const graph::NodeRef& consumer, std::int64_t done) {
        constexpr std::chrono::milliseconds interval{100};
        const std::int64_t total = consumer->inputs.front()->stream().frames;
        if (done == total) {
            erase_bar();
        } else if (Clock::now() - updated_ >= interval) {
            updated_ = Clock::now();
            print_new(graph::messages_up_to(consumer));
            draw_bar(done, total);
        }
    };
    return {.stop = stop, .progress = progress};
}

void Console::draw_bar(std::int64_t done, std::int64_t total) {
    if (isatty(STDERR_FILENO) == 0 || done == 0) {
        return;
    }
    const std::chrono::duration<double> spent = Clock::now() - started_;
    const double speed = static_cast<double>(done) / spent.count();
    const auto left =
        static_cast<std::int64_t>(std::ceil(static_cast<double>(total - done) / speed));
    const std::string figures =
        fmt::format("{:3}%  {}/{}  {:.0f} frames/s  {}:{:02} left", done * 100 / total, done, total,
                    speed, left / 60, left % 60);
    const std::int64_t width =
        std::min<std::int64_t>(terminal_columns() - std::ssize(figures) - 2, 30);
    std::string bar;
    for (std::int64_t cell = 0; cell < width; ++cell) {
        bar += cell < done * width / total ? "█" : "░";
    }
    std::fputs(fmt::format("\r{} {}\033[K", bar, figures).c_str(), stderr);
    bar_shown_ = true;
}

void Console::erase_bar() {
    if (std::exchange(bar_shown_, false)) {
        std::fputs("\r\033[K", stderr);
    }
}

} // namespace bp::cli
