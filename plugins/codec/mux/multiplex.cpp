// Pictures and sound to a constant-rate transport stream.
#include "codec/mux/multiplex.hpp"

#include "base/text.hpp"
#include "codec/mux/sound.hpp"
#include "codec/mux/tables.hpp"
#include "codec/plugins.hpp"
#include "signal/coding.hpp"
#include "signal/relay.hpp"
#include "signal/writing.hpp"
#include "transport/carriage.hpp"

#include <backporch/ancillary.h>
#include <backporch/composite.h>
#include <fmt/core.h>

namespace bp::codec {
namespace {

using signal::bitrate_name;
using Use = Slot::Use;

constexpr Parameter stream_rate_parameter{
    .id = "bitrate",
    .type = Type::text,
    .label = "Bit rate",
    .unit = "bit/s",
    .help = "Of the whole stream, counting 188 bytes a packet, such as 6M. The pictures take what "
            "the rest leaves, as far as their level goes. Left out, it is just enough."};
constexpr Parameter video_rate_parameter{
    .id = "video-bitrate",
    .type = Type::text,
    .label = "Video rate",
    .unit = "bit/s",
    .help = "Of the pictures; null packets fill what is left. If both rates are left out, it is 8M "
            "for SD and 25M for HD, or 30M and 50M at 4:2:2."};
constexpr Parameter sound_rate_parameter{.id = "sound-bitrate",
                                         .type = Type::choice,
                                         .label = "Sound rate",
                                         .unit = "bit/s",
                                         .fallback = "256k",
                                         .choices = "128k|192k|256k|384k",
                                         .help = "Of each pair of channels, in MPEG-1 Layer II."};
constexpr Parameter program_parameter{.id = "program",
                                      .type = Type::integer,
                                      .label = "Program",
                                      .fallback = "1",
                                      .minimum = 1,
                                      .maximum = 65535,
                                      .help =
                                          "The program's number, which is also the service ID."};
constexpr Parameter name_parameter{.id = "service",
                                   .type = Type::text,
                                   .label = "Service name",
                                   .fallback = "Service 1",
                                   .help = "As a receiver lists it."};
constexpr Parameter provider_parameter{
    .id = "provider",
    .type = Type::text,
    .label = "Provider",
    .fallback = "Backporch",
    .help = "The name of the service's provider, and of the network."};

constexpr Parameter watch_parameter{
    .id = "watch",
    .type = Type::on_off,
    .label = "Watch the input",
    .fallback = "on",
    .help =
        "Passes on the input's damage, and warns of the data that the stream has no place for."};

constexpr int most_channels = 16;
constexpr int video_stream_id = 0xE0;
constexpr int sound_stream_id = 0xC0;

void plan_sound(const Setup& setup, Timetable& timetable) {
    const Stream stream = setup.input();
    if (!stream.sound) {
        return;
    }
    timetable.channels = std::min(stream.sound->channels, most_channels);
    timetable.samples = (stream.time_of(stream.frames) * sound_rate).round();
    timetable.sound_bitrate = signal::bitrate_in(setup, sound_rate_parameter).value_or(0) / 2;
    if (stream.sound->channels > most_channels) {
        setup.warn(fmt::format("the stream holds {}, so {} dropped",
                               signal::channels_name(most_channels),
                               signal::channel_range_is(most_channels, stream.sound->channels)));
    }
    if (timetable.tracks() > 1 && stream.sound->layout != 0) {
        setup.warn(fmt::format("the surround sound is coded as {} unrelated pairs, so a receiver "
                               "plays only the first; --to ffmpeg keeps 5.1 as AC-3",
                               timetable.tracks()));
    } else if (timetable.tracks() > 1) {
        setup.note(fmt::format("the sound is coded in pairs, as {} tracks", timetable.tracks()));
    }
    constexpr int mere_rounding = 2;
    if (const std::int64_t excess = stream.sound->samples - timetable.samples;
        excess > mere_rounding && stream.sound->rate == sound_rate) {
        setup.warn(fmt::format("the sound after the last picture, {:.1f} ms, is dropped",
                               1000.0 * static_cast<double>(excess) / sound_rate));
    }
}

/// The pictures' rate, where only the stream's is given.
RateWish what_is_left(const Timetable& timetable) {
    constexpr std::int64_t least = 200'000;
    if (timetable.room_for_video() < least) {
        Timetable smallest = timetable;
        smallest.video_bitrate = least;
        throw Refusal(fmt::format(
            "{} leaves the pictures no room; beside {} and the tables it must be over {}",
            bitrate_name(timetable.bitrate), signal::channels_name(timetable.channels),
            bitrate_name(smallest.bitrate_needed())));
    }
    return {.bitrate = timetable.room_for_video(), .is_ceiling = true};
}

Timetable timetable_for(const Setup& setup) {
    const std::optional<std::int64_t> bitrate = signal::bitrate_in(setup, stream_rate_parameter);
    const std::optional<std::int64_t> video = signal::bitrate_in(setup, video_rate_parameter);
    Mpeg2Settings settings = mpeg2_settings(setup, {.bitrate = video});
    Timetable timetable{.pictures = {settings.picture, settings.rate, settings.grouping},
                        .bitrate = bitrate.value_or(0)};
    plan_sound(setup, timetable);
    if (bitrate && !video) {
        settings = mpeg2_settings(setup, what_is_left(timetable));
    }
    timetable.video_bitrate = settings.bitrate;
    timetable.decoding_delay =
        Rational(settings.starting_bits() * transport::stamp_rate, settings.bitrate).round();
    timetable.overrun = settings.overrun_of(settings.grouping.count() - 1);

    constexpr std::int64_t round_figure = 10'000;
    const std::int64_t needed =
        Rational(timetable.bitrate_needed(), round_figure).ceil() * round_figure;
    if (bitrate && *bitrate < timetable.bitrate_needed()) {
        throw Refusal(
            fmt::format("pictures at {} with {} and the tables need a stream of {}, not {}",
                        bitrate_name(settings.bitrate), signal::channels_name(timetable.channels),
                        bitrate_name(needed), bitrate_name(*bitrate)));
    }
    timetable.bitrate = bitrate.value_or(needed);
    return timetable;
}

/// MPEG-2 has only these shapes (ITU-T H.262, table 6-3), and the sound one rate.
Timetable fitted_timetable(const Setup& setup) {
    const Timetable timetable = timetable_for(setup);
    Stream stream = setup.input();
    PictureFormat picture = timetable.pictures.picture;
    picture.aspect = signal::nearest_aspect(
        picture, {{4, 3}, {16, 9}, {221, 100}, {picture.width, picture.height}});
    stream.set_format(picture);
    if (stream.sound) {
        stream.sound->rate = sound_rate;
    }
    setup.require(stream);
    return timetable;
}

/// The PES packets of a group, and how they share its transport packets.
class VideoPackets {
public:
    /// The frame and the timetable outlive it.
    VideoPackets(const Frame& coded, std::int64_t group, const Timetable& timetable)
        : timetable_(timetable), pictures_(pictures_in(coded)) {
        std::int64_t total = 0;
        std::int64_t needed = 0;
        for (const PictureView& picture : pictures_) {
            total += picture.summary.bytes;
            needed += least_packets_of(picture);
        }
        const Span frames = timetable.frames_with_group(group);
        const std::int64_t count = frames.count() * timetable.video_packets_a_frame();
        // Each ends as near as it can to when a constant flow of bytes would end it.
        starts_ = {frames.first * timetable.video_packets_a_frame()};
        const std::int64_t end = starts_.front() + count;
        std::int64_t sent = 0;
        for (const PictureView& picture : pictures_) {
            const std::int64_t least = least_packets_of(picture);
            needed -= least;
            sent += picture.summary.bytes;
            const std::int64_t on_time = starts_.front() + (count * sent / total);
            starts_.push_back(std::max(std::min(on_time, end - needed), starts_.back() + least));
        }
    }

    void write(PacketSpace packet, std::int64_t index) {
        const std::ptrdiff_t place = std::ranges::upper_bound(starts_, index) - starts_.begin() - 1;
        const std::int64_t part = index - starts_.at(place);
        if (std::exchange(place_, place) != place) {
            unit_ = pes_of(video_stream_id, stamps_of(pictures_.at(place)), pictures_[place].bytes);
        }
        write_packet(packet, video_pid, index,
                     share_of(unit_, part, starts_.at(place + 1) - starts_[place]), part == 0);
        if (index == starts_.front()) {
            mark_random_access(packet);
        }
    }

private:
    [[nodiscard]] Stamps stamps_of(const PictureView& picture) const {
        return {timetable_.showing_stamp(picture.summary.shown),
                timetable_.decoding_stamp(picture.summary.coded)};
    }

    [[nodiscard]] std::int64_t least_packets_of(const PictureView& picture) const {
        const Stamps stamps = stamps_of(picture);
        return packets_for(std::ssize(picture.bytes) +
                           (stamps.dts == stamps.pts ? short_pes_header : long_pes_header));
    }

    const Timetable& timetable_;
    std::vector<PictureView> pictures_;
    /// The picture that was last written from, and its PES packet.
    std::ptrdiff_t place_ = -1;
    Bytes unit_;
    /// The index of each one's first packet, and then the end.
    std::vector<std::int64_t> starts_;
};

class Multiplexer final : public Node {
public:
    explicit Multiplexer(Setup& setup)
        : timetable_(fitted_timetable(setup)),
          tables_({static_cast<int>(setup.integer(program_parameter)), setup.text(name_parameter),
                   setup.text(provider_parameter)},
                  timetable_) {
        Spec encoder = signal::relayed("mpeg2-encode", setup, structure_parameters());
        encoder.set(bitrate_parameter.id, std::to_string(timetable_.video_bitrate));
        groups_ = setup.add_input(encoder.to_string());
        if (setup.is_on(watch_parameter)) {
            watched_ = setup.input();
        }

        setup.output = Stream{.frames = timetable_.frames(),
                              .rate = timetable_.pictures.rate,
                              .timecode = setup.input().timecode};
        transport::Carriage{.bitrate = timetable_.bitrate}.describe(setup.output);
        setup.output.records[Timetable::record_id] = bytes_of(timetable_);
        setup.note(fmt::format("the stream has {}, of which the pictures take {}",
                               bitrate_name(timetable_.bitrate),
                               bitrate_name(timetable_.video_bitrate)));
    }

    void request(const Call& call) const override {
        call.need_frame(groups_, group_in_frame(call));
        if (call.frame_number() < watched_.frames) {
            call.need_frame(0, call.frame_number());
        }
        if (const Span frames = sound_frames_in(call); frames.count() > 0) {
            call.need_sound(0, samples_to_encode(frames));
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t group = group_in_frame(call);
        VideoPackets video(call.fetch_frame(groups_, group), group, timetable_);
        const std::vector<std::vector<Bytes>> sound = sound_units(call);
        const std::int64_t first_sound = sound_frames_in(call).first;
        const std::int64_t first = timetable_.first_packet_of(call.frame_number());
        const std::vector<Slot> slots = timetable_.slots_of(call.frame_number());

        NewFrame frame = new_packet(call, slots.size() * transport::packet_bytes);
        for (std::int64_t place = 0; place < std::ssize(slots); ++place) {
            const Slot& slot = slots[place];
            const PacketSpace packet(frame.write<std::uint8_t>(0).data +
                                         (place * transport::packet_bytes),
                                     transport::packet_bytes);
            if (slot.use == Use::video) {
                video.write(packet, slot.index);
            } else if (slot.use == Use::sound) {
                const std::int64_t each = timetable_.packets_of_sound_frame(slot.track);
                const Bytes& unit = sound[slot.track].at((slot.index / each) - first_sound);
                write_packet(packet, first_sound_pid + slot.track, slot.index,
                             share_of(unit, slot.index % each, each), slot.index % each == 0);
            } else if (slot.use == Use::clock) {
                write_clock(packet, video_pid, slot.index, pcr_of(first + place));
            } else if (slot.use == Use::nothing) {
                write_null(packet);
            } else {
                tables_.write(packet, slot);
            }
        }
        frame.set_side(transport::Position{.first_packet = first});
        watch(call, frame);
        return frame;
    }

private:
    /// The damage of the frame and of the sound that were read spreads to the result by itself.
    void watch(const Call& call, NewFrame& frame) const {
        if (watched_.frames == 0) {
            frame.remove_side(BP_RECORD_DAMAGE);
        } else if (call.frame_number() < watched_.frames) {
            signal::warn_of_lost_side_data(call, watched_, "MPEG-TS", true);
            frame.remove_side(BP_RECORD_ANC_PACKETS);
            frame.remove_side(BP_RECORD_VBI_LINES);
        }
    }

    [[nodiscard]] std::int64_t group_in_frame(const Call& call) const {
        const Grouping& grouping = timetable_.pictures.grouping;
        return grouping.group_of(std::min(call.frame_number(), grouping.frames - 1));
    }

    /// Those of which any track sends a part.
    [[nodiscard]] Span sound_frames_in(const Call& call) const {
        Span all{timetable_.sound_frames(), 0};
        for (int track = 0; track < timetable_.tracks(); ++track) {
            const std::int64_t each = timetable_.packets_of_sound_frame(track);
            if (const Span packets = timetable_.sound_packets_in(call.frame_number(), track);
                packets.count() > 0) {
                all = {std::min(all.first, packets.first / each),
                       std::max(all.end, ((packets.end - 1) / each) + 1)};
            }
        }
        return all;
    }

    /// For each track, the PES packets of sound_frames_in().
    [[nodiscard]] std::vector<std::vector<Bytes>> sound_units(const Call& call) const {
        const Span frames = sound_frames_in(call);
        std::vector<std::vector<Bytes>> units;
        for (int track = 0; frames.count() > 0 && track < timetable_.tracks(); ++track) {
            units.push_back(encoded_sound(call.fetch_sound(0, samples_to_encode(frames)), track,
                                          timetable_, call));
            for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
                const std::int64_t stamp = timetable_.sound_stamp(frame);
                Bytes& unit = units.back().at(frame - frames.first);
                unit = pes_of(sound_stream_id, {stamp, stamp}, unit);
            }
        }
        return units;
    }

    /// It is the time of the byte in which its base ends (ITU-T H.222.0, 2.4.2.2).
    [[nodiscard]] std::int64_t pcr_of(std::int64_t packet) const {
        constexpr int byte_of_the_base = 10;
        __extension__ using Wide = __int128;
        const Wide bits = ((Wide{packet} * transport::packet_bytes) + byte_of_the_base) * 8;
        return static_cast<std::int64_t>(((bits * transport::pcr_rate) + (timetable_.bitrate / 2)) /
                                         timetable_.bitrate);
    }

    Timetable timetable_;
    ServiceTables tables_;
    int groups_ = 0;
    /// It has no frames if it is not watched.
    Stream watched_;
};

} // namespace

std::vector<Parameter> multiplex_parameters() {
    std::vector<Parameter> parameters{stream_rate_parameter, video_rate_parameter,
                                      sound_rate_parameter};
    std::ranges::copy(structure_parameters(), std::back_inserter(parameters));
    parameters.insert(parameters.end(), {program_parameter, name_parameter, provider_parameter});
    return parameters;
}

PluginPtr multiplexer() {
    std::vector<Parameter> parameters = multiplex_parameters();
    parameters.push_back(watch_parameter);
    return define<Multiplexer>(
        {.id = "multiplex",
         .title = "Multiplexer",
         .summary = "Makes a constant-rate transport stream of MPEG-2 pictures and Layer II sound.",
         .flags = BP_AUXILIARY,
         .parameters = std::move(parameters)});
}

} // namespace bp::codec
