#include "host/notices.hpp"

#include <algorithm>

namespace bp::host {

void Notices::add(Notice notice) {
    constexpr int most_of_a_level = 100;
    const std::lock_guard lock(mutex_);
    if (std::ranges::find(notices_, notice) != notices_.end()) {
        return;
    }
    const auto count = std::ranges::count(notices_, notice.level, &Notice::level);
    if (count == most_of_a_level) {
        notice.text = "further messages of this kind are left out";
    }
    if (count <= most_of_a_level) {
        notices_.push_back(std::move(notice));
        ++version_;
    }
}

void Notices::clear() {
    const std::lock_guard lock(mutex_);
    notices_.clear();
}

std::vector<Notice> Notices::all() const {
    const std::lock_guard lock(mutex_);
    return notices_;
}

} // namespace bp::host
