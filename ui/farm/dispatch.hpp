// Has the missing pieces made, and waits for them.
#pragma once

#include "farm/schedulers.hpp"

#include <functional>
#include <stop_token>

namespace bp::farm {

/// `progress` gets the number of jobs that have ended. The others go on when one fails; at the end
/// a Failure names each piece that is not there, with its cause. A stop ends the jobs.
void make_pieces(const Scheduling& scheduling, const Tenancy& tenancy,
                 std::span<const Piece> pieces, const std::stop_token& stop,
                 const std::function<void(std::size_t)>& progress);

} // namespace bp::farm
