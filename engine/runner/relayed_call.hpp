// A call in this process, which notes what the plugin tells it for the host's side.
#pragma once

#include "runner/loans.hpp"

namespace bp::runner {

class RelayedCall : public host::Call {
public:
    RelayedCall(const host::Surroundings& around, const host::Task& what, std::uint64_t order,
                Line& to_host, Loans& of_frames);

    Line& line;
    Loans& loans;
    wire::Answer answer;

    /// Completes the answer.
    void conclude(bp_status status);
};

} // namespace bp::runner
