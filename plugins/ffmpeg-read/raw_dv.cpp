// Raw DV streams. libavformat's demuxer gives up at a damaged header, lets the sound slip after a
// frame without any, and scrambles the sound of 720p50.
#include "ffmpeg-read/container.hpp"
#include "ffmpeg-read/dif.hpp"

#include <fmt/core.h>

#include <bit>

namespace bp::reading {
namespace {

/// How many frames are searched for the first header, and for the first sound.
constexpr int frames_searched = 250;

class RawDv : public Container {
public:
    [[nodiscard]] std::unique_ptr<Demuxer> demuxer(const Purpose& purpose) const override;

    /// In 720p, two pictures share one frame of sound.
    [[nodiscard]] int pictures_with_sound() const { return profile->height == 720 ? 2 : 1; }

    /// Of the sound that starts with the picture at this position.
    [[nodiscard]] std::optional<dif::SoundMode> sound_mode_at(std::int64_t position) const {
        for (const int sequences : {1, profile->difseg_size}) {
            const auto bytes = file->read(position, sequences * dif::sequence_bytes);
            if (dif::starts_picture(bytes) && dif::channel_of(bytes) != 0 &&
                pictures_with_sound() == 2) {
                break;
            }
            if (const auto mode = dif::sound_mode_of(bytes, *profile)) {
                return mode;
            }
        }
        return std::nullopt;
    }

    std::shared_ptr<const File> file;
    const AVDVProfile* profile = nullptr;
    /// Where each picture starts, and then the end.
    std::vector<std::int64_t> starts;
    dif::SoundMode sound;
};

class RawDvDemuxer : public Demuxer {
public:
    RawDvDemuxer(const RawDv& dv, const Purpose& purpose) : dv_(dv), purpose_(purpose) {}

    bool read(AVPacket& packet) override {
        while (next_ / 2 + 1 < std::ssize(dv_.starts)) {
            const std::int64_t frame = next_ / 2;
            const int track = static_cast<int>(next_++ % 2);
            av_packet_unref(&packet);
            if (track == 0 ? read_picture(frame, packet) : read_sound(frame, packet)) {
                packet.stream_index = track;
                packet.pos = dv_.starts[frame];
                packet.pts = frame;
                packet.flags |= AV_PKT_FLAG_KEY;
                return true;
            }
        }
        return false;
    }

    bool seek(int /*track*/, const Place& place) override {
        next_ = 2 * place.stamp;
        return true;
    }

    [[nodiscard]] std::string fault() const override { return fault_; }

private:
    /// False if only its size is wanted.
    bool allocate(AVPacket& packet, int size) const {
        packet.size = size;
        if (purpose_.bytes > 0) {
            libav::check(av_new_packet(&packet, size), "a frame cannot be held");
        }
        return purpose_.bytes > 0;
    }

    bool read_picture(std::int64_t frame, AVPacket& packet) const {
        const auto size = static_cast<int>(dv_.starts[frame + 1] - dv_.starts[frame]);
        if (purpose_.pictures && allocate(packet, size)) {
            const std::int64_t got = dv_.file->try_read(
                dv_.starts[frame], {packet.data, static_cast<std::size_t>(size)});
            av_shrink_packet(&packet, libav::check(static_cast<int>(got), "it cannot be read"));
        }
        return purpose_.pictures;
    }

    bool read_sound(std::int64_t frame, AVPacket& packet) {
        if (!purpose_.sound || dv_.tracks.size() < 2) {
            return false;
        }
        const auto mode = dv_.sound_mode_at(dv_.starts[frame]);
        if (!mode) {
            return false;
        }
        if (mode->rate != dv_.sound.rate) {
            if (fault_.empty()) {
                fault_ = fmt::format("at frame {} its sound changes to {} Hz, which is left out",
                                     frame, mode->rate);
            }
            return false;
        }
        const int count = mode->samples * dv_.sound.channels;
        if (allocate(packet, count * 2)) {
            const auto bytes = dv_.file->read(dv_.starts[frame],
                                              dv_.profile->frame_size * dv_.pictures_with_sound());
            const std::span samples(reinterpret_cast<std::int16_t*>(packet.data), count);
            if (!dif::unshuffle_sound(bytes, *dv_.profile, *mode, dv_.sound.channels, samples)) {
                packet.flags |= AV_PKT_FLAG_CORRUPT;
            }
        }
        return true;
    }

    const RawDv& dv_;
    Purpose purpose_;
    std::int64_t next_ = 0; ///< Two for each frame: its picture, then its sound.
    std::string fault_;
};

std::unique_ptr<Demuxer> RawDv::demuxer(const Purpose& purpose) const {
    return std::make_unique<RawDvDemuxer>(*this, purpose);
}

/// The first picture that starts within `range`.
std::optional<std::int64_t> find_header(const File& file, Span range) {
    const auto bytes = file.read(range.first, range.count() + dif::header_bytes);
    for (std::int64_t at = 0; at < std::min(range.count(), std::ssize(bytes)); ++at) {
        const Bytes rest = Bytes(bytes).subspan(at);
        const AVDVProfile* profile = dif::profile_of(rest);
        if (profile != nullptr && (profile->height != 1080 || dif::channel_of(rest) == 0)) {
            return range.first + at;
        }
    }
    return std::nullopt;
}

std::int64_t first_header(const File& file) {
    constexpr std::int64_t step = 12 * dif::sequence_bytes;
    for (std::int64_t at = 0; at < std::min(file.size(), frames_searched * step); at += step) {
        if (const auto found = find_header(file, {at, at + step})) {
            return *found;
        }
    }
    throw Refusal("it looks like DV, but no frame header can be found");
}

/// Pictures lie at even distances, unless bytes were lost or added.
void list_pictures(RawDv& dv, std::int64_t first, const Context& context) {
    const std::int64_t size = dv.profile->frame_size;
    std::int64_t at = first % size;
    if (at > 0) {
        context.note(fmt::format("its first {} bytes are no whole frame and are skipped", at));
    }
    while (at + size <= dv.size) {
        context.stop_if_cancelled();
        const auto header = dv.file->read(at, dif::header_bytes);
        const bool in_step = dif::starts_picture(header);
        const std::int64_t next =
            in_step ? at + size : find_header(*dv.file, {at + 1, at + size}).value_or(at + size);
        if (next - at >= size / 2) {
            dv.starts.push_back(at);
        } else {
            context.report_damage(
                fmt::format("bytes are lost or added before frame {}", dv.starts.size()));
        }
        at = next;
    }
    dv.starts.push_back(at);
    if (at < dv.size) {
        dv.cut_short = true;
        context.report_damage(
            fmt::format("it is cut short in frame {}, which is left out", dv.starts.size() - 1));
    }
}

Track picture_track(const AVDVProfile& profile) {
    const auto coding = new_parameters();
    coding->codec_type = AVMEDIA_TYPE_VIDEO;
    coding->codec_id = AV_CODEC_ID_DVVIDEO;
    const Rational tick = libav::from_av(profile.time_base);
    return {.coding = coding, .tick = tick, .rates = {1 / tick}};
}

void add_sound_track(RawDv& dv) {
    const std::int64_t frames = std::ssize(dv.starts) - 1;
    // An odd step meets both pictures of a 720p pair.
    for (std::int64_t frame = 0; frame < frames && dv.sound.rate == 0;
         frame += frame < frames_searched ? 1 : 25) {
        dv.sound = dv.sound_mode_at(dv.starts[frame]).value_or(dif::SoundMode());
    }
    if (dv.sound.rate == 0) {
        return;
    }
    const auto coding = new_parameters();
    coding->codec_type = AVMEDIA_TYPE_AUDIO;
    coding->codec_id =
        std::endian::native == std::endian::little ? AV_CODEC_ID_PCM_S16LE : AV_CODEC_ID_PCM_S16BE;
    coding->sample_rate = dv.sound.rate;
    coding->ch_layout.nb_channels = dv.sound.channels;
    if (dv.sound.channels == 2) {
        av_channel_layout_default(&coding->ch_layout, 2);
    }
    dv.tracks.push_back({.coding = coding, .tick = dv.tracks[0].tick});
}

} // namespace

std::unique_ptr<Container> open_raw_dv(const std::shared_ptr<const File>& file,
                                       const Context& context) {
    auto dv = std::make_unique<RawDv>();
    dv->name = "DV";
    dv->file = file;
    dv->size = file->size();
    dv->gaps = Gaps::losses;
    dv->skimmable = true;
    const std::int64_t first = first_header(*file);
    dv->profile = dif::profile_of(file->read(first, dif::header_bytes));
    list_pictures(*dv, first, context);
    if (dv->starts.size() < 2) {
        throw Refusal("it is cut short within its first frame");
    }
    dv->tracks.push_back(picture_track(*dv->profile));
    add_sound_track(*dv);
    return dv;
}

} // namespace bp::reading
