// Looking in on a farm while it works.
#pragma once

#include "support/files.hpp"
#include "support/process.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <fstream>
#include <thread>

namespace bp::test {

inline Arguments operator+(Arguments first, const Arguments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Throws after two minutes.
template <typename Condition> void await(const std::string& what, const Condition& condition) {
    const auto limit = std::chrono::steady_clock::now() + std::chrono::minutes(2);
    while (!condition()) {
        if (std::chrono::steady_clock::now() > limit) {
            throw std::runtime_error("waited in vain for " + what);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
}

inline int pieces_in(const std::filesystem::path& work) {
    int count = 0;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(work, absent)) {
        count += entry.path().extension() == ".piece" ? 1 : 0;
    }
    return count;
}

struct FarmJob {
    pid_t id = 0;
    std::string piece;
};

/// The jobs of that work folder, which must be a test's own.
inline std::vector<FarmJob> jobs_in(const std::filesystem::path& work) {
    std::vector<FarmJob> jobs;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        std::ifstream file(entry.path() / "cmdline");
        std::array<std::string, 4> words;
        for (std::string& word : words) {
            std::getline(file, word, '\0');
        }
        if (words[1] == "farm-job" && words[2] == std::filesystem::weakly_canonical(work)) {
            jobs.push_back({std::stoi(entry.path().filename()), words[3]});
        }
    }
    return jobs;
}

/// Stops a job that has written some of its piece, once another piece is done.
inline pid_t halt_a_job(const std::filesystem::path& work) {
    pid_t halted = 0;
    const auto has_begun = [&](const FarmJob& job) {
        std::error_code absent;
        return std::ranges::any_of(
            std::filesystem::directory_iterator(work, absent), [&](const auto& entry) {
                const auto size = file_size(entry.path() / (job.piece + ".piece"), absent);
                return !absent && size > 0;
            });
    };
    await("a job in the midst of its piece", [&] {
        for (const FarmJob& job : pieces_in(work) > 0 ? jobs_in(work) : std::vector<FarmJob>()) {
            if (has_begun(job)) {
                kill(job.id, SIGSTOP);
                std::this_thread::sleep_for(std::chrono::milliseconds(100));
                if (has_begun(job)) {
                    halted = job.id;
                    return true;
                }
                kill(job.id, SIGCONT);
            }
        }
        return false;
    });
    return halted;
}

/// A render of six pieces, each long enough for halt_a_job().
inline const Arguments slow_render{"--from", "bars:standard=486i29.97,frames=72", "-f", "burn-in"};
inline const Arguments in_six_pieces{"--piece", "12", "--jobs", "1"};

} // namespace bp::test
