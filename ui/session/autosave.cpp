#include "session/autosave.hpp"

#include "base/assets.hpp"
#include "base/text_file.hpp"
#include "session/preferences.hpp"
#include "timeline/files.hpp"

#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace bp::session {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Long enough to gather a drag's states into a few writes.
constexpr auto delay = 500ms;
constexpr auto delay_after_failure = 2s;

/// It holds the project's own path, and is locked for as long as its window runs.
fs::path note_of(fs::path file) {
    return file.replace_extension(".origin");
}

bool is_abandoned(const fs::path& file) {
    const int descriptor = open(note_of(file).c_str(), O_RDONLY | O_CLOEXEC);
    const bool is_free = descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0;
    close(descriptor);
    return is_free;
}

} // namespace

fs::path recovery_folder() {
    return base::user_folder("XDG_STATE_HOME", ".local/state") / "recovery";
}

std::vector<Recovery> find_recoveries(const fs::path& folder) {
    std::vector<Recovery> found;
    std::error_code absent;
    for (const auto& entry : fs::directory_iterator(folder, absent)) {
        struct stat status{};
        if (entry.path().extension() == ".bproj" && is_abandoned(entry.path()) &&
            stat(entry.path().c_str(), &status) == 0) {
            std::string origin;
            std::getline(std::ifstream(note_of(entry.path())), origin, '\0');
            found.push_back({entry.path(), origin, status.st_mtime});
        }
    }
    std::ranges::sort(found, std::greater(), &Recovery::time);
    return found;
}

void discard(const Recovery& recovery) {
    std::error_code ignored;
    fs::remove(recovery.file, ignored);
    fs::remove(note_of(recovery.file), ignored);
}

Autosave::Autosave(const host::Registry& registry, fs::path folder, std::function<void()> wake)
    : registry_(registry), folder_(std::move(folder)), wake_(std::move(wake)),
      thread_([this](const std::stop_token& stop) { serve(stop); }) {}

Autosave::~Autosave() {
    thread_ = {};
    close(lock_);
}

void Autosave::keep(const project::ProjectRef& project, const std::string& origin) {
    const std::lock_guard lock(mutex_);
    if (State state{project, project ? origin : ""}; state != wanted_) {
        wanted_ = std::move(state);
        changed_.notify_one();
    }
}

void Autosave::supersede(Recovery recovery) {
    const std::lock_guard lock(mutex_);
    superseded_ = std::move(recovery);
}

std::string Autosave::failure() const {
    const std::lock_guard lock(mutex_);
    return failure_;
}

void Autosave::serve(const std::stop_token& stop) {
    State written;
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [&] { return wanted_ != written || superseded_; })) {
        changed_.wait_for(lock, stop, failure_.empty() ? delay : delay_after_failure,
                          [] { return false; });
        const bool is_last = stop.stop_requested();
        const State state = wanted_;
        const std::optional<Recovery> superseded = superseded_;
        lock.unlock();
        const auto outcome = attempt([&] {
            write(state);
            return true;
        });
        lock.lock();
        written = outcome ? state : written;
        if (outcome && superseded) {
            discard(*superseded);
            superseded_ = superseded_->file == superseded->file ? std::nullopt : superseded_;
        }
        if (const std::string why = outcome ? "" : outcome.error().what();
            std::exchange(failure_, why) != why) {
            wake_();
        }
        if (is_last) {
            return;
        }
    }
}

void Autosave::claim_a_name() {
    std::error_code reported_below;
    fs::create_directories(folder_, reported_below);
    constexpr std::string_view ending = ".origin";
    std::string name = (folder_ / "XXXXXX").string().append(ending);
    lock_ = mkostemps(name.data(), ending.size(), O_CLOEXEC);
    if (lock_ < 0) {
        throw Failure::failed(std::strerror(errno)).in(folder_);
    }
    flock(lock_, LOCK_EX);
    file_ = fs::path(name).replace_extension(".bproj");
}

void Autosave::write(const State& state) {
    if (!state.project) {
        if (lock_ >= 0) {
            discard({file_});
            close(std::exchange(lock_, -1));
        }
        return;
    }
    if (lock_ < 0) {
        claim_a_name();
    }
    // In place and ended by a zero, so that it is never empty in between.
    if (pwrite(lock_, state.origin.c_str(), state.origin.size() + 1, 0) < 0) {
        throw Failure::failed(std::strerror(errno)).in(note_of(file_));
    }
    timeline::save_project(registry_, *state.project, file_);
}

} // namespace bp::session
