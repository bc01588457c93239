// Describes a file that libavformat opens, and chooses its tracks.
#include "ffmpeg-read/libav_demuxer.hpp"
#include "ffmpeg-read/libav_input.hpp"
#include "ffmpeg-read/recognise.hpp"

#include "base/text.hpp"
#include "ffmpeg-read/programs.hpp"
#include "libav/versions.hpp"

#include <fmt/core.h>

namespace bp::reading {
namespace {

bool has_decoder(const AVStream& stream) {
    return avcodec_find_decoder(stream.codecpar->codec_id) != nullptr;
}

std::string codec_name(const AVStream& stream) {
    const AVCodecParameters& coding = *stream.codecpar;
    if (coding.codec_id != AV_CODEC_ID_NONE) {
        return avcodec_get_name(coding.codec_id);
    }
    std::array<char, AV_FOURCC_MAX_STRING_SIZE> tag{};
    return av_fourcc_make_string(tag.data(), coding.codec_tag);
}

/// The largest pictures; among equals, the default track and then the first.
const AVStream* choose_film(const Streams& streams, Use use, const Context& context) {
    Streams films;
    std::ranges::copy_if(streams, std::back_inserter(films),
                         [](const AVStream* stream) { return is_film(*stream); });
    if (films.empty()) {
        return nullptr;
    }
    const AVStream* chosen = std::ranges::max(films, {}, [use](const AVStream* stream) {
        return std::tuple(use == Use::packets || has_decoder(*stream), stream->nb_frames != 1,
                          std::int64_t{stream->codecpar->width} * stream->codecpar->height,
                          stream->disposition & AV_DISPOSITION_DEFAULT);
    });
    if (use == Use::decoding && !has_decoder(*chosen)) {
        throw Refusal(fmt::format("its pictures are coded as '{}', which this FFmpeg cannot decode",
                                  codec_name(*chosen)));
    }
    if (films.size() > 1) {
        context.warn(fmt::format("it has {} tracks of pictures; only stream {} is read",
                                 films.size(), chosen->index));
    }
    return chosen;
}

Streams choose_streams(const Streams& streams, Use use, const Context& context) {
    Streams chosen;
    if (const AVStream* film = choose_film(streams, use, context)) {
        chosen.push_back(film);
    }
    for (const AVStream* stream : streams) {
        if (stream->codecpar->codec_type != AVMEDIA_TYPE_AUDIO) {
            continue;
        }
        if (!has_decoder(*stream)) {
            context.warn(fmt::format("the sound of stream {} is left out: this FFmpeg cannot "
                                     "decode '{}'",
                                     stream->index, codec_name(*stream)));
        } else {
            chosen.push_back(stream);
        }
    }
    if (chosen.empty()) {
        throw Refusal("it holds neither pictures nor sound");
    }
    return chosen;
}

Track track_of(const AVStream& stream, const AVInputFormat& format) {
    const auto coding = new_parameters();
    libav::check(avcodec_parameters_copy(coding.get(), stream.codecpar), "it cannot be described");
    Track track{.coding = coding, .tick = libav::from_av(stream.time_base)};
    if (track.tick <= 0) {
        throw Refusal(fmt::format("stream {} has no time base", stream.index));
    }
    if (stream.duration > 0 && is_one_of(format, {"mxf", "flac"})) {
        track.promised_seconds = track.tick * stream.duration;
    }
    const bool is_counted = track.is_picture() || av_get_exact_bits_per_sample(track.codec()) >= 8;
    if (stream.nb_frames > 0 && is_counted && is_one_of(format, {"avi"})) {
        track.promised_seconds = track.tick * stream.nb_frames;
    }
    if (stream.duration > 0 && stream.nb_frames > 0 && is_one_of(format, {"mov"}) &&
        stream.nb_frames >= avformat_index_get_entries_count(&stream) &&
        stream.start_time != AV_NOPTS_VALUE) {
        track.end = av_sat_add64(stream.start_time, stream.duration);
    }
    for (const AVRational rate : {stream.avg_frame_rate, stream.r_frame_rate}) {
        if (rate.num > 0 && rate.den > 0) {
            track.rates.push_back(libav::from_av(rate));
        }
    }
    track.sample_aspect = libav::from_av(stream.sample_aspect_ratio);
    const auto matrix = libav::side_data_of(stream, AV_PKT_DATA_DISPLAYMATRIX);
    track.display_matrix =
        array_from<std::int32_t>({reinterpret_cast<const char*>(matrix.data()), matrix.size()});
    return track;
}

void find_timecode(const LibavInput& input, LibavContainer& container) {
    const auto take = [&](const AVDictionary* tags) {
        const AVDictionaryEntry* tag = av_dict_get(tags, "timecode", nullptr, 0);
        if (tag != nullptr && container.timecode.empty()) {
            container.timecode = tag->value;
        }
        return tag != nullptr && container.timecode == tag->value;
    };
    take(input.streams()[container.streams[0]]->metadata);
    take(input.context().metadata);
    if (const auto* tag = av_dict_get(input.context().metadata, "time_reference", nullptr, 0)) {
        container.time_reference = base::parse_integer(tag->value).value_or(0);
    }
    for (const AVStream* stream : input.streams()) {
        const Rational rate = libav::from_av(stream->avg_frame_rate);
        if (take(stream->metadata) && stream->codecpar->codec_type == AVMEDIA_TYPE_DATA &&
            rate > 0) {
            container.timecode_base = Timecode::base_for(rate);
        }
    }
}

void find_teletext(const LibavInput& input, const Streams& streams, Use use,
                   LibavContainer& container, const Context& context) {
    std::int64_t packet_size = 0;
    av_opt_get_int(&input.context(), "ts_packetsize", AV_OPT_SEARCH_CHILDREN, &packet_size);
    const bool can_read_it = use == Use::decoding && container.has_pictures() && packet_size > 0;
    if (const AVStream* stream = choose_teletext(streams, can_read_it, use, context)) {
        container.teletext = {container.file, stream->id, static_cast<std::size_t>(packet_size)};
        container.teletext_stream = stream->index;
    }
}

/// Demuxers of bare streams and of stills have to be told a rate.
bool needs_rate(const AVInputFormat& format) {
    const AVClass* options = format.priv_class;
    return options != nullptr && av_opt_find(static_cast<void*>(&options), "framerate", nullptr, 0,
                                             AV_OPT_SEARCH_FAKE_OBJ) != nullptr;
}

void set_habits(LibavContainer& container) {
    const AVInputFormat& format = *container.format;
    const bool only_pcm = std::ranges::all_of(container.tracks, [](const Track& track) {
        return track.is_picture() || av_get_exact_bits_per_sample(track.codec()) >= 8;
    });
    container.untimed = needs_rate(format) && !is_one_of(format, {"m4v"});
    container.transport = is_one_of(format, {"mpegts", "mpeg"});
    container.bytewise =
        container.transport || (needs_rate(format) && !is_still(format)) ||
        is_one_of(format, {"mp3", "aac", "loas", "ac3", "eac3", "dts", "truehd", "mlp", "flac"});
    // Elsewhere packets are found by parsing their content.
    container.skimmable = is_one_of(format, {"mov", "matroska", "yuv4mpegpipe"}) ||
                          (only_pcm && is_one_of(format, {"mxf", "avi", "wav", "w64"}));
    container.hides_key_frames = is_one_of(format, {"mxf"});
    container.states_durations = is_one_of(format, {"mov", "gif", "apng"});
    if (container.transport || is_one_of(format, {"mxf"})) {
        container.gaps = Gaps::losses;
    } else if (is_one_of(format, {"avi", "ogg"})) {
        container.gaps = Gaps::repeats;
    }
}

/// How many of the packets in the header's index lie beyond the end of the file.
int packets_beyond(AVStream& stream, std::int64_t size) {
    int count = 0;
    for (int i = 0; i < avformat_index_get_entries_count(&stream); ++i) {
        const AVIndexEntry* entry = avformat_index_get_entry(&stream, i);
        count += entry->pos + entry->size > size ? 1 : 0;
    }
    return count;
}

void inspect_boxes(const LibavInput& input, LibavContainer& container, const Context& context) {
    const std::vector<Box> boxes = boxes_of(*container.file, *container.format);
    for (const Box& box : boxes) {
        if (box.type == "mdat") {
            container.payloads.push_back(box.content);
        }
    }
    // Some writers of RIFF count the chunk's own header, or a padding byte that they leave out.
    constexpr int leeway = 8;
    if (boxes.empty() || boxes.back().content.end <= container.size + leeway) {
        return;
    }
    const Box& last = boxes.back();
    if (last.type != "mdat" && last.type != "moof" && last.type != "RIFF") {
        return;
    }
    container.cut_short = true;
    AVStream& first = *input.streams()[container.streams[0]];
    const int lost = container.has_pictures() ? packets_beyond(first, container.size) : 0;
    context.report_damage(
        lost > 0 ? fmt::format("it is cut short: the last {} of its {} frames are missing", lost,
                               avformat_index_get_entries_count(&first))
                 : fmt::format("it is cut short: its last {} bytes are missing",
                               last.content.end - container.size));
}

} // namespace

std::unique_ptr<Container> open_with_libav(const std::shared_ptr<const File>& file,
                                           const AVInputFormat& format, Use use,
                                           const Context& context) {
    LibavInput input(file, format);
    // Exploring replaces what the header says with what the decoder says.
    std::vector<AVFieldOrder> field_orders;
    for (const AVStream* stream : input.streams()) {
        field_orders.push_back(stream->codecpar->field_order);
    }
    input.explore();
    field_orders.resize(input.streams().size(), AV_FIELD_UNKNOWN);

    auto container = std::make_unique<LibavContainer>();
    container->file = file;
    container->format = &format;
    container->name = format.long_name != nullptr ? format.long_name : format.name;
    if (is_still(format)) {
        container->name = "Still image";
    }
    container->size = file->size();
    container->known_streams = static_cast<int>(input.streams().size());
    const Streams offered = streams_of_program(input, use, context);
    for (const AVStream* stream : choose_streams(offered, use, context)) {
        container->streams.push_back(stream->index);
        container->tracks.push_back(track_of(*stream, format));
        container->tracks.back().field_order = field_orders[stream->index];
    }
    set_habits(*container);
    find_teletext(input, offered, use, *container, context);
    find_timecode(input, *container);
    inspect_boxes(input, *container, context);
    return container;
}

} // namespace bp::reading
