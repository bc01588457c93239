#include "farm/schedulers.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "graph/staging.hpp"

#include <fmt/core.h>

#include <sched.h>

namespace bp::farm {
namespace {

namespace fs = std::filesystem;

/// A job as a line for the shell. The user's own arguments reach it through the order, so the only
/// names here are those of the program and of the folder.
std::string job_line(const WorkFolder& folder, const std::string& name) {
    return fmt::format("{0} {1} {2} {3} >{2}/{3}{4} 2>&1; echo $? >{2}/{3}{5}",
                       base::shell_word(fs::read_symlink("/proc/self/exe")), job_command,
                       base::shell_word(folder.path()), name,
                       folder.log("any").extension().string(),
                       folder.status("any").extension().string());
}

fs::path written(const fs::path& file, std::string_view text) {
    const graph::Staging staging(file, true, {});
    staging.write(text);
    staging.commit();
    return file;
}

/// Given no command, parallel runs each item as it is, and replaces nothing in it.
Submission parallel_submission(const Scheduling& scheduling, const WorkFolder& folder,
                               std::span<const Piece> pieces) {
    std::string lines;
    for (const Piece& piece : pieces) {
        lines += job_line(folder, piece.name) + '\0';
    }
    Submission submission{{"env", "PARALLEL_SHELL=/bin/sh", "parallel", "--null"},
                          written(folder.path() / "jobs", lines)};
    if (scheduling.jobs > 0) {
        submission.command.push_back(fmt::format("--jobs={}", scheduling.jobs));
    }
    return submission;
}

Submission slurm_submission(const Scheduling& scheduling, const WorkFolder& folder,
                            std::span<const Piece> pieces) {
    std::string script = "#!/bin/sh\nset --";
    for (const Piece& piece : pieces) {
        script += ' ' + piece.name;
    }
    script += "\nshift \"$SLURM_ARRAY_TASK_ID\"\n" + job_line(folder, "\"$1\"") + '\n';
    // In this option Slurm takes % for a pattern, and has no way to say a backslash.
    const std::string log = slurm_log(folder);
    const std::string output =
        log.find('\\') == std::string::npos ? base::replaced(log, "%", "%%") : "/dev/null";
    const std::string limit = scheduling.jobs > 0 ? fmt::format("%{}", scheduling.jobs) : "";
    Submission submission{{"sbatch", "--parsable", "--wait", "--job-name=backporch",
                           fmt::format("--array=0-{}{}", pieces.size() - 1, limit),
                           "--output=" + output, "--open-mode=append"},
                          written(folder.path() / "jobs", script)};
    if (scheduling.threads > 0) {
        submission.command.push_back(fmt::format("--cpus-per-task={}", scheduling.threads));
    }
    return submission;
}

int processors_allowed() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

} // namespace

const char* Scheduling::program() const {
    return scheduler == Scheduler::parallel ? "parallel" : "sbatch";
}

void Scheduling::require_program() const {
    const char* places = std::getenv("PATH");
    for (const std::string& place : base::split(places == nullptr ? "" : places, ':')) {
        if (access((fs::path(place) / program()).c_str(), X_OK) == 0) {
            return;
        }
    }
    throw Failure::refused(
        fmt::format("the program {} is not installed; Debian has it in the package {}", program(),
                    scheduler == Scheduler::parallel ? "parallel" : "slurm-client"));
}

int Scheduling::threads_of_job() const {
    if (threads > 0) {
        return threads;
    }
    if (scheduler == Scheduler::parallel) {
        // Left to itself, parallel runs a job on each processor.
        return jobs > 0 ? std::max(processors_allowed() / jobs, 1) : 1;
    }
    const char* granted = std::getenv("SLURM_CPUS_ON_NODE");
    return static_cast<int>(
        std::clamp<std::int64_t>(base::parse_integer(granted == nullptr ? "" : granted).value_or(1),
                                 1, processors_allowed()));
}

Submission submission_of(const Scheduling& scheduling, const WorkFolder& folder,
                         std::span<const Piece> pieces) {
    return scheduling.scheduler == Scheduler::parallel
               ? parallel_submission(scheduling, folder, pieces)
               : slurm_submission(scheduling, folder, pieces);
}

fs::path slurm_log(const WorkFolder& folder) {
    return folder.path() / "slurm.log";
}

std::optional<SlurmArray> array_in(const std::string& printed) {
    // It is "ID" or "ID;CLUSTER", on a line of its own.
    for (const std::string& line : base::split(printed.substr(0, printed.rfind('\n') + 1), '\n')) {
        const std::vector<std::string> parts = base::split(line, ';');
        if (!parts.empty() && base::parse_integer(parts[0])) {
            return SlurmArray{line, parts[0], parts.size() > 1 ? parts[1] : ""};
        }
    }
    return std::nullopt;
}

} // namespace bp::farm
