#include "codec/mpeg2/settings.hpp"

#include "base/text.hpp"
#include "signal/coding.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::codec {
namespace {

using mpeg2::Level;
using signal::bitrate_name;

/// The units of bit_rate and of vbv_buffer_size (ITU-T H.262, 6.3.3).
constexpr std::int64_t bitrate_unit = 400;
constexpr std::int64_t buffer_unit = 16384;

constexpr Parameter quantiser_parameter{
    .id = "quantiser",
    .type = Type::integer,
    .label = "Quantiser",
    .minimum = 1,
    .maximum = 31,
    .help = "In place of a bit rate: the quantiser_scale_code of every MPEG-2 macroblock, so that "
            "the rate varies. The step between levels is twice this."};
constexpr Parameter gop_parameter{
    .id = "gop",
    .type = Type::integer,
    .label = "GOP length",
    .unit = "frames",
    .minimum = 1,
    .maximum = longest_group,
    .help = "From one MPEG-2 I-picture to the next. Left out, it is 12, or 15 at 30 and 60 Hz."};
constexpr Parameter b_frames_parameter{
    .id = "b-frames",
    .type = Type::integer,
    .label = "B-frames",
    .minimum = 0,
    .maximum = 7,
    .help = "Between two MPEG-2 reference pictures. Left out, it is 2 where there is room."};
constexpr Parameter chroma_parameter{
    .id = "chroma",
    .type = Type::choice,
    .label = "Chroma",
    .fallback = "auto",
    .choices = "auto|4:2:0|4:2:2",
    .help = "Of MPEG-2. auto is 4:2:2 in the profile of that name, and otherwise 4:2:0."};
constexpr Parameter profile_parameter{.id = "profile",
                                      .type = Type::choice,
                                      .label = "Profile",
                                      .fallback = "auto",
                                      .choices = "auto|simple|main|high|422",
                                      .help = "Of MPEG-2. auto is main, or 422 for 4:2:2."};
constexpr Parameter level_parameter{
    .id = "level",
    .type = Type::choice,
    .label = "Level",
    .fallback = "auto",
    .choices = "auto|low|main|high-1440|high",
    .help =
        "Of MPEG-2. auto is the lowest, from main up, that holds the pictures and the bit rate."};

std::optional<int> integer_in(const Setup& setup, const Parameter& parameter) {
    return setup.has(parameter) ? std::optional(static_cast<int>(setup.integer(parameter)))
                                : std::nullopt;
}

void check_timing(const Stream& stream) {
    if (stream.variable_rate()) {
        throw Refusal("MPEG-2 has a fixed frame rate, and these frames have not; add the step "
                      "convert before it");
    }
    if (std::ranges::count(mpeg2::frame_rates, stream.rate) == 0) {
        throw Refusal(fmt::format("MPEG-2 has no rate of {} frames a second, only 23.98, 24, 25, "
                                  "29.97, 30, 50, 59.94 and 60; add the step convert before it",
                                  signal::rate_name(stream.rate)));
    }
}

PictureFormat fitted(const PictureFormat& given, bool is_422) {
    PictureFormat picture =
        signal::with_480_lines(signal::with_pixels(given, is_422 ? "yuv422p" : "yuv420p"));
    picture.range = Range::limited;
    if (!signal::is_left_sited(picture)) {
        picture.siting = Siting::left;
    }
    return picture;
}

/// Small pictures get less.
std::int64_t usual_bitrate(const Mpeg2Settings& settings) {
    const PictureFormat& picture = settings.picture;
    const std::int64_t three_bits_a_pixel =
        (settings.rate * picture.width * picture.height * 3).round();
    return std::clamp<std::int64_t>(three_bits_a_pixel, 500'000, mpeg2::usual_bitrate(picture));
}

/// Empty if the level holds the pictures.
std::string obstacle_in(const Level& level, const Mpeg2Settings& settings) {
    const PictureFormat& picture = settings.picture;
    const auto whole = [](int size, int unit) {
        return std::int64_t{size + unit - 1} / unit * unit;
    };
    const std::int64_t luma_rate = (settings.rate * whole(picture.width, 16) *
                                    whole(picture.height, picture.is_interlaced() ? 32 : 16))
                                       .ceil();
    const std::int64_t most_luma =
        picture.chroma_shift_y == 0 ? level.luma_rate_422 : level.luma_rate_420;
    if (most_luma == 0) {
        return "only 4:2:0; 4:2:2 needs profile=422 or profile=high";
    }
    if (picture.width > level.width || picture.height > level.height) {
        return fmt::format("at most {}x{}, not {}x{}", level.width, level.height, picture.width,
                           picture.height);
    }
    if (settings.rate > level.frame_rate) {
        return fmt::format("at most {} frames a second, not {}", level.frame_rate,
                           signal::rate_name(settings.rate));
    }
    if (luma_rate > most_luma) {
        return fmt::format("at most {} luma samples a second, not {}", most_luma, luma_rate);
    }
    if (settings.bitrate > level.bitrate) {
        return fmt::format("at most {}, not {}", bitrate_name(level.bitrate),
                           bitrate_name(settings.bitrate));
    }
    return "";
}

/// For settings that no level of the profile takes.
std::string advice_for(Mpeg2Settings settings, const std::string& profile) {
    const auto is_taken = [&] {
        return std::ranges::any_of(mpeg2::levels, [&](const Level& level) {
            return level.profile == profile && obstacle_in(level, settings).empty();
        });
    };
    settings.bitrate = 0;
    if (is_taken()) {
        return "; lower the bitrate";
    }
    settings.picture.chroma_shift_y = 1;
    if (is_taken()) {
        return "";
    }
    return fmt::format("; for smaller pictures, add the step convert:to={} before it",
                       profile == "simple" ? "576i25" : "1080i25");
}

Level level_for(const Mpeg2Settings& settings, const std::string& profile,
                const std::string& asked) {
    std::vector<std::string> offered;
    std::string obstacle;
    for (const Level& level : mpeg2::levels) {
        if (level.profile != profile) {
            continue;
        }
        offered.emplace_back(level.level);
        if (asked == "auto" ? level.level == "low" : level.level != asked) {
            continue;
        }
        obstacle = obstacle_in(level, settings);
        if (obstacle.empty()) {
            return level;
        }
        obstacle = fmt::format("MPEG-2 {} allows {}", level.name, obstacle);
    }
    if (obstacle.empty()) {
        obstacle = fmt::format("the {} profile of MPEG-2 has no {} level, only {}", profile, asked,
                               base::join(offered, ", "));
    }
    throw Refusal(asked == "auto" ? obstacle + advice_for(settings, profile)
                                  : "level: " + obstacle);
}

int b_frames_for(const Setup& setup, const Mpeg2Settings& settings) {
    const bool is_simple = settings.level.profile == "simple";
    // A closed group starts and ends with a reference picture.
    const int room = std::max(settings.grouping.length - 2, 0);
    const std::optional<int> asked = integer_in(setup, b_frames_parameter);
    if (is_simple && asked > 0) {
        throw Refusal(fmt::format("MPEG-2 {} allows no B-frames; use b-frames=0 or profile=main",
                                  settings.level.name));
    }
    if (asked > room) {
        throw Refusal(fmt::format("a closed GOP of {} has room for at most {} B-frames, not {}",
                                  settings.grouping.length, room, asked.value_or(0)));
    }
    return asked.value_or(is_simple ? 0 : std::min(room, 2));
}

/// Below this, even the headers and the means of the blocks of a flat picture find no room.
void check_least_rate(const Mpeg2Settings& settings) {
    constexpr int header_bits = 800;
    constexpr int intra_bits = 30;
    const Rational bits_of_a_macroblock = 1 + Rational(intra_bits, settings.grouping.length);
    const int macroblocks =
        ((settings.picture.width + 15) / 16) * ((settings.picture.height + 15) / 16);
    const std::int64_t least = std::max<std::int64_t>(
        (settings.rate * (header_bits + (bits_of_a_macroblock * macroblocks))).ceil(), 60'000);
    if (settings.bitrate < least) {
        throw Refusal(fmt::format(
            "these pictures need at least {} in MPEG-2 at a GOP of {}, not {}", bitrate_name(least),
            settings.grouping.length, bitrate_name(settings.bitrate)));
    }
}

} // namespace

std::vector<Parameter> structure_parameters() {
    return {gop_parameter, b_frames_parameter, chroma_parameter, profile_parameter,
            level_parameter};
}

std::vector<Parameter> mpeg2_parameters() {
    std::vector<Parameter> parameters{bitrate_parameter, quantiser_parameter};
    std::ranges::copy(structure_parameters(), std::back_inserter(parameters));
    return parameters;
}

std::int64_t Mpeg2Settings::buffer_bits() const {
    // vbv_delay cannot count beyond 0.73 s.
    const std::int64_t longest_wait = bitrate * 6 / 10 / buffer_unit * buffer_unit;
    return quantiser ? level.buffer_bits : std::min(level.buffer_bits, longest_wait);
}

std::int64_t Mpeg2Settings::starting_bits() const {
    // The rest is room to save up for a cut.
    return quantiser ? buffer_bits() : buffer_bits() * 4 / 5 / 8 * 8;
}

std::int64_t Mpeg2Settings::bytes_in(std::int64_t frames) const {
    return (Rational(bitrate, 8) / rate * frames).floor();
}

int Mpeg2Settings::overrun_of(std::int64_t group) const {
    const std::int64_t missing = grouping.length - grouping.frames_of(group).count();
    const std::int64_t affordable = starting_bits() / 16 / bytes_in(1);
    return static_cast<int>(std::clamp<std::int64_t>(missing / 3, 0, affordable));
}

RateWish rate_wish_of(const Setup& setup) {
    const RateWish wish{signal::bitrate_in(setup, bitrate_parameter),
                        integer_in(setup, quantiser_parameter)};
    if (wish.bitrate && wish.quantiser) {
        throw Refusal("it takes a bitrate or a quantiser, not both");
    }
    return wish;
}

Grouping grouping_for(const Setup& setup) {
    const Stream stream = setup.input();
    const int usual = Timecode::base_for(stream.rate) % 30 == 0 ? 15 : 12;
    return {.frames = stream.frames, .length = integer_in(setup, gop_parameter).value_or(usual)};
}

Mpeg2Settings mpeg2_settings(const Setup& setup, const RateWish& wish) {
    const Stream stream = setup.input();
    const std::string chroma = setup.text(chroma_parameter);
    std::string profile = setup.text(profile_parameter);
    const bool is_422 = chroma == "auto" ? profile == "422" : chroma == "4:2:2";
    if (profile == "auto") {
        profile = is_422 ? "422" : "main";
    }
    Mpeg2Settings settings{.picture = fitted(stream.picture(), is_422),
                           .rate = stream.rate,
                           .grouping = grouping_for(setup),
                           .quantiser = wish.quantiser};
    check_timing(stream);

    settings.bitrate = wish.is_ceiling ? 0 : wish.bitrate.value_or(0);
    settings.level = level_for(settings, profile, setup.text(level_parameter));
    const std::int64_t wanted =
        wish.quantiser ? settings.level.bitrate : wish.bitrate.value_or(usual_bitrate(settings));
    settings.bitrate = std::min(wanted, settings.level.bitrate) / bitrate_unit * bitrate_unit;
    check_least_rate(settings);
    settings.b_frames = b_frames_for(setup, settings);
    return settings;
}

} // namespace bp::codec
