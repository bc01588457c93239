// The parts of `qc` that a farm shares.
#pragma once

#include "cli/material.hpp"
#include "report/dossier.hpp"

namespace bp::cli {

// These throw a Failure.

/// The material is that of `file`, which is empty for a generator.
report::Dossier examine(const QcOptions& options, const std::string& file, Material& material,
                        const std::stop_token& stop);

/// Where the findings come from.
struct Examiner {
    /// Called once the call is known to be sound. It may be left out.
    std::function<void(const std::vector<std::string>& files)> prepare;
    std::function<report::Dossier(const std::string& file)> examine;
};

Exit qc_with(const QcOptions& options, const Examiner& examiner);

} // namespace bp::cli
