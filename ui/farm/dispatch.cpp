#include "farm/dispatch.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "host/child_process.hpp"

#include <fmt/core.h>

#include <chrono>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <set>

namespace bp::farm {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

/// Unlike a look for one name, a listing makes a network file system ask its server.
std::set<fs::path> listing_of(const WorkFolder& folder) {
    std::error_code ignored;
    return {fs::directory_iterator(folder.path(), ignored), {}};
}

std::optional<std::int64_t> exit_status_of(const WorkFolder& folder, const Piece& piece) {
    return base::parse_integer(base::trimmed(tail_of(folder.status(piece.name))));
}

/// One call of the scheduler.
class Round {
public:
    Round(const Scheduling& scheduling, const Tenancy& tenancy, std::span<const Piece> pieces)
        : is_slurm_(scheduling.scheduler == Scheduler::slurm), folder_(tenancy.folder),
          pieces_(pieces), running_(pieces.begin(), pieces.end()) {
        constexpr int lock_number = 3;
        const Submission submission = submission_of(scheduling, folder_, pieces);
        const host::Descriptor input(open(submission.input.c_str(), O_RDONLY | O_CLOEXEC));
        child_.emplace(submission.command, std::map<int, int>{{STDIN_FILENO, input.number()},
                                                              {STDOUT_FILENO, pipe_.to.number()},
                                                              {STDERR_FILENO, pipe_.to.number()},
                                                              {lock_number, tenancy.lock()}});
        pipe_.to = {};
    }

    /// Returns what the scheduler has said.
    std::string wait(const std::stop_token& stop,
                     const std::function<void(std::size_t)>& progress) {
        constexpr std::chrono::milliseconds between_looks{500};
        // sbatch asks ever more seldom whether its jobs have ended.
        for (Clock::time_point next_look; !(is_slurm_ && running_.empty()) && listen();) {
            if (stop.stop_requested()) {
                cancel();
                throw Failure::cancelled();
            }
            if (Clock::now() >= next_look) {
                next_look = Clock::now() + between_looks;
                look_for_ends();
                progress(pieces_.size() - running_.size());
            }
        }
        std::vector<std::string> lines = base::split(printed_, '\n');
        if (const auto array = is_slurm_ ? array_in(printed_) : std::nullopt) {
            std::erase(lines, array->line);
        }
        return base::join(lines, "\n");
    }

private:
    /// Waits a moment for output. False once the scheduler has ended and all of that is read.
    bool listen() {
        constexpr int interval_ms = 20;
        const bool has_ended = child_->has_ended();
        pollfd wanted{pipe_.from.number(), POLLIN, 0};
        const bool has_text = poll(&wanted, 1, has_ended ? 0 : interval_ms) > 0;
        if (has_text && !host::read_some(wanted.fd, printed_)) {
            pipe_.from = {};
        }
        return has_text || !has_ended;
    }

    void look_for_ends() {
        const std::set<fs::path> files = listing_of(folder_);
        std::erase_if(running_, [&](const Piece& piece) {
            return files.contains(folder_.status(piece.name)) && exit_status_of(folder_, piece);
        });
    }

    void cancel() {
        const Clock::time_point limit = Clock::now() + std::chrono::seconds(10);
        const auto is_late = [limit] { return Clock::now() > limit; };
        if (!is_slurm_) {
            // Its jobs have process groups of their own, which only it knows.
            child_->send(SIGTERM);
        }
        while (!(is_slurm_ && array_in(printed_)) && !is_late() && listen()) {
        }
        if (const auto array = is_slurm_ ? array_in(printed_) : std::nullopt) {
            std::vector<std::string> command{"scancel", array->id};
            if (!array->cluster.empty()) {
                command.push_back("--clusters=" + array->cluster);
            }
            const host::Transcript said = host::run_program(command, is_late);
            if (!said.has_succeeded) {
                throw Failure::failed(fmt::format("Slurm's job {} could not be cancelled: {}",
                                                  array->id, base::trimmed(said.text)));
            }
        }
    }

    bool is_slurm_;
    const WorkFolder& folder_;
    std::span<const Piece> pieces_;
    std::vector<Piece> running_;
    host::Pipe pipe_;
    std::optional<host::ChildProcess> child_;
    std::string printed_;
};

Failure failure_of_job(const WorkFolder& folder, const Piece& piece) {
    constexpr int wrong_call = 2;
    constexpr int first_signal = 128;
    constexpr std::string_view error_mark = "\nbackporch: ";
    const std::optional<std::int64_t> status = exit_status_of(folder, piece);
    if (!status) {
        return Failure::failed("its job did not start, or was ended from outside");
    }
    if (*status > first_signal) {
        const int number = static_cast<int>(*status) - first_signal;
        return Failure::failed(
            fmt::format("its job was ended by signal {} ({})", number, strsignal(number)));
    }
    const std::string log = '\n' + tail_of(folder.log(piece.name));
    const std::size_t mark = log.rfind(error_mark);
    if (mark == std::string::npos) {
        return Failure::failed(fmt::format("its job left no piece, and had exit status {}: {}",
                                           *status, base::trimmed(log)));
    }
    return {*status == wrong_call ? Failure::Cause::refused : Failure::Cause::failed,
            std::string(base::trimmed(std::string_view(log).substr(mark + error_mark.size())))};
}

std::string first_lines(const std::string& text) {
    constexpr std::ptrdiff_t most_lines = 10;
    const std::vector<std::string> lines = base::split(base::trimmed(text), '\n');
    return base::join({lines.begin(), lines.begin() + std::min(most_lines, std::ssize(lines))},
                      "\n");
}

/// Of many pieces with one cause, only the first are named.
void require_pieces(const WorkFolder& folder, std::span<const Piece> pieces,
                    const std::string& schedulers_words) {
    constexpr int most_named = 8;
    std::map<std::string, int> counts;
    std::string lines;
    int missing = 0;
    auto cause = Failure::Cause::refused;
    const std::set<fs::path> files = listing_of(folder);
    for (const Piece& piece : pieces) {
        if (files.contains(folder.piece(piece.name))) {
            continue;
        }
        const Failure failure = failure_of_job(folder, piece);
        cause = failure.cause() == Failure::Cause::failed ? failure.cause() : cause;
        ++missing;
        if (++counts[failure.what()] <= most_named) {
            lines += fmt::format("\n{}: {}", piece.subject, failure.what());
        }
    }
    for (const auto& [why, count] : counts) {
        lines += count > most_named ? fmt::format("\n{} more: {}", count - most_named, why) : "";
    }
    if (missing > 0) {
        throw Failure(cause,
                      fmt::format("{} piece{} not made:{}{}", missing,
                                  missing == 1 ? " was" : "s were", lines, schedulers_words));
    }
}

} // namespace

void make_pieces(const Scheduling& scheduling, const Tenancy& tenancy,
                 std::span<const Piece> pieces, const std::stop_token& stop,
                 const std::function<void(std::size_t)>& progress) {
    const std::size_t most =
        scheduling.scheduler == Scheduler::slurm ? most_in_an_array : pieces.size();
    std::string said;
    for (std::size_t first = 0; first < pieces.size(); first += most) {
        Round round(scheduling, tenancy,
                    pieces.subspan(first, std::min(most, pieces.size() - first)));
        said += round.wait(stop, [&](std::size_t ended) { progress(first + ended); });
    }
    said = first_lines(said + tail_of(slurm_log(tenancy.folder)));
    require_pieces(tenancy.folder, pieces,
                   said.empty() ? "" : fmt::format("\n{} said:\n{}", scheduling.program(), said));
}

} // namespace bp::farm
