// How jobs are handed to GNU parallel and to Slurm.
#pragma once

#include "farm/work_folder.hpp"

#include <optional>
#include <span>

namespace bp::farm {

enum class Scheduler { parallel, slurm };

/// The first argument of a job's call; the work folder and the piece's name follow.
inline constexpr const char* job_command = "farm-job";

struct Scheduling {
    Scheduler scheduler = Scheduler::parallel;
    /// The most at a time. 0 leaves it to the scheduler.
    int jobs = 0;
    /// Of each job. 0 is its share of its machine.
    int threads = 0;

    /// Throws a Failure unless the scheduler's program is installed.
    void require_program() const;
    [[nodiscard]] const char* program() const;
    /// Asked by the job itself, on its own machine.
    [[nodiscard]] int threads_of_job() const;
};

/// A call of the scheduler that lasts until all the jobs have ended.
struct Submission {
    std::vector<std::string> command;
    /// Its standard input.
    std::filesystem::path input;
};

/// Slurm's default limit on an array.
inline constexpr std::size_t most_in_an_array = 1000;

/// Writes what the scheduler is to read into the folder. Throws a Failure.
Submission submission_of(const Scheduling& scheduling, const WorkFolder& folder,
                         std::span<const Piece> pieces);

/// Where Slurm says why it ended a job.
std::filesystem::path slurm_log(const WorkFolder& folder);

struct SlurmArray {
    /// That names it.
    std::string line;
    std::string id;
    /// Empty for the local one.
    std::string cluster;
};

/// Once it is among what sbatch has printed.
std::optional<SlurmArray> array_in(const std::string& printed);

} // namespace bp::farm
