#include "ffmpeg-write/sound_plan.hpp"

#include "ffmpeg-write/codecs/codec.hpp"
#include "signal/writing.hpp"

#include <fmt/core.h>

#include <bit>

namespace bp::ffmpeg_write {
namespace {

constexpr int most_channels = 64;

bool is_pcm(Wrapper wrapper) {
    return wrapper != Wrapper::mp4 && wrapper != Wrapper::ts && wrapper != Wrapper::mpg;
}

TrackPlan pcm_track(Wrapper wrapper, const SoundFormat& sound) {
    if (wrapper == Wrapper::dv || (sound.depth > 0 && sound.depth <= 16)) {
        return {.encoder = "pcm_s16le", .bits = 16};
    }
    if (sound.depth > 24 && wrapper != Wrapper::mxf) {
        return {.encoder = "pcm_f32le", .bits = 32};
    }
    return {.encoder = "pcm_s24le", .bits = 24};
}

/// A track of so many channels, in the codec that the container's players expect.
TrackPlan track_of(int channels, Wrapper wrapper, const SoundFormat& sound) {
    TrackPlan track;
    if (is_pcm(wrapper)) {
        track = pcm_track(wrapper, sound);
    } else if (wrapper == Wrapper::mp4) {
        const std::int64_t bitrate = std::min(channels > 2 ? 80'000 : 128'000, sound.rate * 3);
        track = {.encoder = "aac", .bitrate = bitrate * channels};
    } else if (channels > 2) {
        track = {.encoder = "ac3", .bitrate = 448'000};
    } else {
        track = {.encoder = "mp2", .bits = 16, .bitrate = std::int64_t{192'000} * channels};
    }
    track.channels = channels;
    return track;
}

/// AAC and AC-3 would take the fourth of six or eight plain channels for LFE and keep only its
/// bass, so only what is labelled 5.1 goes into one such track.
int channels_per_track(const Choices& choices, const SoundFormat& sound) {
    const Wrapper wrapper = choices.container.wrapper;
    if (wrapper == Wrapper::dv) {
        if (choices.tracks == Tracks::mono) {
            throw Refusal("DV holds its sound in pairs, so tracks=mono needs a .mov or an .mxf");
        }
        return 2;
    }
    if (choices.tracks != Tracks::automatic) {
        return choices.tracks == Tracks::mono ? 1 : 2;
    }
    const bool is_surround = sound.channels == 6 && (sound.layout == AV_CH_LAYOUT_5POINT1 ||
                                                     sound.layout == AV_CH_LAYOUT_5POINT1_BACK);
    return is_pcm(wrapper) || is_surround ? sound.channels : 2;
}

int room_for_channels(const Choices& choices) {
    if (choices.container.wrapper == Wrapper::dv) {
        return &choices.codec == &dv50() ? 4 : 2;
    }
    constexpr int mpeg_audio_streams = 32; // ITU-T H.222.0 gives them the stream IDs C0 to DF.
    const bool is_mpg = choices.container.wrapper == Wrapper::mpg;
    return is_mpg && choices.tracks == Tracks::mono ? mpeg_audio_streams : most_channels;
}

std::uint64_t layout_of(const TrackPlan& track, Wrapper wrapper, const SoundFormat& sound) {
    const bool is_whole = track.channels == sound.channels;
    if (is_pcm(wrapper) && is_whole && std::popcount(sound.layout) == sound.channels) {
        return sound.layout;
    }
    if (track.channels <= 2) {
        return track.channels == 1 ? AV_CH_LAYOUT_MONO : AV_CH_LAYOUT_STEREO;
    }
    // AAC has one standard configuration of six channels, and FFmpeg knows it by this name.
    return is_pcm(wrapper) ? 0 : AV_CH_LAYOUT_5POINT1_BACK;
}

void report(const Setup& setup, const Choices& choices, const SoundFormat& sound,
            const std::vector<TrackPlan>& tracks) {
    const Container& container = choices.container;
    const TrackPlan& first = tracks.front();
    const int written = tracks.back().first_channel + tracks.back().channels;
    if (written < sound.channels) {
        const std::string_view name =
            container.wrapper == Wrapper::dv ? choices.codec.traits().name : container.name;
        setup.warn(fmt::format("this {} file holds {}, so {} dropped; a .wav would keep all", name,
                               signal::channels_name(written),
                               signal::channel_range_is(written, sound.channels)));
    } else if (written > sound.channels) {
        setup.note(fmt::format("DV holds its sound in pairs, so channel {} is silent", written));
    }
    if (tracks.size() > 1 && choices.tracks == Tracks::automatic) {
        setup.note(fmt::format("the sound is written in pairs, as {} tracks", tracks.size()));
    } else if (tracks.size() == 1 && first.channels > 2 && !is_pcm(container.wrapper)) {
        setup.warn("channel 4 is coded as the LFE of 5.1 and keeps only its bass; tracks=pairs "
                   "would keep all of it");
    }
    const bool keeps_labels = container.speaker_labels && tracks.size() == 1;
    if (sound.layout != 0 && written > 2 && !keeps_labels) {
        setup.note("the channels keep their order, but not their loudspeaker labels");
    }
    if (is_pcm(container.wrapper) && first.bits < (sound.depth == 0 ? 24 : sound.depth)) {
        setup.note(fmt::format("the sound is rounded to {} bits", first.bits));
    }
}

} // namespace

int sound_rate_for(const Container& container, int rate) {
    constexpr std::array mpeg_rates{32'000, 44'100, 48'000};
    constexpr std::array more_aac_rates{8'000,  11'025, 12'000, 16'000, 22'050,
                                        24'000, 64'000, 88'200, 96'000};
    const auto among = [rate](const auto& rates) {
        return std::ranges::find(rates, rate) != rates.end();
    };
    const bool is_held =
        is_pcm(container.wrapper)
            ? !container.sound_in_frames
            : among(mpeg_rates) || (container.wrapper == Wrapper::mp4 && among(more_aac_rates));
    return is_held ? rate : 48'000;
}

std::vector<TrackPlan> plan_sound(const Setup& setup, const Choices& choices,
                                  const SoundFormat& sound) {
    const Wrapper wrapper = choices.container.wrapper;
    const int width = channels_per_track(choices, sound);
    const int kept = std::min(sound.channels, room_for_channels(choices));
    std::vector<TrackPlan> tracks;
    for (int first = 0; first < kept; first += width) {
        const int channels = wrapper == Wrapper::dv ? width : std::min(width, kept - first);
        TrackPlan& track = tracks.emplace_back(track_of(channels, wrapper, sound));
        track.first_channel = first;
        track.layout = layout_of(track, wrapper, sound);
    }
    report(setup, choices, sound, tracks);
    return tracks;
}

} // namespace bp::ffmpeg_write
