#include "ffmpeg-read/sound_table.hpp"

#include "ffmpeg-read/decoder.hpp"
#include "ffmpeg-read/display_order.hpp"
#include "ffmpeg-read/packet_reader.hpp"

#include "signal/sound_resampler.hpp"

#include <fmt/core.h>

namespace bp::reading {
namespace {

bool has_fixed_packets(AVCodecID codec) {
    constexpr std::array fixed{AV_CODEC_ID_AAC, AV_CODEC_ID_AAC_LATM, AV_CODEC_ID_MP1,
                               AV_CODEC_ID_MP2, AV_CODEC_ID_MP3,      AV_CODEC_ID_AC3};
    return std::ranges::find(fixed, codec) != fixed.end();
}

int pcm_bits(AVCodecID codec) {
    const bool is_pcm = std::string_view(avcodec_get_name(codec)).starts_with("pcm_");
    return is_pcm ? av_get_exact_bits_per_sample(codec) : 0;
}

void describe(SoundTrack& sound, const AVFrame& first, const AVCodecContext& codec) {
    sound.rate = first.sample_rate;
    sound.channels = first.ch_layout.nb_channels;
    sound.mask = first.ch_layout.order == AV_CHANNEL_ORDER_NATIVE ? first.ch_layout.u.mask : 0;
    sound.is_pcm = pcm_bits(codec.codec_id) > 0;
    const AVCodecDescriptor* kind = avcodec_descriptor_get(codec.codec_id);
    if (sound.is_pcm || (kind->props & AV_CODEC_PROP_LOSSY) == 0) {
        const int held = 8 * av_get_bytes_per_sample(static_cast<AVSampleFormat>(first.format));
        const int raw = codec.bits_per_raw_sample;
        sound.depth = std::min(raw > 0 && raw < held ? raw : held, 32);
    }
}

/// The samples in each packet. Only where nothing else tells are all packets decoded.
std::vector<int> count_samples(SoundTrack& sound, const Container& container, const Survey& survey,
                               const Context& context) {
    const Track& track = container.tracks[sound.track];
    const PacketList& list = survey.lists[sound.track];
    PacketReader packets(container, survey.lists, {.pictures = false});
    Decoder decoder(track);
    const bool predictable = has_fixed_packets(track.codec()) || pcm_bits(track.codec()) > 0;
    std::vector<int> counts(list.count());
    for (int number = 0; number < list.count(); ++number) {
        decoder.send(packets.get(sound.track, number, false, context).get());
        while (const libav::FramePtr frame = decoder.receive()) {
            counts[number] += frame->nb_samples;
            if (sound.rate == 0) {
                describe(sound, *frame, decoder.context());
            }
        }
        if (predictable && sound.rate > 0) {
            const int bits = pcm_bits(track.codec()) * sound.channels;
            const int usual = counts[number];
            std::ranges::transform(list.places(), counts.begin(), [=](const Place& place) {
                return bits > 0 ? static_cast<int>(std::int64_t{place.size} * 8 / bits) : usual;
            });
            break;
        }
    }
    return counts;
}

/// In seconds. Vorbis packets are stamped as if all had the size of their own block.
double jitter_of(AVCodecID codec) {
    return codec == AV_CODEC_ID_VORBIS ? 0.050 : 0.010;
}

/// Stamps may be rounded either way. But where a tick is a frame, a lost frame must still show.
double ticks_of_doubt(const Container& container) {
    return container.gaps == Gaps::losses ? 0.75 : 1.25;
}

/// Turns a track's timestamps into sample numbers. They are coarse, so a packet follows the one
/// before it unless they clearly say otherwise.
class SoundClock {
public:
    SoundClock(const Container& container, const SoundTrack& sound, double zero_seconds,
               std::span<const double> splices)
        : tick_(container.tracks[sound.track].tick.to_double()), rate_(sound.rate),
          zero_(zero_seconds), splices_(splices),
          may_jump_(container.transport && !container.has_pictures()),
          tolerance_(std::max(ticks_of_doubt(container) * tick_,
                              jitter_of(container.tracks[sound.track].codec()))) {}

    [[nodiscard]] std::int64_t sample_at(std::int64_t stamp) const {
        constexpr double farthest = 1e15;
        return std::llround(std::clamp((seconds_at(stamp) + offset_) * rate_, -farthest, farthest));
    }

    [[nodiscard]] bool agrees(std::int64_t stamp, std::int64_t sample) const {
        return static_cast<double>(std::abs(sample_at(stamp) - sample)) <= tolerance_ * rate_;
    }

    std::int64_t start_of(std::int64_t stamp, std::int64_t expected) {
        const double due = (static_cast<double>(expected) / rate_) - seconds_at(stamp);
        for (const double splice : splices_) {
            offset_ = std::abs(splice - due) < std::abs(offset_ - due) ? splice : offset_;
        }
        const double late = offset_ - due;
        if (may_jump_ && (late < -1 || late > longest_dropout_seconds)) {
            offset_ = due;
        }
        return agrees(stamp, expected) ? expected : sample_at(stamp);
    }

private:
    [[nodiscard]] double seconds_at(std::int64_t stamp) const {
        return (static_cast<double>(stamp) * tick_) - zero_;
    }

    double tick_;
    double rate_;
    double zero_;
    std::span<const double> splices_;
    /// Beside pictures, the clock jumps only where theirs does.
    bool may_jump_;
    double tolerance_;
    double offset_ = 0;
};

/// A first packet that only primes the decoder says nothing of where the sound starts.
int first_with_samples(const std::vector<int>& counts) {
    return counts.size() > 1 && counts[0] == 0 ? 1 : 0;
}

/// Without pictures, time starts at the track's first true sample.
double first_sample_seconds(const Container& container, const Survey& survey,
                            const SoundTrack& sound, int first_packet) {
    const Track& track = container.tracks[sound.track];
    const Place& first = survey.lists[sound.track][first_packet];
    const std::int64_t stated = survey.paddings[sound.track].before;
    const auto skipped = static_cast<double>(stated > 0 ? stated : track.coding->initial_padding);
    const auto stamp = static_cast<double>(first.has_stamp() ? first.stamp : 0);
    return (stamp * track.tick.to_double()) + (skipped / sound.rate);
}

/// True if this packet, or one soon after it, is stamped as if the sound ran on from `sample`.
/// Any stamps before that one are merely wrong.
bool runs_on(const SoundClock& clock, const PacketList& list, const std::vector<int>& counts,
             int number, std::int64_t sample) {
    constexpr int most_wrong = 64;
    for (int next = number; next < std::min(list.count(), number + most_wrong); ++next) {
        if (list[next].has_stamp() ? clock.agrees(list[next].stamp, sample) : next == number) {
            return true;
        }
        sample += counts[next];
    }
    return false;
}

void place_packets(SoundTrack& sound, const std::vector<int>& counts, SoundClock clock,
                   const Container& container, const Survey& survey, const Context& context) {
    const PacketList& list = survey.lists[sound.track];
    const int first = first_with_samples(counts);
    const std::int64_t origin = list[first].has_stamp() ? clock.sample_at(list[first].stamp) : 0;
    sound.pieces.assign(first, {origin, origin});
    Span before{origin, origin};
    for (int number = first; number < list.count(); ++number) {
        const std::int64_t start = runs_on(clock, list, counts, number, before.end)
                                       ? before.end
                                       : clock.start_of(list[number].stamp, before.end);
        if (start < before.end - (sound.rate / 10)) {
            context.report_damage("the timestamps of its sound go backwards, so some is left out");
        } else if (start > before.end && container.gaps != Gaps::losses) {
            context.warn("its sound has gaps, which are filled with silence");
        }
        before.first = std::max(start, before.first);
        before.end = before.first + counts[number];
        sound.pieces.push_back(before);
    }
    sound.end = sound.pieces.back().end - survey.paddings[sound.track].after;
    if (const auto stated = container.tracks[sound.track].end) {
        sound.end = std::min(sound.end, clock.sample_at(*stated));
    }
}

void report_early_sound(const SoundTrack& sound, const PacketList& list, const Context& context) {
    const auto meant = std::ranges::find(list.places(), false, &Place::discarded);
    if (meant == list.places().end()) {
        return;
    }
    // Less than this is an encoder's priming, or a packet that an edit list cuts through.
    const Span piece = sound.pieces[meant - list.places().begin()];
    if (piece.first < -sound.rate / 10 && piece.end <= 0) {
        context.warn(fmt::format("the {:.1f} s of sound before its first picture are left out",
                                 static_cast<double>(-piece.first) / sound.rate));
    }
}

void report_short_track(const SoundTrack& sound, const Container& container,
                        const Context& context) {
    const auto promised = container.tracks[sound.track].promised_seconds;
    if (!promised || Rational(sound.end, sound.rate) + Rational(1, 100) >= *promised) {
        return;
    }
    const double seconds = static_cast<double>(sound.end) / sound.rate;
    if (!container.has_pictures()) {
        context.report_damage(fmt::format("it is cut short: only {:.2f} of its {:.2f} s are there",
                                          seconds, promised->to_double()));
    } else if (container.gaps == Gaps::repeats) {
        // Such a container has no stamps that would show where.
        context.report_damage(fmt::format(
            "only {:.2f} of its {:.2f} s of sound are there; any that follows the loss is early",
            seconds, promised->to_double()));
    }
}

} // namespace

std::vector<SoundTrack> sound_tracks_of(const Container& container, const Survey& survey,
                                        const FrameTable* pictures, const Context& context) {
    std::vector<SoundTrack> tracks;
    std::optional<double> zero;
    std::span<const double> splices;
    if (pictures != nullptr) {
        zero = pictures->zero_seconds;
        splices = pictures->splice_seconds;
    }
    for (int track = container.has_pictures() ? 1 : 0; track < std::ssize(survey.lists); ++track) {
        SoundTrack sound{.track = track};
        std::string fault = "holds nothing that can be decoded";
        std::vector<int> counts;
        try {
            counts = count_samples(sound, container, survey, context);
        } catch (const Refusal& refusal) {
            fault = fmt::format("cannot be read: {}", refusal.what());
        }
        if (counts.empty() || sound.rate <= 0 || sound.channels <= 0) {
            context.warn(fmt::format("a track of {} sound is left out, as it {}",
                                     avcodec_get_name(container.tracks[track].codec()), fault));
            continue;
        }
        const int first_packet = first_with_samples(counts);
        zero = zero ? zero : first_sample_seconds(container, survey, sound, first_packet);
        place_packets(sound, counts, {container, sound, *zero, splices}, container, survey,
                      context);
        report_early_sound(sound, survey.lists[track], context);
        report_short_track(sound, container, context);
        tracks.push_back(std::move(sound));
    }
    return tracks;
}

SoundFormat sound_format_of(const std::vector<SoundTrack>& tracks,
                            std::optional<Rational> picture_seconds, const Context& context) {
    SoundFormat format{.rate = std::ranges::max(tracks, {}, &SoundTrack::rate).rate, .channels = 0};
    bool exact = true;
    for (const SoundTrack& track : tracks) {
        format.channels += track.channels;
        format.depth = std::max(format.depth, track.depth);
        format.samples =
            std::max(format.samples, (Rational(track.end, track.rate) * format.rate).round());
        exact = exact && track.depth > 0 && track.rate == format.rate;
        if (track.rate != format.rate) {
            context.note(fmt::format("a track of sound at {} Hz is resampled to the others' {} Hz",
                                     track.rate, format.rate));
        }
    }
    format.depth = exact ? format.depth : 0;
    constexpr std::uint64_t wave_channels = 0x3FFFF;
    if (tracks.size() == 1 && (tracks[0].mask & ~wave_channels) == 0) {
        format.layout = tracks[0].mask;
    }
    // Coders round the length up to whole packets.
    if (picture_seconds) {
        const std::int64_t length = (*picture_seconds * format.rate).round();
        format.samples = format.samples > length + (format.rate / 10) ? format.samples : length;
    }
    return format;
}

} // namespace bp::reading
