// Says what became of a plugin's process, in words for its author.
#pragma once

#include "host/contained/connection.hpp"

namespace bp::host {

class Inquest {
public:
    explicit Inquest(const Code& code) : code_(code) {}

    /// "it crashed with SIGSEGV (a bad memory access) at address 0x0, in gain.cpp:21"
    [[nodiscard]] std::string cause_of(const Death& death);

private:
    using Calls = decltype(wire::LastWords::calls);

    /// Empty without debugging information or addr2line.
    [[nodiscard]] std::string source_line(const Calls& calls) const;

    const Code& code_;
    /// A plugin that crashes on every frame does so in one place.
    std::map<Calls, std::string> lines_;
};

} // namespace bp::host
