// What a node has to tell the user, short of failing.
#pragma once

#include <backporch/abi.h>

#include <atomic>
#include <mutex>
#include <string>
#include <vector>

namespace bp::host {

struct Notice {
    enum class Level { note = BP_NOTE, warning = BP_WARNING, damage = BP_DAMAGE };

    Level level = Level::note;
    std::string text;

    friend bool operator==(const Notice&, const Notice&) = default;
};

/// Keeps each text once, and only so many of each level. Safe on any thread.
class Notices {
public:
    void add(Notice notice);
    void clear();
    [[nodiscard]] std::vector<Notice> all() const;
    /// Changes when any node has a new one, and is never 0.
    [[nodiscard]] static std::uint64_t version() { return version_; }

private:
    static inline std::atomic<std::uint64_t> version_ = 1;
    mutable std::mutex mutex_;
    std::vector<Notice> notices_;
};

} // namespace bp::host
