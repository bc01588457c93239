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
    std::array<std::int64_t, sound_channels> found{};
    std::int64_t lost = 0;
    bool is_silenced = false;
    bool is_stretched = false;

    [[nodiscard]] std::string words() const {
        if (lost > 0) {
            return is_silenced ? "lost samples are silenced" : "lost samples are interpolated";
        }
        return is_stretched ? "its sound is not locked to the pictures, so samples are dropped or "
                              "repeated"
                            : "";
    }
};

EmbeddedSound::EmbeddedSound(const Setup& setup, const Opening& opening, bool repairs)
    : system_(*opening.system), pictures_(setup.input().frames),
      marks_halves_(opening.marks_halves), repairs_(repairs) {
    probe(setup, false);
    if (is_absent()) {
        probe(setup, true);
    }
    find_sequence(setup);
}

void EmbeddedSound::find_sequence(const Setup& setup) {
    const auto half_of = [&](std::int64_t number) {
        const Frame packet = setup.fetch_frame(0, number);
        return dif::Picture(system_, bytes_in(packet)).half();
    };
    const int step = system_.pictures_in_frame();
    const int first_half = half_of(0);
    first_short_ = -first_half;
    for (int place = 0; place < sequence_frames && !system_.is_50_hz; ++place) {
        if (const int frame = (place * step) - first_half; is_short(setup, frame)) {
            first_short_ = frame;
            break;
        }
    }
    const std::int64_t samples = format().samples;
    const bool ends_early = system_.is_paired() && half_of(pictures_ - 1) == 0;
    held_ = {Span{first_half == 1 ? start_of(setup, 1) : 0, samples - most_wander},
             Span{0, ends_early ? start_of(setup, pictures_ - 1) : samples - most_wander}};
    if (first_half == 1 || (ends_early && expected_[sound_channels / 2])) {
        setup.note("it starts or ends within a pair of pictures, so there four channels are silent "
                   "for one picture");
    }
}

void EmbeddedSound::probe(const Setup& setup, bool from_all_over) {
    for (const std::int64_t number : frames_to_probe(setup, from_all_over)) {
        const Frame packet = setup.fetch_frame(0, number);
        const dif::Picture picture(system_, usable_bytes(packet, system_));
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

Span EmbeddedSound::pictures_for(Span samples) const {
    const Rational length = sound_rate / system_.rate();
    const int doubt = system_.is_50_hz ? 0 : most_wander;
    const int other = system_.pictures_in_frame() - 1;
    return {std::max<std::int64_t>(((samples.first - doubt) / length).floor() - other, 0),
            std::min(((samples.end + doubt) / length).ceil() + other, pictures_)};
}

bool EmbeddedSound::is_short(const Context& context, std::int64_t frame) const {
    if (frame + system_.pictures_in_frame() <= 0 || frame >= pictures_) {
        return false;
    }
    const Frame packet = context.fetch_frame(0, std::max<std::int64_t>(frame, 0));
    const auto source = dif::first_audio_source(bytes_in(packet), system_);
    return source && source->samples == short_frame;
}

/// It goes by the last short frame, so the samples join up also after an edit that has broken
/// the sequence.
std::int64_t EmbeddedSound::start_of(const Context& context, std::int64_t frame) const {
    const int step = system_.pictures_in_frame();
    if (system_.is_50_hz) {
        return frame * frame_at_50_hz / step;
    }
    std::int64_t place = 0;
    while (place < sequence_frames && !is_short(context, frame - (step * place))) {
        ++place;
    }
    if (place == sequence_frames) {
        place = (Rational(frame - first_short_, step).floor() + (2 * sequence_frames)) %
                sequence_frames;
    }
    const Rational sequences_before =
        mean_frame * Rational(frame - (step * place) - first_short_, step);
    return (first_short_ * long_frame / step) + sequences_before.round() + offset_of(place);
}

void EmbeddedSound::request(const Call& call) const {
    const Span pictures = pictures_for(call.samples());
    const int reach = system_.is_50_hz ? 0 : system_.pictures_in_frame();
    const std::int64_t end = std::min(pictures.end + reach, pictures_);
    for (auto number = std::max<std::int64_t>(pictures.first - (reach * sequence_frames), 0);
         number < end; ++number) {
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
        faults.found.at(channel) += wanted.count();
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
    const Span wanted = call.samples();
    const Span pictures = pictures_for(wanted);
    for (std::int64_t number = pictures.first; number < pictures.end; ++number) {
        const Frame packet = call.fetch_frame(0, number);
        const dif::Picture picture(system_, usable_bytes(packet, system_));
        const std::int64_t frame = number - picture.half();
        const Span span{start_of(call, frame), start_of(call, frame + system_.pictures_in_frame())};
        if (span.first < wanted.end && span.end > wanted.first &&
            (marks_halves_ || number % 2 == 0)) {
            read_picture(call, picture, span, sound, faults);
        }
    }
    for (int channel = 0; channel < sound_channels; ++channel) {
        const Span held = held_.at(2 * channel / sound_channels);
        const std::int64_t due =
            std::min(wanted.end, held.end) - std::max(wanted.first, held.first);
        if (expected_[channel] && faults.found.at(channel) < due) {
            faults.lost += due - faults.found.at(channel);
            faults.is_silenced = true;
        }
    }
    set_damage(sound, faults.words());
    return sound;
}

} // namespace bp::dv100
