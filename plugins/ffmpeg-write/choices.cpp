#include "ffmpeg-write/choices.hpp"

#include "base/text.hpp"
#include "ffmpeg-write/codecs/codec.hpp"
#include "ffmpeg-write/pieces.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

constexpr Parameter codec_parameter{
    .id = "codec",
    .type = Type::choice,
    .label = "Codec",
    .fallback = "auto",
    .choices = "auto|prores|v210|ffv1|h264|mpeg2|dv|dv50|png",
    .help = "auto follows the extension: prores in .mov; mpeg2 in .mxf, .ts and .mpg; ffv1 in "
            ".mkv and .avi; h264 in .mp4."};
constexpr Parameter bitrate_parameter{
    .id = "bitrate",
    .type = Type::text,
    .label = "Bit rate",
    .unit = "bit/s",
    .help = "Of h264 or mpeg2 pictures, such as 50M or 800k. Left out, it suits the picture."};
constexpr Parameter format_parameter{
    .id = "format",
    .type = Type::text,
    .label = "Pixel format",
    .choices = "yuv420p|yuv411p|yuv422p|yuv420p10|yuv422p10|yuv444p10|rgb8|rgb16",
    .help = "Depth and chroma sampling, where the codec has a choice."};
constexpr Parameter profile_parameter{
    .id = "profile",
    .type = Type::choice,
    .label = "ProRes profile",
    .fallback = "auto",
    .choices = "auto|proxy|lt|standard|hq|4444|4444xq",
    .help = "auto is hq, or 4444 for pictures that have full chroma."};
constexpr Parameter tracks_parameter{
    .id = "tracks",
    .type = Type::choice,
    .label = "Sound tracks",
    .fallback = "auto",
    .choices = "auto|pairs|mono",
    .help = "auto puts all channels into one track where the format allows, else into pairs."};
constexpr Parameter start_parameter{.id = "start",
                                    .type = Type::integer,
                                    .label = "First PNG number",
                                    .fallback = "0",
                                    .minimum = 0,
                                    .maximum = 1'000'000'000,
                                    .help =
                                        "The number in the name of a PNG sequence's first file."};

const Container& container_of(const Setup& setup) {
    if (const Container* container = container_for(setup.path())) {
        return *container;
    }
    throw Refusal("the output's extension chooses the container, and must be one of ." +
                  base::join(base::split(container_extensions(), '|'), ", ."));
}

const Codec& codec_of(const Setup& setup, const Container& container) {
    const auto held = base::split(container.codecs, '|');
    const std::string asked = setup.text(codec_parameter);
    if (Packets::of(given_stream(setup))) {
        if (asked != "auto" || setup.has(format_parameter)) {
            throw Refusal("its input is already coded, so it takes no codec or format");
        }
        if (!container.takes_packets) {
            throw Refusal(
                fmt::format("packets are not written into {}; use .mov, .mxf, .avi, .mkv or .dv",
                            container.name));
        }
        return already_coded();
    }
    if (asked == "auto") {
        return codec_named(held.front());
    }
    if (std::ranges::find(held, asked) == held.end()) {
        throw Refusal(fmt::format("{} is not written into {}, which takes {}; for {} use {}", asked,
                                  container.name, base::join(held, ", "), asked,
                                  extensions_that_hold(asked)));
    }
    return codec_named(asked);
}

std::optional<std::int64_t> bitrate_of(const Setup& setup, const Codec& codec) {
    if (!setup.has(bitrate_parameter)) {
        return std::nullopt;
    }
    if (!codec.traits().takes_bitrate) {
        throw Refusal(fmt::format("{} has no bit rate to set{}", codec.traits().name,
                                  &codec == &prores() ? "; choose a profile, such as profile=lt"
                                                      : "; only h264 and mpeg2 have"));
    }
    return signal::bitrate_in(setup, bitrate_parameter);
}

std::string profile_of(const Setup& setup, const Codec& codec) {
    std::string profile = setup.text(profile_parameter);
    if (profile == "auto") {
        return "";
    }
    if (&codec != &prores()) {
        throw Refusal(fmt::format("profile is for prores, but the codec is {}", codec.traits().id));
    }
    return profile;
}

Tracks tracks_of(const Setup& setup) {
    const std::string tracks = setup.text(tracks_parameter);
    if (tracks == "auto") {
        return Tracks::automatic;
    }
    return tracks == "mono" ? Tracks::mono : Tracks::pairs;
}

} // namespace

std::vector<Parameter> sink_parameters() {
    return {codec_parameter,   bitrate_parameter, format_parameter,
            profile_parameter, tracks_parameter,  start_parameter};
}

Choices read_choices(const Setup& setup) {
    const Container& container = container_of(setup);
    const Codec& codec = codec_of(setup, container);
    const std::int64_t first_number = setup.integer(start_parameter);
    if (first_number != 0 && container.wrapper != Wrapper::png) {
        throw Refusal("start numbers the files of a PNG sequence, and this output is one file");
    }
    return {.container = container,
            .codec = codec,
            .bitrate = bitrate_of(setup, codec),
            .pixels = setup.text(format_parameter),
            .profile = profile_of(setup, codec),
            .tracks = tracks_of(setup),
            .first_number = first_number};
}

} // namespace bp::ffmpeg_write
