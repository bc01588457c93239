// What a slicer found on one line.
#pragma once

#include "vbi/converting.hpp"
#include <array>
#include <cstdint>
#include <string_view>

namespace bp::vbi {

enum class Service : std::uint8_t {
    none,
    unknown,
    test_signal,
    vitc,
    wss,
    vps,
    teletext,
    captions
};

/// As long as a packet of teletext, the most that a line holds.
using Payload = std::array<std::uint8_t, 42>;

struct Reading {
    std::int16_t line = 0;
    Service service = Service::none;
    /// It has the form of its service, and fails that service's own check.
    bool is_faulty = false;
    /// It comes from a row of a picture, which may hold anything at all.
    bool is_from_row = false;
    /// It comes from an ancillary packet, which `line` holds and which may give several.
    bool is_from_packet = false;
    /// An earlier line of its field has captions too, and only those count.
    bool is_duplicate = false;
    /// 0 or 1.
    std::uint8_t field = 0;
    Payload bytes{};
};

constexpr std::string_view title_of(Service service) {
    constexpr std::array titles{"Empty", "Unknown", "Test signal", "VITC",
                                "WSS",   "VPS",     "Teletext",    captions_title};
    return titles.at(static_cast<std::size_t>(service));
}

} // namespace bp::vbi
