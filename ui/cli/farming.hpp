// What `farm render` and `farm qc` share.
#pragma once

#include "cli/farm.hpp"
#include "farm/schedulers.hpp"

namespace bp::cli {

farm::Scheduling scheduling_of(const FarmOptions& options, const ChainOptions& chain);

// These throw a Failure.

/// Removes what an earlier run has left that is of no use, and tells of what is.
void clear_for(const farm::WorkFolder& folder, const std::vector<farm::Piece>& pieces);
void make_missing(const FarmOptions& options, const farm::Scheduling& scheduling,
                  const farm::Tenancy& tenancy, std::vector<farm::Piece> pieces,
                  const std::stop_token& stop);

/// The same failure, which also says what is left on the disk.
Failure with_kept_pieces(const Failure& failure, const farm::WorkFolder& folder);

} // namespace bp::cli
