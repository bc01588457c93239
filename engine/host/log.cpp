#include "host/log.hpp"

namespace bp::host {

void Log::set_wake(std::function<void()> wake) {
    const std::lock_guard lock(mutex_);
    wake_ = std::move(wake);
}

void Log::add(Line line) {
    line.text.erase(line.text.find_last_not_of("\r\n") + 1);
    if (line.text.size() > longest_line) {
        line.text = line.text.substr(0, longest_line) + "…";
    }
    const std::lock_guard lock(mutex_);
    if (tell_ && line.kind != Line::Kind::casualty) {
        tell_(line);
    }
    if (lines_.size() == most_lines) {
        lines_.pop_front();
    }
    lines_.push_back(std::move(line));
    ++version_;
    if (wake_) {
        wake_();
    }
}

void Log::clear() {
    const std::lock_guard lock(mutex_);
    lines_.clear();
    ++version_;
}

std::deque<Log::Line> Log::lines() const {
    const std::lock_guard lock(mutex_);
    return lines_;
}

std::uint64_t Log::version() const {
    const std::lock_guard lock(mutex_);
    return version_;
}

} // namespace bp::host
