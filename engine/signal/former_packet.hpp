// A picture's packet, kept through changes of format that a later one may undo.
#pragma once

#include <backporch/packets.hpp>

namespace bp::signal {

/// The samples may no longer be this packet's, so whoever uses it must compare them.
inline constexpr const char* former_packet_record = "backporch.former-packet/1";

inline void keep_former_packet(const Frame& from, NewFrame& to) {
    const auto own = from.side_bytes(BP_RECORD_PACKET);
    if (const auto bytes = own ? own : from.side_bytes(former_packet_record)) {
        to.set_side_bytes(former_packet_record, *bytes, BP_SIDE_OF_SAMPLES);
    }
}

} // namespace bp::signal
