#include "ffmpeg-read/packet_list.hpp"

#include <fmt/core.h>

namespace bp::reading {
namespace {

/// Over a month of pictures at 25 a second.
constexpr int most_packets = 100'000'000;

} // namespace

void PacketList::add(const AVPacket& packet) {
    if (count() == most_packets) {
        throw Refusal(fmt::format("it has more than {} packets in one track", most_packets));
    }
    for (const auto& side : std::span(packet.side_data, packet.side_data_elems)) {
        if (side.type == AV_PKT_DATA_PALETTE || side.type == AV_PKT_DATA_NEW_EXTRADATA) {
            settings_[side.type][count()].assign(side.data, side.data + side.size);
        }
    }
    places_.push_back(Place::of(packet));
}

void PacketList::drop_last() {
    places_.pop_back();
}

void PacketList::finish() {
    places_.shrink_to_fit();
    by_position_.reserve(places_.size());
    for (int number = 0; number < count(); ++number) {
        if (places_[number].position >= 0) {
            by_position_.push_back(number);
        }
    }
    const auto position_of = [this](int number) { return places_[number].position; };
    if (!std::ranges::is_sorted(by_position_, {}, position_of)) {
        std::ranges::stable_sort(by_position_, {}, position_of);
    }
}

std::span<const int> PacketList::at_position(std::int64_t position) const {
    return std::ranges::equal_range(by_position_, position, {},
                                    [this](int number) { return places_[number].position; });
}

void PacketList::restore_settings(int number, AVPacket& packet) const {
    for (const auto& [type, changes] : settings_) {
        const auto next = changes.upper_bound(number);
        if (next != changes.begin()) {
            const std::vector<std::uint8_t>& bytes = std::prev(next)->second;
            std::ranges::copy(
                bytes, libav::allocated(av_packet_new_side_data(&packet, type, bytes.size())));
        }
    }
}

} // namespace bp::reading
