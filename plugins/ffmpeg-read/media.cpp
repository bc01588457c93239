#include "ffmpeg-read/media.hpp"

#include "ffmpeg-read/pace.hpp"
#include "ffmpeg-read/picture_reader.hpp"

#include "base/text.hpp"
#include "ffmpeg-read/coding.hpp"
#include "signal/overrides.hpp"

#include <fmt/core.h>

namespace bp::reading {
namespace {

/// Only of use if the file has no clock. Bare MPEG streams name a rate in their headers.
Rational given_rate(const Media& media, Rational coded_rate, const Setup& setup) {
    const Container& container = *media.container;
    const bool has_clock = container.has_pictures() && !container.untimed;
    if (setup.has(rate_parameter)) {
        const std::string text = setup.text(rate_parameter);
        const auto rate = base::parse_rate(base::trimmed(text));
        if (!rate) {
            throw Refusal("'" + text + "' is no frame rate; write one such as 25 or 30000/1001");
        }
        if (has_clock) {
            setup.note("it has a frame rate of its own, so the one given is not used");
        }
        return *rate;
    }
    if (has_clock || !container.has_pictures()) {
        return 25;
    }
    if (coded_rate > 0) {
        return snapped_rate(coded_rate);
    }
    if (media.survey.headers.size() > 1) {
        setup.note("it gives no frame rate, so 25 is assumed; --rate sets another");
    }
    return 25;
}

/// Above 30 frames a second, a label may count pairs of frames (SMPTE ST 12-1, 12.1).
std::optional<Timecode> at_base(std::optional<Timecode> label, int base) {
    if (!label || base % label->base() != 0) {
        return std::nullopt;
    }
    return Timecode(label->count() * (base / label->base()), base, label->drop_frame());
}

/// The label in the header of an MPEG-2 group of pictures. Encoders that have none write zero.
std::string group_label_of(const AVFrame& picture) {
    const AVDictionaryEntry* tag = av_dict_get(picture.metadata, "timecode", nullptr, 0);
    const std::string_view text = tag == nullptr ? "" : tag->value;
    return std::string(text.find_first_of("123456789") == std::string_view::npos ? "" : text);
}

/// EBU Tech 3285 counts samples and names no frame rate.
std::optional<Timecode> wave_timecode_of(const Media& media, const Context& context) {
    const Stream& stream = media.stream;
    const std::int64_t samples = media.container->time_reference;
    if (samples <= 0 || stream.has_frames()) {
        return std::nullopt;
    }
    const Rational frames = Rational(samples, stream.sound->rate) * stream.rate;
    if (frames.den() != 1) {
        context.note(
            "its time reference is rounded to a whole frame; --rate sets the frames' rate");
    }
    return Timecode(frames.round(), Timecode::base_for(stream.rate), false);
}

std::optional<Timecode> timecode_of(const Media& media, const DecodedPicture& first,
                                    const Context& context) {
    const Container& container = *media.container;
    const int base = Timecode::base_for(media.stream.rate);
    if (!container.timecode.empty()) {
        const int own_base = container.timecode_base > 0 ? container.timecode_base : base;
        const auto label = at_base(Timecode::parse(container.timecode, own_base), base);
        if (!label) {
            context.warn(
                fmt::format("its timecode, {}, does not fit its frame rate and is left out",
                            container.timecode));
        }
        return label ? std::optional(*label + media.frames.left_out_before) : std::nullopt;
    }
    if (!first.picture) {
        return wave_timecode_of(media, context);
    }
    const std::int64_t packet = first.picture->pts;
    const bool known = packet >= 0 && packet < std::ssize(media.frames.frame_of_packet);
    const int frame = known ? media.frames.frame_of_packet[packet] : FrameTable::none;
    const auto label = first.timecode ? at_base(first.timecode, base)
                                      : Timecode::parse(group_label_of(*first.picture), base);
    return label && frame != FrameTable::none
               ? std::optional(*label + (media.frames.left_out_of_first_group - frame))
               : std::nullopt;
}

std::string coding_of(const Media& media) {
    std::vector<std::string> parts{media.container->name};
    for (const Track& track : media.container->tracks) {
        std::string name = track.is_picture() && track.coding->height > 0
                               ? std::string(packets_of(track).codec.name.view())
                               : avcodec_get_name(track.codec());
        if (const char* profile = avcodec_profile_name(track.codec(), track.coding->profile)) {
            name += fmt::format(" ({})", profile);
        }
        if (std::ranges::find(parts, name) == parts.end()) {
            parts.push_back(std::move(name));
        }
    }
    return base::join(parts, ", ");
}

void set_timing(Media& media) {
    Stream& stream = media.stream;
    stream.frames = std::ssize(media.frames.frames);
    stream.rate = media.frames.rate;
    stream.frame_times = media.frames.times;
    stream.tick = stream.variable_rate() ? media.container->tracks[0].tick : 1;
}

DecodedPicture open_pictures(Media& media, const Setup& setup) {
    const Container& container = *media.container;
    const Track& track = container.tracks[0];
    DecodedPicture first = first_picture_of(container, media.survey, setup);
    media.own_format = layout_of(*first.picture, track).format;
    warn_of_losses(*first.picture, track, setup);
    media.frames = frame_table_of(container, media.survey, static_cast<int>(first.picture->pts),
                                  given_rate(media, first.coded_rate, setup), setup);
    set_timing(media);
    media.stream.set_format(signal::with_overrides(media.own_format, setup));
    media.teletext = TeletextTable(container, media.survey, media.frames, media.stream, setup);
    media.starts_with_captions = first.captions.are_present;
    if (media.starts_with_captions) {
        media.caption_pacing = CaptionPacing(container, media.survey, media.frames, setup);
    }
    return first;
}

void open_sound(Media& media, const Setup& setup) {
    Stream& stream = media.stream;
    const bool has_pictures = stream.has_frames();
    media.sound = sound_tracks_of(*media.container, media.survey,
                                  has_pictures ? &media.frames : nullptr, setup);
    if (!media.sound.empty()) {
        const auto seconds = stream.time_of(stream.frames);
        stream.sound = sound_format_of(media.sound,
                                       has_pictures ? std::optional(seconds) : std::nullopt, setup);
    }
    if (has_pictures) {
        return;
    }
    if (!stream.sound || stream.sound->samples <= 0) {
        throw Refusal("it holds no pictures, and no sound that can be decoded");
    }
    stream.rate = given_rate(media, 0, setup);
    stream.frames = (Rational(stream.sound->samples, stream.sound->rate) * stream.rate).ceil();
}

} // namespace

Media open_media(const Setup& setup) {
    libav::quieten();
    Media media;
    media.container = open_container(setup.path(), Use::decoding, setup);
    media.survey = survey_of(*media.container, setup);
    const DecodedPicture first =
        media.container->has_pictures() ? open_pictures(media, setup) : DecodedPicture();
    open_sound(media, setup);
    media.stream.timecode = timecode_of(media, first, setup);
    media.stream.records[BP_RECORD_CODING] = coding_of(media);
    return media;
}

Media open_packets(const Setup& setup) {
    libav::quieten();
    Media media;
    media.container = open_container(setup.path(), Use::packets, setup);
    const Container& container = *media.container;
    if (!container.has_pictures() || container.untimed) {
        throw Refusal("it holds no film whose packets could be taken out");
    }
    media.survey = survey_of(container, setup);
    if (media.survey.headers.empty()) {
        throw Refusal("it holds no whole picture");
    }
    media.frames = frame_table_of(container, media.survey, first_key_of(media.survey), 25, setup);
    if (media.frames.reordering > 0) {
        throw Refusal("its pictures are not coded in the order of showing, as packets must be");
    }
    const bool has_gaps =
        std::ranges::count(media.frames.frames, FrameTable::none, &FrameTable::Entry::packet) > 0;
    if (has_gaps && !std::ranges::all_of(media.survey.headers, &PictureHeader::key)) {
        throw Refusal("some of its frames have no packet, and others are predicted from them");
    }
    set_timing(media);
    packets_of(container.tracks[0]).describe(media.stream);
    open_sound(media, setup);
    media.stream.timecode = timecode_of(media, {}, setup);
    media.stream.records[BP_RECORD_CODING] = coding_of(media);
    return media;
}

} // namespace bp::reading
