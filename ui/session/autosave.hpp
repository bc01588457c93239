// Keeps unsaved work on disk, so that a crash loses none.
#pragma once

#include "host/registry.hpp"
#include "project/history.hpp"

#include <condition_variable>
#include <functional>
#include <thread>

namespace bp::session {

/// What a window that is no longer running left behind.
struct Recovery {
    std::filesystem::path file;
    /// The project's own path; empty if it had never been saved.
    std::string origin;
    std::time_t time = 0;
};

/// In the user's XDG state folder.
std::filesystem::path recovery_folder();
/// The latest first.
std::vector<Recovery> find_recoveries(const std::filesystem::path& folder);
void discard(const Recovery& recovery);

class Autosave {
public:
    /// `wake` is called on another thread when failure() changes.
    Autosave(const host::Registry& registry, std::filesystem::path folder,
             std::function<void()> wake);
    /// Writes what is still to be written.
    ~Autosave();

    /// It is on disk half a second later. Null means that nothing is unsaved.
    void keep(const project::ProjectRef& project, const std::string& origin);
    /// It is discarded once the next state has been written.
    void supersede(Recovery recovery);
    /// Empty unless the last attempt failed.
    [[nodiscard]] std::string failure() const;

private:
    struct State {
        project::ProjectRef project;
        std::string origin;

        friend bool operator==(const State&, const State&) = default;
    };

    void serve(const std::stop_token& stop);
    void write(const State& state);
    void claim_a_name();

    const host::Registry& registry_;
    std::filesystem::path folder_;
    std::function<void()> wake_;
    std::filesystem::path file_;
    int lock_ = -1;

    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    State wanted_;
    std::optional<Recovery> superseded_;
    std::string failure_;
    std::jthread thread_;
};

} // namespace bp::session
