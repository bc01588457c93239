#include "convert/cadence.hpp"

#include "signal/names.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

namespace bp::convert {
namespace {

Refusal rate_refusal(const Stream& input, const signal::Standard& target) {
    std::vector<std::string> suitable;
    for (const signal::Standard& standard : signal::standards()) {
        if (suits_rate(input, standard)) {
            suitable.emplace_back(standard.name);
        }
    }
    const std::string advice = suitable.empty()
                                   ? "no standard has this input's rate"
                                   : "this input can go to " + signal::join(suitable, ", ");
    return Refusal{fmt::format(
        "{} has {} pictures a second and {} has {}, and the field rate cannot be changed; {}",
        signal::raster_name(input), signal::rate_name(input.rate * fields_of(input.picture().scan)),
        target.title(), signal::rate_name(target.rate * fields_of(target.scan)), advice)};
}

} // namespace

bool suits_rate(const Stream& input, const signal::Standard& target) {
    const int source_fields = fields_of(input.picture().scan);
    const Rational showings = target.rate * fields_of(target.scan) / (input.rate * source_fields);
    return showings == 1 || (showings == 2 && source_fields == 1);
}

Cadence::Cadence(const Stream& input, const signal::Standard& target)
    : input_(input), output_(input), source_fields_(fields_of(input.picture().scan)),
      target_fields_(fields_of(target.scan)) {
    if (!input.variable_rate() && !suits_rate(input, target)) {
        throw rate_refusal(input, target);
    }
    output_.rate = target.rate;
    if (input.variable_rate()) {
        output_.frame_times.clear();
        output_.tick = 1;
    }
    const Rational length = input.time_of(input.frames) - instant_of(0, 0);
    output_.frames =
        std::max((length * target.rate).ceil(), std::min<std::int64_t>(input.frames, 1));
    if (input.timecode) {
        output_.timecode = rebased(*input.timecode);
    }
    lengthen_sound();
}

bool Cadence::repeats_last_picture() const {
    return instant_of(output_.frames - 1, target_fields_ - 1) >= input_.time_of(input_.frames);
}

Cadence::Picture Cadence::shown_at(std::int64_t frame, int field) const {
    const Rational instant = instant_of(frame, field);
    const auto source = std::clamp<std::int64_t>(input_.frame_at(instant), 0, input_.frames - 1);
    const Rational middle = (input_.time_of(source) + input_.time_of(source + 1)) / 2;
    return {source, instant < middle ? 0 : source_fields_ - 1};
}

std::optional<Timecode> Cadence::label(std::int64_t frame, std::optional<Timecode> source) const {
    if (input_.variable_rate()) {
        // The source's labels count frames of uneven length, so only the first of them holds.
        return output_.timecode ? std::optional(output_.label_of(frame)) : std::nullopt;
    }
    if (!source || output_.rate == input_.rate) {
        return source;
    }
    return rebased(*source) + (output_.rate > input_.rate ? frame % 2 : 0);
}

/// Just after the field starts, so that times which a file has rounded, or a camera has let
/// jitter, choose the same picture as exact ones.
Rational Cadence::instant_of(std::int64_t frame, int field) const {
    constexpr Rational allowance(4, 1000);
    return ((frame + Rational(field, target_fields_)) / output_.rate) + allowance;
}

Timecode Cadence::rebased(Timecode label) const {
    if (output_.rate == input_.rate) {
        return label;
    }
    const int base = Timecode::base_for(output_.rate);
    const bool drops = label.drop_frame() && base % 30 == 0;
    if (label.drop_frame() == drops) {
        return {label.count() * base / label.base(), base, drops};
    }
    Timecode::Label digits = label.label();
    digits.frames = digits.frames * base / label.base();
    return Timecode::from_label(digits, base, false).value();
}

/// Sound that ran to the end of the pictures still does, with silence under a repeated one.
void Cadence::lengthen_sound() {
    if (!output_.sound) {
        return;
    }
    SoundFormat& sound = *output_.sound;
    if (sound.samples >= (input_.time_of(input_.frames) * sound.rate).floor() &&
        repeats_last_picture()) {
        sound.samples =
            std::max(sound.samples, (output_.time_of(output_.frames) * sound.rate).round());
    }
}

} // namespace bp::convert
