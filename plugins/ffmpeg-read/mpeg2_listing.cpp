#include "ffmpeg-read/mpeg2_listing.hpp"

namespace bp::reading {
namespace {

/// Headers with all their matrices and the usual user data take a quarter of this.
constexpr int picture_header_bytes = 2 << 10;

} // namespace

Mpeg2Listing::Mpeg2Listing(const Container& container)
    : container_(container), is_skimming_(container.skimmable) {
    if (container.has_pictures() && container.tracks[0].codec() == AV_CODEC_ID_MPEG2VIDEO) {
        start();
    }
}

void Mpeg2Listing::start() {
    const AVCodecParameters& coding = *container_.tracks[0].coding;
    history_.emplace(std::string(coding.extradata, coding.extradata + coding.extradata_size));
    follows_corrupt_ = false;
}

int Mpeg2Listing::bytes_wanted() const {
    return history_ ? picture_header_bytes : 0;
}

void Mpeg2Listing::add(const AVPacket& packet) {
    if (!history_) {
        return;
    }
    std::string_view bytes(reinterpret_cast<const char*>(packet.data), bytes_in(packet).size());
    if (is_skimming_ && bytes.size() > picture_header_bytes) {
        bytes = bytes.substr(0, picture_header_bytes);
        has_missed_headers_ = has_missed_headers_ || history_->needs_more_than(bytes);
    }
    const bool is_corrupt = (packet.flags & AV_PKT_FLAG_CORRUPT) != 0;
    mpeg2::Load load{.bytes = packet.size,
                     .follows_break = std::exchange(follows_corrupt_, is_corrupt) || is_corrupt};
    if (container_.transport && !container_.untimed && packet.dts != AV_NOPTS_VALUE) {
        load.seconds = static_cast<double>(packet.dts) * container_.tracks[0].tick.to_double();
    }
    history_->add(bytes, load);
}

std::optional<mpeg2::History> Mpeg2Listing::finish(const Context& context) {
    if (has_missed_headers_) {
        is_skimming_ = false;
        start();
        const auto demuxer = container_.demuxer({.sound = false});
        const libav::PacketPtr packet = libav::new_packet();
        while (demuxer->read(*packet)) {
            context.stop_if_cancelled();
            if (packet->stream_index == 0) {
                add(*packet);
            }
        }
    }
    if (history_) {
        history_->finish();
    }
    return std::move(history_);
}

} // namespace bp::reading
