// A piece of a QC batch: the findings on one file.
#pragma once

#include "report/dossier.hpp"

#include <filesystem>

namespace bp::farm {

/// Its functions throw a Failure.
struct QcPiece {
    /// A file that cannot be checked is a result too.
    Result<report::Dossier> outcome;
    /// The stamp of each file that the findings rest on, by its path.
    std::map<std::string, std::string> stamps;

    static QcPiece load(const std::filesystem::path& file);
    void save(const std::filesystem::path& file) const;
};

/// Whether the file holds findings on inputs that have not changed since. A failure is never
/// reused, as its cause may have passed.
bool holds_current_findings(const std::filesystem::path& file);

} // namespace bp::farm
