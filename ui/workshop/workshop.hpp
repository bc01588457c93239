// Behind the window: reloads plugins whose files change, and builds those whose sources do.
#pragma once

#include "host/registry.hpp"

#include <condition_variable>
#include <thread>

namespace bp::workshop {

struct Build {
    enum class State { at_work, succeeded, failed };

    std::filesystem::path folder;
    State state = State::at_work;
    /// These are of the last one that ended.
    std::vector<std::string> lines;
    host::Seconds time{};
};

/// None of its functions waits.
class Workshop {
public:
    /// `wake` is called on another thread when there is news.
    Workshop(host::Registry& registry, std::function<void()> wake);
    ~Workshop();

    /// A source folder, a folder of plugins, or one plugin's file.
    void watch(const std::filesystem::path& path);
    /// Its plugins stay.
    void stop_building(const std::filesystem::path& folder);
    void look_again();

    [[nodiscard]] std::vector<Build> builds() const;
    [[nodiscard]] bool is_at_work() const;
    /// The plugins of the places watched, each once, when it is first there.
    [[nodiscard]] std::vector<host::PluginRef> take_arrivals();

private:
    struct Sources {
        std::optional<std::size_t> seen;
        std::optional<std::size_t> built;
        /// A file saved during a build is older than what was made from it.
        bool changed_meanwhile = false;
    };

    void serve(const std::stop_token& closing);
    void follow(const std::filesystem::path& folder, const std::stop_token& closing);
    void tell(const std::filesystem::path& folder, const std::function<void(Build&)>& change);
    void note_arrivals();

    host::Registry& registry_;
    std::function<void()> wake_;

    // The thread's own.
    std::map<std::filesystem::path, Sources> sources_;
    /// The places that have brought no plugin yet.
    std::vector<std::filesystem::path> awaited_;

    mutable std::mutex mutex_;
    std::condition_variable_any asked_;
    std::deque<std::function<void()>> errands_;
    std::vector<Build> builds_;
    std::vector<host::PluginRef> arrivals_;

    std::jthread thread_;
};

} // namespace bp::workshop
