// backporch farm. A job is the farm's own call over again, for one piece.
#pragma once

#include "cli/commands.hpp"

namespace bp::cli {

struct FarmCall {
    std::vector<std::string> arguments;
    /// These are empty unless this process is a job.
    std::string folder;
    std::string piece;
    std::string subject;

    [[nodiscard]] bool is_job() const { return !piece.empty(); }
};

/// The arguments as they are. Those of a job are exchanged for its farm's, whose current folder it
/// then takes too. Throws a Failure.
FarmCall farm_call_of(const std::vector<std::string>& arguments);

struct FarmOptions {
    FarmCall call;
    std::string scheduler;
    int jobs = 0;
    std::string work;
    int piece_frames = 0;
};

// These throw a Failure.
Exit farm_render(const FarmOptions& options, RenderOptions render, const std::stop_token& stop);
Exit farm_qc(const FarmOptions& options, QcOptions qc, const std::stop_token& stop);

} // namespace bp::cli
