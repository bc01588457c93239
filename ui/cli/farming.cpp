// What both of the farm's commands do: handing out the pieces, and taking one up as a job.
#include "cli/farming.hpp"

#include "cli/console.hpp"
#include "farm/dispatch.hpp"

#include <fmt/core.h>

namespace bp::cli {
namespace {

namespace fs = std::filesystem;

void print_note(const std::string& text) {
    print_message({graph::Message::Level::note, text});
}

/// The count of jobs that have ended, if standard error is a terminal.
class JobCounter {
public:
    explicit JobCounter(std::size_t total) : total_(total) {}
    JobCounter(const JobCounter&) = delete;
    JobCounter& operator=(const JobCounter&) = delete;
    ~JobCounter() { std::fputs(is_shown_ ? "\r\033[K" : "", stderr); }

    void operator()(std::size_t ended) const {
        if (is_shown_) {
            std::fputs(fmt::format("\r{}/{} jobs have ended\033[K", ended, total_).c_str(), stderr);
        }
    }

private:
    std::size_t total_;
    bool is_shown_ = isatty(STDERR_FILENO) != 0;
};

} // namespace

FarmCall farm_call_of(const std::vector<std::string>& arguments) {
    if (arguments.size() != 3 || arguments[0] != farm::job_command) {
        return {arguments};
    }
    farm::Order order = farm::WorkFolder(arguments[1]).read_order();
    if (!order.subjects.contains(arguments[2])) {
        throw Failure::failed("the farm no longer wants this piece");
    }
    std::error_code error;
    if (fs::current_path(order.current_folder, error); error) {
        throw Failure::failed("a job cannot work in this folder: " + error.message())
            .in(order.current_folder);
    }
    return {std::move(order.arguments), arguments[1], arguments[2], order.subjects[arguments[2]]};
}

farm::Scheduling scheduling_of(const FarmOptions& options, const ChainOptions& chain) {
    return {options.scheduler == "slurm" ? farm::Scheduler::slurm : farm::Scheduler::parallel,
            options.jobs, chain.threads};
}

void clear_for(const farm::WorkFolder& folder, const std::vector<farm::Piece>& pieces) {
    if (const int dropped = folder.keep_only_done(pieces); dropped > 0) {
        print_note(fmt::format("{} piece(s) of an earlier run do not fit this one, and are dropped",
                               dropped));
    }
    if (const auto done = std::ranges::count(pieces, true, &farm::Piece::is_done); done > 0) {
        print_note(fmt::format("{} of {} pieces are done already", done, pieces.size()));
    }
}

void make_missing(const FarmOptions& options, const farm::Scheduling& scheduling,
                  const farm::Tenancy& tenancy, std::vector<farm::Piece> pieces,
                  const std::stop_token& stop) {
    std::erase_if(pieces, [](const farm::Piece& piece) { return piece.is_done; });
    farm::Order order{fs::current_path(), options.call.arguments, {}};
    for (const farm::Piece& piece : pieces) {
        order.subjects[piece.name] = piece.subject;
    }
    tenancy.folder.write_order(order);
    const JobCounter counter(pieces.size());
    make_pieces(scheduling, tenancy, pieces, stop, std::cref(counter));
}

Failure with_kept_pieces(const Failure& failure, const farm::WorkFolder& folder) {
    const int held = folder.pieces_held();
    if (held == 0) {
        return failure;
    }
    return {failure.cause(),
            fmt::format("{}\n{} finished piece(s) are kept in {} for the next run.", failure.what(),
                        held, folder.path().string())};
}

} // namespace bp::cli
