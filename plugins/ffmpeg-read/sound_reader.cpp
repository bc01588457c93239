#include "ffmpeg-read/sound_reader.hpp"

#include "ffmpeg-read/decoder.hpp"

#include <fmt/core.h>

namespace bp::reading {
namespace {

template <typename Sample>
void convert_channel(const AVFrame& frame, int channel, double zero, double full_scale,
                     std::span<float> target) {
    const bool planar = av_sample_fmt_is_planar(static_cast<AVSampleFormat>(frame.format)) != 0;
    const auto* source = reinterpret_cast<const Sample*>(frame.extended_data[planar ? channel : 0]);
    const std::size_t step = planar ? 1 : frame.ch_layout.nb_channels;
    source += planar ? 0 : channel;
    for (std::size_t i = 0; i < target.size(); ++i) {
        target[i] = static_cast<float>((static_cast<double>(source[i * step]) - zero) / full_scale);
    }
}

void copy_channel(const AVFrame& frame, int channel, std::span<float> target) {
    switch (av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame.format))) {
    case AV_SAMPLE_FMT_U8:
        return convert_channel<std::uint8_t>(frame, channel, 128, 128, target);
    case AV_SAMPLE_FMT_S16:
        return convert_channel<std::int16_t>(frame, channel, 0, 0x1p15, target);
    case AV_SAMPLE_FMT_S32:
        return convert_channel<std::int32_t>(frame, channel, 0, 0x1p31, target);
    case AV_SAMPLE_FMT_S64:
        return convert_channel<std::int64_t>(frame, channel, 0, 0x1p63, target);
    case AV_SAMPLE_FMT_DBL:
        return convert_channel<double>(frame, channel, 0, 1, target);
    default:
        return convert_channel<float>(frame, channel, 0, 1, target);
    }
}

/// Broadcasts change between stereo and surround. Negative if the track has no such channel.
int place_of_channel(const AVFrame& frame, int channel, const SoundTrack& sound) {
    if (frame.ch_layout.nb_channels == sound.channels || sound.mask == 0 ||
        frame.ch_layout.order != AV_CHANNEL_ORDER_NATIVE) {
        return channel < sound.channels ? channel : -1;
    }
    AVChannelLayout layout{};
    av_channel_layout_from_mask(&layout, sound.mask);
    return av_channel_layout_index_from_channel(
        &layout, av_channel_layout_channel_from_index(&frame.ch_layout, channel));
}

/// Puts a decoded frame at sample `at` of its packet. Returns what could not be kept.
std::string store(const AVFrame& frame, const SoundTrack& sound, std::int64_t at,
                  std::span<float> samples) {
    if (frame.sample_rate != sound.rate) {
        return fmt::format("its sound changes to {} Hz, which is left out", frame.sample_rate);
    }
    const std::int64_t length = std::ssize(samples) / sound.channels;
    const std::int64_t count = std::min<std::int64_t>(frame.nb_samples, length - at);
    std::string loss;
    for (int channel = 0; channel < frame.ch_layout.nb_channels && count > 0; ++channel) {
        if (const int place = place_of_channel(frame, channel, sound); place >= 0) {
            copy_channel(frame, channel, samples.subspan((place * length) + at, count));
        } else {
            loss = fmt::format("its sound changes to {} channels, of which some are left out",
                               frame.ch_layout.nb_channels);
        }
    }
    return loss;
}

} // namespace

SoundReader::SoundReader(const Container& container, const Survey& survey,
                         const std::vector<SoundTrack>& tracks, const SoundFormat& format)
    : container_(container), packets_(container, survey.lists, {.pictures = false}),
      channels_(format.channels) {
    for (const SoundTrack& sound : tracks) {
        const std::int64_t typical = sound.pieces[sound.pieces.size() / 2].count();
        const int in_a_second = static_cast<int>(sound.rate / std::max<std::int64_t>(typical, 32));
        Lane lane{.sound = sound,
                  .group_packets = std::max(in_a_second / (sound.is_pcm ? 8 : 1), 1),
                  .lead_packets = sound.is_pcm ? 0 : (in_a_second / 4) + 2};
        if (sound.rate != format.rate) {
            lane.resampler.emplace(sound.rate, format.rate);
        }
        lanes_.push_back(std::move(lane));
    }
}

Frame SoundReader::read(const Call& call) {
    NewFrame result = call.new_sound(channels_);
    Plane<float> target = result.write<float>(0);
    for (Lane& lane : lanes_) {
        target.height = lane.sound.channels;
        std::string damage;
        if (lane.resampler) {
            const Span needed = lane.resampler->input_for(call.samples());
            const auto width = static_cast<int>(needed.count());
            std::vector<float> own(needed.count() * target.height);
            damage = read_track(lane, needed, {own.data(), width, width, target.height}, call);
            lane.resampler->run({own.data(), width, width, target.height}, call.samples(), target);
        } else {
            damage = read_track(lane, call.samples(), target, call);
        }
        if (!damage.empty()) {
            result.mark_damaged(damage);
        }
        target.data += target.stride * target.height;
    }
    return result;
}

std::string SoundReader::read_track(Lane& lane, Span samples, Plane<float> target,
                                    const Context& context) {
    const std::vector<Span>& pieces = lane.sound.pieces;
    const Span wanted{std::max<std::int64_t>(samples.first, 0),
                      std::min(samples.end, lane.sound.end)};
    const auto after = std::ranges::upper_bound(pieces, wanted.first, {}, &Span::first);
    std::string damage;
    for (auto number = static_cast<int>(std::max<std::int64_t>(after - pieces.begin() - 1, 0));
         number < std::ssize(pieces) && pieces[number].first < wanted.end; ++number) {
        const Span piece = pieces[number];
        const Span part{std::max(piece.first, wanted.first), std::min(piece.end, wanted.end)};
        const std::int64_t next = number + 1 < std::ssize(pieces) ? pieces[number + 1].first : 0;
        if (container_.gaps == Gaps::losses &&
            std::max(piece.end, wanted.first) < std::min(next, wanted.end)) {
            damage = "some sound is missing";
        }
        if (part.count() <= 0) {
            continue;
        }
        const DecodedPacket& packet = packet_of(lane, number, context);
        for (int channel = 0; channel < target.height; ++channel) {
            const std::int64_t from = (channel * piece.count()) + part.first - piece.first;
            std::copy_n(packet.samples.begin() + from, part.count(),
                        target.row(channel).begin() + (part.first - samples.first));
        }
        damage = damage.empty() ? packet.damage : damage;
    }
    return damage;
}

const SoundReader::DecodedPacket& SoundReader::packet_of(Lane& lane, int number,
                                                         const Context& context) {
    constexpr std::size_t most_groups = 3;
    const int first = number - (number % lane.group_packets);
    auto group = std::ranges::find(lane.recent, first, &Group::first_packet);
    if (group == lane.recent.end()) {
        lane.recent.push_front(decode_group(lane, first, context));
        lane.recent.resize(std::min(lane.recent.size(), most_groups));
        group = lane.recent.begin();
    }
    return group->packets[number - first];
}

SoundReader::Group SoundReader::decode_group(const Lane& lane, int first_packet,
                                             const Context& context) {
    const SoundTrack& sound = lane.sound;
    const int start = std::max(first_packet - lane.lead_packets, 0);
    const auto count = static_cast<int>(sound.pieces.size());
    const int end = std::min(first_packet + lane.group_packets, count);
    Decoder decoder(container_.tracks[sound.track]);
    Group group{first_packet, {}};
    for (int number = start; number < end; ++number) {
        const libav::PacketPtr packet = packets_.get(sound.track, number, number == start, context);
        DecodedPacket decoded{std::vector<float>(sound.pieces[number].count() * sound.channels),
                              {}};
        decoder.send(packet.get());
        std::int64_t at = 0;
        while (const libav::FramePtr frame = decoder.receive()) {
            decoded.damage = store(*frame, sound, at, decoded.samples);
            at += frame->nb_samples;
        }
        // A stream that was cut anywhere starts and ends with fragments.
        const bool is_fragment = container_.transport && (number == 0 || number == count - 1);
        const bool is_short =
            number == count - 1 && sound.is_pcm && container_.gaps != Gaps::losses;
        const bool corrupt =
            (packet->flags & AV_PKT_FLAG_CORRUPT) != 0 && !container_.transport && !is_short;
        if (const std::string said = decoder.take_damage(); !is_fragment && !said.empty()) {
            decoded.damage = "its sound has errors: " + said;
        } else if (corrupt) {
            decoded.damage = "some samples of its sound are lost";
        }
        if (number >= first_packet) {
            group.packets.push_back(std::move(decoded));
        }
    }
    return group;
}

} // namespace bp::reading
