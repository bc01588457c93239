// What the first packets of a stream say of all of it.
#pragma once

#include "dif/picture.hpp"

namespace bp::dv100 {

struct Opening {
    const dif::System* system = nullptr;
    std::optional<dif::VideoControl> control;
    /// Of frame 0.
    std::optional<Timecode> timecode;

    /// At 720p, some encoders put every picture on the channels of the first.
    bool marks_halves = true;
};

/// Throws a Refusal if input 0 is no DV100.
Opening examine_opening(const Setup& setup);

/// Null unless the packet is plainly of another system.
const dif::System* foreign_system(const Frame& packet, const dif::System& system);
/// None of a packet of another system.
dif::Bytes usable_bytes(const Frame& packet, const dif::System& system);

/// The frames that are looked at when a stream is opened: the first few, or some from all over it.
std::vector<std::int64_t> frames_to_probe(const Setup& setup, bool from_all_over);

} // namespace bp::dv100
