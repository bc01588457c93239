// How the meter and the scopes name what a stream holds.
#pragma once

#include "transport/programs.hpp"
#include "transport/services.hpp"

namespace bp::transport {

/// What a PID is for.
struct PidUse {
    enum class Kind { video, audio, text, data, tables, stuffing, unlisted };

    Kind kind = Kind::unlisted;
    std::string title;
};

class PidUses {
public:
    explicit PidUses(const Multiplex& multiplex);

    [[nodiscard]] PidUse of(int pid) const;
    [[nodiscard]] const std::map<int, PidUse>& listed() const { return listed_; }

private:
    std::map<int, PidUse> listed_;
};

/// "4.000 Mbit/s", "15.0 kbit/s"
std::string bitrate_text(double bits_a_second);
std::string program_text(const Program& program);
std::string service_text(const Service& service);
std::string showing_text(const Showing& showing);

} // namespace bp::transport
