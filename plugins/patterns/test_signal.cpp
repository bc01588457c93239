#include "patterns/test_signal.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

namespace bp::patterns {
namespace {

constexpr Parameter standard_parameter{
    .id = "standard",
    .type = Type::text,
    .label = "Standard",
    .fallback = "1080i25",
    .choices = signal::standard_names,
    .help = "The video standard, by active lines, scan and frame rate."};
constexpr Parameter bits_parameter{.id = "bits",
                                   .type = Type::choice,
                                   .label = "Bits",
                                   .fallback = "10",
                                   .choices = "8|10|12|16",
                                   .help = "Every level is computed for this depth."};
constexpr Parameter start_parameter{
    .id = "start",
    .type = Type::text,
    .label = "Timecode",
    .fallback = "10:00:00:00",
    .help = "Of the first frame. A semicolon before the frames means drop-frame."};
constexpr Parameter sound_parameter{
    .id = "sound",
    .type = Type::choice,
    .label = "Sound",
    .fallback = "auto",
    .choices = "auto|tone|ebu|glits|count|beep|silence",
    .help = "ebu interrupts the left channel every 3 s; glits the left once and the right twice "
            "every 4 s; with count, channel n beeps n times; beep lasts for the first frame of "
            "each second. auto is beep for the clock, and otherwise tone."};
constexpr Parameter channels_parameter{.id = "channels",
                                       .type = Type::integer,
                                       .label = "Channels",
                                       .fallback = "2",
                                       .minimum = 1,
                                       .maximum = 16,
                                       .help = "For ebu and glits, the odd ones are left."};
constexpr Parameter level_parameter{.id = "tone-db",
                                    .label = "Level",
                                    .unit = "dBFS",
                                    .fallback = "-18",
                                    .minimum = -60,
                                    .maximum = 0,
                                    .help = "EBU R 68 lines up at -18, and SMPTE RP 155 at -20."};
constexpr Parameter tone_parameter{.id = "tone-hz",
                                   .type = Type::integer,
                                   .label = "Tone",
                                   .unit = "Hz",
                                   .fallback = "1000",
                                   .minimum = 20,
                                   .maximum = 20'000,
                                   .help = "The frequency of the tone and the beeps."};

Timecode start_of(const Setup& setup, const Video& video) {
    const std::string text = setup.text(start_parameter);
    const auto start = Timecode::parse(base::trimmed(text), video.start.base());
    if (!start || (start->drop_frame() && video.rate.den() != 1001)) {
        throw Refusal(fmt::format("start '{}' is no timecode of {}. Use HH:MM:SS:FF, or at 29.97 "
                                  "and 59.94 also HH:MM:SS;FF with a label that is not dropped.",
                                  text, video.name));
    }
    return *start;
}

Video video_of(const Setup& setup, Chroma chroma) {
    Video video(signal::standard_named(setup.text(standard_parameter)));
    video.format.depth = std::stoi(setup.text(bits_parameter));
    video.format.chroma_shift_x = chroma == Chroma::full ? 0 : 1;
    video.start = start_of(setup, video);
    return video;
}

LineUp::Settings sound_of(const Setup& setup, LineUp::Kind usual) {
    const std::vector<std::string> names = base::split(sound_parameter.choices, '|');
    const auto place = std::ranges::find(names, setup.text(sound_parameter)) - names.begin();
    return {.kind = place == 0 ? usual : static_cast<LineUp::Kind>(place - 1),
            .channels = static_cast<int>(setup.integer(channels_parameter)),
            .dbfs = setup.number(level_parameter),
            .hertz = static_cast<int>(setup.integer(tone_parameter))};
}

} // namespace

std::vector<Parameter> test_signal_parameters(const std::vector<Parameter>& own) {
    std::vector<Parameter> all{
        standard_parameter, bits_parameter,  frames_parameter("Ten seconds if left out."),
        start_parameter,    sound_parameter, channels_parameter,
        level_parameter,    tone_parameter};
    all.insert(all.begin() + 1, own.begin(), own.end());
    return all;
}

TestSignal::TestSignal(Setup& setup, Design design, LineUp::Kind usual_sound, Chroma chroma)
    : Generator(setup, video_of(setup, chroma), 10,
                static_cast<int>(setup.integer(channels_parameter))),
      line_up_(sound_of(setup, usual_sound), video()), picture_(design(setup, video())) {}

} // namespace bp::patterns
