#include "ffmpeg-read/packet_reader.hpp"

namespace bp::reading {
namespace {

/// Reading on through so many packets is no dearer than a seek.
constexpr int near_pictures = 2;
constexpr int near_sound = 64;
constexpr std::int64_t kept_sound_bytes = 1 << 20;
/// What a kept packet costs beside its content.
constexpr int packet_overhead = 256;

} // namespace

void PacketReader::Lane::keep(int number, libav::PacketPtr packet, std::int64_t most_bytes) {
    if (holds(number)) {
        return;
    }
    if (number != first_kept + std::ssize(kept)) {
        kept.clear();
        kept_bytes = 0;
        first_kept = number;
    }
    kept_bytes += packet->size + packet_overhead;
    kept.push_back(std::move(packet));
    while (kept.size() > 1 && kept_bytes > most_bytes) {
        kept_bytes -= kept.front()->size + packet_overhead;
        kept.pop_front();
        ++first_kept;
    }
}

PacketReader::PacketReader(const Container& container, const std::vector<PacketList>& lists,
                           Purpose purpose)
    : container_(container), lists_(lists), purpose_(purpose), lanes_(lists.size()) {}

libav::PacketPtr PacketReader::get(int track, int number, bool for_new_decoder,
                                   const Context& context) {
    const Lane& lane = lanes_[track];
    if (!lane.holds(number)) {
        fetch(track, number, context);
    }
    libav::PacketPtr packet(
        libav::allocated(av_packet_clone(lane.kept[number - lane.first_kept].get())));
    packet->pts = number;
    packet->dts = AV_NOPTS_VALUE;
    packet->flags &= ~AV_PKT_FLAG_DISCARD;
    if (for_new_decoder) {
        lists_[track].restore_settings(number, *packet);
    }
    return packet;
}

void PacketReader::fetch(int track, int number, const Context& context) {
    if (!demuxer_) {
        rewind();
    }
    const std::optional<int> next = lanes_[track].next;
    const int near = container_.tracks[track].is_picture() ? near_pictures : near_sound;
    if (next && *next <= number && number - *next <= near && read_until(track, number, context)) {
        return;
    }
    for (std::int64_t margin = container_.bytewise ? 2 : 0; margin <= number;
         margin = (margin * 4) + 2) {
        if (seek(track, static_cast<int>(number - margin)) && read_until(track, number, context)) {
            return;
        }
    }
    rewind();
    if (!read_until(track, number, context)) {
        throw std::runtime_error("a packet is no longer where it was; has the file changed?");
    }
}

void PacketReader::rewind() {
    demuxer_.reset();
    try {
        demuxer_ = container_.demuxer(purpose_);
    } catch (const Refusal&) {
        container_.require_whole();
        throw;
    }
    for (Lane& lane : lanes_) {
        lane.next = 0;
        lane.last_position = -1;
    }
}

bool PacketReader::seek(int track, int number) {
    const PacketList& list = lists_[track];
    while (number > 0 && list[number].position < 0) {
        --number;
    }
    for (Lane& lane : lanes_) {
        lane.next.reset();
        lane.last_position = -1;
    }
    return list[number].position >= 0 && demuxer_->seek(track, list[number]);
}

bool PacketReader::read_until(int track, int number, const Context& context) {
    const std::int64_t wanted_position = lists_[track][number].position;
    while (true) {
        context.stop_if_cancelled();
        libav::PacketPtr packet = libav::new_packet();
        const bool is_read = demuxer_->read(*packet);
        container_.require_whole();
        if (!is_read) {
            std::ranges::for_each(lanes_, [](Lane& lane) { lane.next.reset(); });
            return false;
        }
        const int owner = packet->stream_index;
        const Place place = Place::of(*packet);
        const std::optional<int> found = identify(owner, place);
        Lane& lane = lanes_[owner];
        lane.next = found ? std::optional(*found + 1) : std::nullopt;
        lane.last_position = place.position >= 0 ? place.position : lane.last_position;
        if (found) {
            const bool is_picture = container_.tracks[owner].is_picture();
            lane.keep(*found, std::move(packet), is_picture ? 0 : kept_sound_bytes);
        }
        const bool passed =
            found ? *found >= number : wanted_position >= 0 && place.position > wanted_position;
        if (owner == track && passed) {
            return found == number;
        }
    }
}

std::optional<int> PacketReader::identify(int track, const Place& found) const {
    const PacketList& list = lists_[track];
    const Lane& lane = lanes_[track];
    const auto fits = [&](int number) {
        return container_.numbered || list[number].size == found.size;
    };
    if (lane.next && *lane.next < list.count() && fits(*lane.next)) {
        const std::int64_t position = list[*lane.next].position;
        if (position == found.position || position < 0 || found.position < 0) {
            return lane.next;
        }
    }
    const std::span<const int> candidates = list.at_position(found.position);
    if (!container_.bytewise) {
        const auto same = std::ranges::find_if(candidates, [&](int number) {
            return fits(number) && list[number].stamp == found.stamp;
        });
        if (same != candidates.end()) {
            return *same;
        }
    }
    // Only a change of position shows that this is the first of the packets that share one.
    const bool is_first = lane.last_position >= 0 && lane.last_position != found.position;
    if (is_first && !candidates.empty() && fits(candidates.front())) {
        return candidates.front();
    }
    return std::nullopt;
}

} // namespace bp::reading
