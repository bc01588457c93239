// The packets of one track, numbered in the order of the file.
#pragma once

#include "ffmpeg-read/container.hpp"

#include <map>

namespace bp::reading {

class PacketList {
public:
    void add(const AVPacket& packet);
    void drop_last();
    /// Call it once, after the last packet.
    void finish();

    [[nodiscard]] int count() const { return static_cast<int>(places_.size()); }
    [[nodiscard]] const Place& operator[](int number) const { return places_[number]; }
    [[nodiscard]] const std::vector<Place>& places() const { return places_; }

    /// The numbers of the packets at a position, in order.
    [[nodiscard]] std::span<const int> at_position(std::int64_t position) const;

    /// Gives the packet the palette and the codec header that are in force for it, as a decoder
    /// that starts there has not seen them.
    void restore_settings(int number, AVPacket& packet) const;

private:
    std::vector<Place> places_;
    std::vector<int> by_position_;
    /// For each kind of setting, its changes by packet number.
    std::map<AVPacketSideDataType, std::map<int, std::vector<std::uint8_t>>> settings_;
};

} // namespace bp::reading
