#include "dv100/embedded_sound.hpp"

#include "dif/sound.hpp"
#include "dv100/plugins.hpp"

#include <fmt/core.h>

namespace bp::dv100 {
namespace {

constexpr int sequence_frames = 5;
constexpr int short_frame = 1600;
constexpr int long_frame = 1602;
constexpr int frame_at_50_hz = 1920;
constexpr Rational mean_frame{8008, sequence_frames};
/// Wherever the sequence starts, a frame is no further from its mean place.
constexpr int most_wander = 4;

/// From the start of a sequence.
constexpr int offset_of(std::int64_t place) {
    return place == 0 ? 0 : short_frame + (long_frame * static_cast<int>(place - 1));
}

bool is_dv100_sound(const std::optional<dif::AudioSource>& source) {
    return source && source->rate == sound_rate && !source->is_twelve_bit;
}

/// A cubic through two samples on each side where there are such, and else a line.
void interpolate(std::span<std::int16_t> samples, std::ptrdiff_t first, std::ptrdiff_t end) {
    const auto is_good = [&](std::ptrdiff_t at) {
        return at >= 0 && at < std::ssize(samples) && samples[at] != dif::bad_sample;
    };
    const double before = samples[first > 0 ? first - 1 : end];
    const double after = samples[is_good(end) ? end : first - 1];
    const bool is_alone = end - first == 1 && is_good(first - 2) && is_good(end + 1);
    for (std::ptrdiff_t at = first; at < end; ++at) {
        const double value =
            is_alone ? ((4 * (before + after)) - samples[first - 2] - samples[end + 1]) / 6
                     : std::lerp(before, after,
                                 static_cast<double>(at - first + 1) /
                                     static_cast<double>(end - first + 1));
        samples[at] = static_cast<std::int16_t>(std::lround(std::clamp(value, -32767.0, 32767.0)));
    }
}

} // namespace

Span usual_samples_of(std::int64_t frame, const dif::System& system) {
    const auto start_of = [&](std::int64_t each) {
        return system.is_50_hz ? frame_at_50_hz * each
                               : (each / sequence_frames * mean_frame.num()) +
                                     offset_of(each % sequence_frames);
    };
    return {start_of(frame), start_of(frame + 1)};
}

int repair_sound(std::span<std::int16_t> samples) {
    constexpr int longest_bridged = 8;
    int silenced = 0;
    for (auto first = std::ranges::find(samples, dif::bad_sample); first != samples.end();
         first = std::find(first, samples.end(), dif::bad_sample)) {
        const auto end = std::find_if(first, samples.end(),
                                      [](std::int16_t each) { return each != dif::bad_sample; });
        if (end - first > longest_bridged || end - first == std::ssize(samples)) {
            std::fill(first, end, 0);
            silenced += static_cast<int>(end - first);
        } else {
            interpolate(samples, first - samples.begin(), end - samples.begin());
        }
    }
    return silenced;
}

struct EmbeddedSound::Faults {
    std::int64_t lost = 0;
    bool is_silenced = false;
    bool is_stretched = false;

    [[nodiscard]] std::string words() const {
        if (lost > 0) {
            return fmt::format("{} samples of its sound are lost, and {}", lost,
                               is_silenced ? "some or all are silent" : "are interpolated");
        }
        return is_stretched ? "its sound is not locked to the pictures, so samples are dropped or "
                              "repeated"
                            : "";
    }
};

EmbeddedSound::EmbeddedSound(const Setup& setup, const Opening& opening, bool repairs)
    : system_(*opening.system), pictures_(setup.input().frames), first_half_(opening.first_half),
      repairs_(repairs) {
    probe(setup, false);
    if (is_absent()) {
        probe(setup, true);
    }
    const std::int64_t frames =
        (pictures_ + first_half_ + system_.pictures_in_frame() - 1) / system_.pictures_in_frame();
    while (!system_.is_50_hz && phase_ < std::min<std::int64_t>(sequence_frames, frames) &&
           !is_short(setup, phase_)) {
        ++phase_;
    }
    phase_ %= sequence_frames;
}

void EmbeddedSound::probe(const Setup& setup, bool from_all_over) {
    for (const std::int64_t number : frames_to_probe(setup, from_all_over)) {
        const Frame packet = setup.fetch_frame(0, number);
        const dif::Picture picture(system_, bytes_in(packet));
        const int groups = dif::groups_in_picture(system_);
        for (int group = 0; group < groups; ++group) {
            if (is_dv100_sound(dif::source_of(picture, group))) {
                expected_.set((picture.half() * groups) + group);
            }
        }
    }
}

SoundFormat EmbeddedSound::format() const {
    return {.samples = (pictures_ / system_.rate() * sound_rate).round(),
            .rate = sound_rate,
            .channels = sound_channels,
            .depth = sound_depth};
}

Span EmbeddedSound::frames_for(Span samples) const {
    const Rational length = system_.is_50_hz ? frame_at_50_hz : mean_frame;
    const Rational lead = length * Rational(first_half_, 2);
    const int doubt = system_.is_50_hz ? 0 : most_wander;
    return {std::max<std::int64_t>(((lead + (samples.first - doubt)) / length).floor(), 0),
            ((lead + (samples.end + doubt)) / length).ceil()};
}

Span EmbeddedSound::pictures_of(Span frames) const {
    const auto first_of = [this](std::int64_t frame) {
        return std::clamp<std::int64_t>((frame * system_.pictures_in_frame()) - first_half_, 0,
                                        pictures_);
    };
    return {first_of(frames.first), first_of(frames.end)};
}

bool EmbeddedSound::is_short(const Context& context, std::int64_t frame) const {
    const Span pictures = pictures_of({frame, frame + 1});
    if (pictures.count() == 0) {
        return false;
    }
    const Frame packet = context.fetch_frame(0, pictures.first);
    const auto source = dif::first_audio_source(bytes_in(packet), system_);
    return source && source->samples == short_frame;
}

/// It goes by the last short frame, so the samples join up also after an edit that has broken
/// the sequence.
std::int64_t EmbeddedSound::start_of(const Context& context, std::int64_t frame) const {
    if (system_.is_50_hz) {
        return (frame * frame_at_50_hz) - (first_half_ * frame_at_50_hz / 2);
    }
    std::int64_t place = 0;
    while (place < sequence_frames && !is_short(context, frame - place)) {
        ++place;
    }
    place = place < sequence_frames ? place : (frame + sequence_frames - phase_) % sequence_frames;
    const std::int64_t lead = first_half_ * long_frame / 2;
    return (mean_frame * (frame - place - phase_)).round() + (long_frame * phase_) +
           offset_of(place) - lead;
}

void EmbeddedSound::request(const Call& call) const {
    Span frames = frames_for(call.samples());
    if (!system_.is_50_hz) {
        frames = {frames.first - sequence_frames + 1, frames.end + 1};
    }
    const Span pictures = pictures_of(frames);
    for (std::int64_t number = pictures.first; number < pictures.end; ++number) {
        call.need_frame(0, number);
    }
}

void EmbeddedSound::read_picture(const Call& call, const dif::Picture& picture, Span span,
                                 NewFrame& sound, Faults& faults) const {
    const Span wanted{std::max(span.first, call.samples().first),
                      std::min(span.end, call.samples().end)};
    const int groups = dif::groups_in_picture(system_);
    std::vector<std::int16_t> samples;
    for (int group = 0; group < groups; ++group) {
        const int channel = (picture.half() * groups) + group;
        const auto source = dif::source_of(picture, group);
        if (!is_dv100_sound(source)) {
            faults.lost += expected_[channel] ? wanted.count() : 0;
            faults.is_silenced = faults.is_silenced || expected_[channel];
            continue;
        }
        samples.resize(source->samples);
        dif::read_group(picture, group, *source, false, samples);
        const std::int64_t excess = source->samples - span.count();
        if (excess != 0 && !system_.is_50_hz && std::abs(excess) <= most_wander) {
            call.warn("an edit has broken its sequence of five frames of sound; there a few "
                      "samples are dropped or repeated");
        } else if (excess != 0) {
            faults.is_stretched = true;
        }
        samples.resize(span.count(), std::int16_t{samples.back()});
        const auto part = std::span(samples).subspan(wanted.first - span.first, wanted.count());
        const auto lost = std::ranges::count(part, dif::bad_sample);
        faults.lost += lost;
        if (!repairs_) {
            std::ranges::replace(samples, dif::bad_sample, 0);
        }
        const bool is_silenced = repair_sound(samples) > 0 || !repairs_;
        faults.is_silenced = faults.is_silenced || (lost > 0 && is_silenced);
        std::ranges::transform(
            part, &sound.write_channel(channel)[wanted.first - call.samples().first],
            [](std::int16_t sample) { return static_cast<float>(sample) * 0x1p-15F; });
    }
}

Frame EmbeddedSound::render(const Call& call) const {
    NewFrame sound = call.new_sound(sound_channels);
    Faults faults;
    const Span frames = frames_for(call.samples());
    for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
        const Span span{start_of(call, frame), start_of(call, frame + 1)};
        if (span.end <= call.samples().first || span.first >= call.samples().end) {
            continue;
        }
        const Span pictures = pictures_of({frame, frame + 1});
        for (std::int64_t number = pictures.first; number < pictures.end; ++number) {
            const Frame packet = call.fetch_frame(0, number);
            const dif::Picture picture(system_, bytes_in(packet));
            const bool is_misplaced =
                picture.half() != (number + first_half_) % system_.pictures_in_frame();
            if (is_misplaced && expected_.to_ulong() >> (sound_channels / 2) != 0) {
                faults.lost += span.count() * sound_channels / 2;
                faults.is_silenced = true;
            } else if (!is_misplaced) {
                read_picture(call, picture, span, sound, faults);
            }
        }
    }
    set_damage(sound, faults.words());
    return sound;
}

} // namespace bp::dv100
