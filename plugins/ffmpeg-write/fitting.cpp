#include "ffmpeg-write/fitting.hpp"

#include "base/text.hpp"
#include "ffmpeg-write/codecs/codec.hpp"
#include "ffmpeg-write/pieces.hpp"
#include "ffmpeg-write/sound_plan.hpp"
#include "signal/hdr.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"
#include "signal/writing.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

/// Those of SMPTE ST 326 that are used in television.
bool is_mxf_rate(Rational rate) {
    constexpr std::array whole_rates{24, 25, 30, 48, 50, 60};
    return std::ranges::any_of(whole_rates, [rate](int whole) {
        return rate == whole || (whole % 6 == 0 && rate == Rational(whole * 1000, 1001));
    });
}

bool keeps_frame_times(const Choices& choices) {
    return choices.container.variable_rate && choices.codec.traits().variable_rate;
}

void check_sound_alone(const Stream& stream, const Container& container) {
    if (!stream.sound || stream.sound->samples <= 0) {
        throw Refusal("there is nothing to write");
    }
    if (container.sound_in_frames || container.wrapper == Wrapper::png) {
        throw Refusal(fmt::format("{} needs pictures, and the input is only sound; write a .wav, "
                                  ".mov, .mkv or .mp4",
                                  container.name));
    }
}

void check_timing(const Stream& stream, const Choices& choices) {
    const Wrapper wrapper = choices.container.wrapper;
    if (!keeps_frame_times(choices) || stream.frames <= 0) {
        signal::require_fixed_rate(stream);
    }
    if (wrapper == Wrapper::mxf && !is_mxf_rate(stream.rate)) {
        throw Refusal(fmt::format("MXF has no rate of {} frames a second; a .mov takes any",
                                  signal::rate_name(stream.rate)));
    }
    if (wrapper != Wrapper::mkv) {
        return;
    }
    for (std::int64_t frame = 0; frame < (stream.variable_rate() ? stream.frames : 1); ++frame) {
        if (stream.time_of(frame + 1) - stream.time_of(frame) < Rational(1, 1000)) {
            throw Refusal(fmt::format("MKV counts milliseconds, and frame {} is shorter than one; "
                                      "write a .mov",
                                      frame));
        }
    }
}

/// Why the timecode cannot be written; empty if it can.
std::string timecode_obstacle(const Stream& stream, const Choices& choices) {
    constexpr int largest_base = 255; // A byte in QuickTime.
    const int base = stream.timecode->base();
    if (!stream.has_frames()) {
        return "it needs pictures; a .wav would keep it";
    }
    if (!choices.container.timecode && &choices.codec != &mpeg2()) {
        return fmt::format("this {} file has no place for it", choices.container.name);
    }
    if (base != Timecode::base_for(stream.rate) || base > largest_base) {
        return fmt::format("the file cannot count {} labels a second at {} frames a second", base,
                           signal::rate_name(stream.rate));
    }
    return "";
}

/// What a reader will get wrong, of what only the container could have told it.
std::vector<std::string> lost_tags(const PictureFormat& picture, const Choices& choices) {
    const Wrapper wrapper = choices.container.wrapper;
    const bool is_ffv1 = &choices.codec == &ffv1();
    const bool is_v210 = &choices.codec == &v210();
    std::vector<std::string> lost;
    if (wrapper == Wrapper::png && signal::is_hdr(picture.transfer)) {
        lost.push_back(signal::name_of(picture.transfer) + " transfer");
    }
    if (wrapper == Wrapper::png && picture.primaries == Primaries::bt2020) {
        lost.push_back("bt2020 primaries");
    }
    if (wrapper == Wrapper::mkv || !(is_ffv1 || is_v210)) {
        return lost;
    }
    if (picture.range != (picture.is_rgb() ? Range::full : Range::limited)) {
        lost.push_back(signal::name_of(picture.range) + " range");
    }
    if (!signal::is_left_sited(picture)) {
        lost.push_back(signal::name_of(picture.siting) + " chroma siting");
    }
    if (wrapper != Wrapper::avi) {
        return lost;
    }
    if (!picture.is_rgb() &&
        picture.matrix != signal::usual_matrix(picture.width, picture.height)) {
        lost.push_back(signal::name_of(picture.matrix) + " matrix");
    }
    if (picture.primaries != signal::usual_primaries(picture.width, picture.height)) {
        lost.push_back(signal::name_of(picture.primaries) + " primaries");
    }
    if (picture.transfer != Transfer::bt709) {
        lost.push_back(signal::name_of(picture.transfer) + " transfer");
    }
    if (picture.is_interlaced() && (is_v210 || !suits_ffv1_version_3(picture))) {
        lost.push_back(signal::name_of(picture.scan) + " field order");
    }
    return lost;
}

void warn_of_lost_tags(const Setup& setup, const PictureFormat& picture, const Choices& choices) {
    if (picture.transfer == Transfer::pq) {
        setup.note("no mastering display, MaxCLL or MaxFALL is written with the PQ pictures, even "
                   "if their source had them");
    }
    if (const auto lost = lost_tags(picture, choices); !lost.empty()) {
        setup.warn(fmt::format("{} in {} has no tag for the {}, so readers will assume otherwise; "
                               "an .mkv would keep all tags",
                               choices.codec.traits().name, choices.container.name,
                               base::join(lost, ", ")));
    }
}

} // namespace

Stream fitted_stream(const Setup& setup, const Choices& choices) {
    Stream stream = given_stream(setup);
    if (stream.has_frames()) {
        check_timing(stream, choices);
        if (&choices.codec != &already_coded()) {
            stream.set_format(choices.codec.fit(stream, choices));
        }
    } else {
        check_sound_alone(stream, choices.container);
    }
    if (stream.sound && choices.container.wrapper != Wrapper::png) {
        stream.sound->rate = sound_rate_for(choices.container, stream.sound->rate);
    }
    if (!is_coded_ahead(setup)) {
        setup.require(stream);
    }

    if (stream.has_frames()) {
        warn_of_lost_tags(setup, choices.codec.fit(stream, choices), choices);
        if (!keeps_frame_times(choices)) {
            stream.frame_times.clear(); // It is a single frame.
        } else if (stream.variable_rate()) {
            setup.note("the frames keep their variable rate; a convert step would make it fixed");
        }
    }
    if (stream.timecode) {
        if (const std::string obstacle = timecode_obstacle(stream, choices); !obstacle.empty()) {
            setup.warn(fmt::format("the timecode {} is not written: {}",
                                   stream.timecode->to_string(), obstacle));
            stream.timecode.reset();
        }
    }
    return stream;
}

} // namespace bp::ffmpeg_write
