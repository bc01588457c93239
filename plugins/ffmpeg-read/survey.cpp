#include "ffmpeg-read/survey.hpp"

#include "ffmpeg-read/decoder.hpp"
#include "ffmpeg-read/mpeg2_listing.hpp"

#include <fmt/core.h>

extern "C" {
#include <libavutil/intreadwrite.h>
}

namespace bp::reading {
namespace {

/// Parameter sets, user data and the first slice header.
constexpr int header_bytes = 32 << 10;

/// Elsewhere the container's own flags and timestamps say all that is needed.
bool needs_headers(const Container& container) {
    if (!container.has_pictures() || is_intra_only(container.tracks[0].codec())) {
        return false;
    }
    const AVCodecParameters& coding = *container.tracks[0].coding;
    const bool may_split_fields =
        coding.codec_id == AV_CODEC_ID_H264 && coding.field_order > AV_FIELD_PROGRESSIVE;
    return !container.skimmable || container.hides_key_frames || may_split_fields ||
           container.gaps == Gaps::repeats || coding.codec_id == AV_CODEC_ID_VP8;
}

class HeaderParser {
public:
    explicit HeaderParser(const Container& container)
        : finds_keys_(container.hides_key_frames),
          parser_(av_parser_init(container.tracks[0].codec()), av_parser_close),
          codec_(libav::new_codec(nullptr)) {
        libav::check(avcodec_parameters_to_context(codec_.get(), container.tracks[0].coding.get()),
                     "its pictures cannot be examined");
        if (parser_) {
            parser_->flags |= PARSER_FLAG_COMPLETE_FRAMES;
        }
    }

    void complete(PictureHeader& header, const AVPacket& packet) {
        if (!parser_ || bytes_in(packet).empty()) {
            return;
        }
        std::uint8_t* parsed = nullptr;
        int parsed_size = 0;
        av_parser_parse2(parser_.get(), codec_.get(), &parsed, &parsed_size, packet.data,
                         packet.size, AV_NOPTS_VALUE, AV_NOPTS_VALUE, -1);
        header.order = parser_->output_picture_number;
        header.bidirectional =
            parser_->pict_type == AV_PICTURE_TYPE_B || parser_->pict_type == AV_PICTURE_TYPE_BI;
        if (finds_keys_) {
            header.key = parser_->key_frame < 0 ? parser_->pict_type == AV_PICTURE_TYPE_I
                                                : parser_->key_frame == 1;
        }
        header.hidden = is_second_field() || is_unshown(packet);
        header.key = header.key && !header.hidden;
    }

    /// Since the last call.
    bool size_has_changed() {
        if (!parser_ || parser_->width <= 0) {
            return false;
        }
        const std::pair size(parser_->width, parser_->height);
        return std::exchange(size_, size).value_or(size) != size;
    }

private:
    bool is_second_field() {
        const AVPictureStructure structure = parser_->picture_structure;
        const bool is_field = codec_->codec_id == AV_CODEC_ID_H264 &&
                              (structure == AV_PICTURE_STRUCTURE_TOP_FIELD ||
                               structure == AV_PICTURE_STRUCTURE_BOTTOM_FIELD);
        const bool second = is_field && open_field_ && open_field_ != structure;
        open_field_ = is_field && !second ? std::optional(structure) : std::nullopt;
        return second;
    }

    /// RFC 6386, 9.1: show_frame.
    [[nodiscard]] bool is_unshown(const AVPacket& packet) const {
        return codec_->codec_id == AV_CODEC_ID_VP8 && (packet.data[0] & 0x10) == 0;
    }

    bool finds_keys_;
    std::unique_ptr<AVCodecParserContext, void (*)(AVCodecParserContext*)> parser_;
    libav::CodecPtr codec_;
    std::optional<AVPictureStructure> open_field_;
    std::optional<std::pair<int, int>> size_;
};

void note_padding(const AVPacket& packet, bool is_first, Padding& padding) {
    std::size_t size = 0;
    const std::uint8_t* skips = av_packet_get_side_data(&packet, AV_PKT_DATA_SKIP_SAMPLES, &size);
    if (skips != nullptr && size >= 8) {
        padding.before = is_first ? AV_RL32(skips) : padding.before;
        padding.after += AV_RL32(skips + 4);
    }
}

void list_packets(const Container& container, Survey& survey, const Context& context) {
    std::optional<HeaderParser> parser;
    if (needs_headers(container)) {
        parser.emplace(container);
    }
    const bool all_keys = is_intra_only(container.tracks[0].codec());
    Mpeg2Listing mpeg2(container);
    const auto demuxer = container.demuxer(
        {.teletext = true, .bytes = parser ? header_bytes : mpeg2.bytes_wanted()});
    const libav::PacketPtr packet = libav::new_packet();
    while (demuxer->read(*packet)) {
        context.stop_if_cancelled();
        const int track = packet->stream_index;
        if (track == std::ssize(container.tracks)) {
            survey.teletext.add(*packet, survey.lists[0].count());
            continue;
        }
        PacketList& list = survey.lists[track];
        list.add(*packet);
        if (!container.tracks[track].is_picture()) {
            note_padding(*packet, list.count() == 1, survey.paddings[track]);
            continue;
        }
        mpeg2.add(*packet);
        PictureHeader& header = survey.headers.emplace_back();
        header.pts = packet->pts;
        header.dts = packet->dts;
        header.duration = av_clipl_int32(packet->duration);
        header.key = all_keys || (packet->flags & AV_PKT_FLAG_KEY) != 0;
        if (parser) {
            parser->complete(header, *packet);
            if (parser->size_has_changed() && !survey.size_change) {
                survey.size_change = list.count() - 1;
            }
        }
    }
    container.require_whole();
    survey.mpeg2 = mpeg2.finish(context);
    if (!demuxer->fault().empty() && !container.cut_short) {
        context.report_damage("its container is damaged: " + demuxer->fault());
    }
    if (demuxer->late_tracks() > 0) {
        context.warn(fmt::format("{} track(s) that begin later in the file are left out",
                                 demuxer->late_tracks()));
    }
}

/// A recording that stops cuts off its last PES packet of sound, which is no loss on the way.
bool has_holes_in(const PacketList& list, const Track& track) {
    std::span places(list.places());
    // The packets of one PES packet have one position, or none after the first.
    const std::int64_t last =
        places.empty() ? 0 : std::ranges::max(places, {}, &Place::position).position;
    if (!track.is_picture()) {
        // A parser gives the packet before them the same flag.
        const auto whole = std::ranges::find(places, last, &Place::position) - places.begin() - 1;
        places = places.first(std::max<std::ptrdiff_t>(whole, 0));
    }
    return std::ranges::any_of(places, &Place::corrupt);
}

/// MXF and AVI number packets by counting them, so those after a spoilt header would all be early.
/// Packets of one size show where it was, if the room between them accounts for what is missing.
void place_lost_packets(const Container& container, Survey& survey, const Context& context) {
    const Track& track = container.tracks[0];
    const auto places = survey.lists[0].places();
    if (!track.is_picture() || !track.promised_seconds || places.size() < 3 ||
        !is_intra_only(track.codec()) || track.rates.empty() ||
        std::ranges::any_of(places, [&](const Place& each) {
            return each.size != places[0].size || each.size == 0;
        })) {
        return;
    }
    const Rational ticks = 1 / track.rates[0] / track.tick;
    const auto stamp_of = [&](std::size_t index) {
        return places[index].has_stamp() ? places[index].stamp
                                         : (ticks * static_cast<std::int64_t>(index)).round();
    };
    const std::int64_t listed =
        (Rational(stamp_of(places.size() - 1) - stamp_of(0)) / ticks).round() + 1;
    const std::int64_t missing = (*track.promised_seconds * track.rates[0]).round() - listed;
    std::vector<std::int64_t> lost_before(places.size());
    for (std::size_t index = 1; index < places.size(); ++index) {
        const std::int64_t room =
            (places[index].position - places[index - 1].position) / places[0].size;
        lost_before[index] = lost_before[index - 1] + std::max<std::int64_t>(room - 1, 0);
    }
    if (missing <= 0) {
        return;
    }
    if (lost_before.back() != missing) {
        context.report_damage(
            fmt::format("{} of the frames that its header counts cannot be found", missing));
        return;
    }
    for (std::size_t index = 0; index < places.size(); ++index) {
        PictureHeader& header = survey.headers[index];
        header.pts = header.dts = stamp_of(index) + (ticks * lost_before[index]).round();
    }
    const auto first = std::ranges::upper_bound(lost_before, 0) - lost_before.begin();
    context.report_damage(fmt::format("its container has lost {} frame(s), the first being frame "
                                      "{}; the others keep their places",
                                      missing, first));
}

} // namespace

Survey survey_of(const Container& container, const Context& context) {
    Survey survey;
    survey.lists.resize(container.tracks.size());
    survey.paddings.resize(container.tracks.size());
    list_packets(container, survey, context);

    bool has_holes = false;
    for (std::size_t track = 0; track < survey.lists.size(); ++track) {
        PacketList& list = survey.lists[track];
        if (container.cut_short && list.count() > 0 && list.places().back().corrupt &&
            container.tracks[track].is_picture()) {
            list.drop_last();
            survey.headers.pop_back();
        }
        list.finish();
        has_holes = has_holes || has_holes_in(list, container.tracks[track]);
    }
    if (!container.cut_short) {
        place_lost_packets(container, survey, context);
    }
    if (has_holes && container.transport) {
        context.report_damage("some of its transport packets are lost or corrupt");
    }
    return survey;
}

} // namespace bp::reading
