// Raw DV streams. libavformat's demuxer gives up at a damaged header, lets the sound slip after a
// frame without any, and scrambles the sound of 720p50.
#include "dif/framing.hpp"
#include "dif/sound.hpp"
#include "ffmpeg-read/container.hpp"

#include <fmt/core.h>

#include <bit>

namespace bp::reading {
namespace {

/// How many frames are all searched for the first sound.
constexpr int frames_searched = 250;
/// Of a picture with junk in it, no more is read.
constexpr std::int64_t most_packet_bytes = 32 << 20;

class RawDv : public Container {
public:
    [[nodiscard]] std::unique_ptr<Demuxer> demuxer(const Purpose& purpose) const override;

    [[nodiscard]] std::int64_t frames() const { return std::ssize(pictures); }
    [[nodiscard]] std::int64_t size_of(std::int64_t frame) const {
        return std::min(pictures[frame].count(), most_packet_bytes);
    }
    [[nodiscard]] std::vector<std::uint8_t> packet_of(std::int64_t frame) const {
        return file->read(pictures[frame].first, size_of(frame));
    }

    /// Of the sound that starts with this picture. In 720p, two pictures share it.
    [[nodiscard]] std::optional<dif::AudioSource> sound_at(std::int64_t frame) const {
        const auto opening = file->read(pictures[frame].first, dif::sequence_bytes);
        if (size_of(frame) == system->bytes() && dif::starts_sequence(opening)) {
            if (system->is_paired() && dif::BlockId::of(opening)->channel != 0) {
                return std::nullopt;
            }
            if (const auto source = dif::first_audio_source(opening, *system)) {
                return source;
            }
        }
        const auto packet = packet_of(frame);
        const dif::Picture picture(*system, packet);
        return picture.half() == 0 ? dif::source_of(picture) : std::nullopt;
    }

    /// Interleaves a frame's sound. Samples that are lost become zero, and then it returns false.
    [[nodiscard]] bool unshuffle(std::int64_t frame, const dif::AudioSource& source,
                                 std::span<std::int16_t> samples) const {
        const int in_group = source.is_twelve_bit ? 2 : 1;
        const int in_picture = in_group * dif::groups_in_picture(*system);
        std::ranges::fill(samples, 0);
        std::vector<std::int16_t> own(source.samples);
        bool is_intact = true;
        for (int part = 0; part < system->pictures_in_frame() && frame + part < frames(); ++part) {
            const auto packet = packet_of(frame + part);
            const dif::Picture picture(*system, packet);
            const int first = part * in_picture;
            const int end = std::min({first + in_picture, source.channels, sound.channels});
            for (int channel = first; channel < end; ++channel) {
                const int group = (channel - first) / in_group;
                if (dif::is_unused(picture, group)) {
                    continue;
                }
                dif::read_group(picture, group, source, channel % 2 == 1, own);
                is_intact = is_intact && std::ranges::count(own, dif::bad_sample) == 0;
                std::ranges::replace(own, dif::bad_sample, 0);
                for (std::size_t at = 0; at < own.size(); ++at) {
                    samples[(at * sound.channels) + channel] = own[at];
                }
            }
        }
        return is_intact;
    }

    const dif::System* system = nullptr;
    std::vector<Span> pictures;
    dif::AudioSource sound;
};

class RawDvDemuxer : public Demuxer {
public:
    RawDvDemuxer(const RawDv& dv, const Purpose& purpose) : dv_(dv), purpose_(purpose) {}

    bool read(AVPacket& packet) override {
        while (next_ / 2 < dv_.frames()) {
            const std::int64_t frame = next_ / 2;
            const int track = static_cast<int>(next_++ % 2);
            av_packet_unref(&packet);
            if (track == 0 ? read_picture(frame, packet) : read_sound(frame, packet)) {
                packet.stream_index = track;
                packet.pos = dv_.pictures[frame].first;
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
        const auto size = static_cast<int>(dv_.size_of(frame));
        if (purpose_.pictures && allocate(packet, size)) {
            const std::int64_t got = dv_.file->try_read(
                dv_.pictures[frame].first, {packet.data, static_cast<std::size_t>(size)});
            av_shrink_packet(&packet, libav::check(static_cast<int>(got), "it cannot be read"));
        }
        return purpose_.pictures;
    }

    bool read_sound(std::int64_t frame, AVPacket& packet) {
        const auto source =
            purpose_.sound && dv_.tracks.size() > 1 ? dv_.sound_at(frame) : std::nullopt;
        if (!source) {
            return false;
        }
        if (source->rate != dv_.sound.rate) {
            if (fault_.empty()) {
                fault_ = fmt::format("at frame {} its sound changes to {} Hz, which is left out",
                                     frame, source->rate);
            }
            return false;
        }
        const int count = source->samples * dv_.sound.channels;
        if (allocate(packet, count * 2)) {
            const std::span samples(reinterpret_cast<std::int16_t*>(packet.data), count);
            if (!dv_.unshuffle(frame, *source, samples)) {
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

void list_pictures(RawDv& dv, const Context& context) {
    const auto read = [&](Span bytes) {
        context.stop_if_cancelled();
        return dv.file->read(bytes.first, bytes.count());
    };
    dif::Framing framing = dif::find_pictures(read, dv.size);
    dv.system = framing.system;
    dv.pictures = std::move(framing.pictures);
    if (framing.skipped > 0) {
        context.note(
            fmt::format("its first {} bytes are no whole frame and are skipped", framing.skipped));
    }
    if (framing.left_over > 0) {
        dv.cut_short = true;
        context.report_damage(
            fmt::format("it is cut short in frame {}, which is left out", dv.frames()));
    }
}

Track picture_track(const dif::System& system) {
    const auto coding = new_parameters();
    coding->codec_type = AVMEDIA_TYPE_VIDEO;
    coding->codec_id = AV_CODEC_ID_DVVIDEO;
    coding->width = system.width;
    coding->height = system.height;
    return {.coding = coding, .tick = 1 / system.rate(), .rates = {system.rate()}};
}

void add_sound_track(RawDv& dv) {
    std::optional<dif::AudioSource> source;
    // An odd step meets both pictures of a 720p pair.
    for (std::int64_t frame = 0; frame < dv.frames() && !source;
         frame += frame < frames_searched ? 1 : 25) {
        source = dv.sound_at(frame);
    }
    if (!source) {
        return;
    }
    dv.sound = *source;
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

std::unique_ptr<Container> open_raw_dv(const std::shared_ptr<const File>& file, Use use,
                                       const Context& context) {
    auto dv = std::make_unique<RawDv>();
    dv->name = "DV";
    dv->file = file;
    dv->size = file->size();
    dv->gaps = Gaps::losses;
    dv->skimmable = true;
    list_pictures(*dv, context);
    dv->tracks.push_back(picture_track(*dv->system));
    // What lies inside packets is for their codec to take out.
    if (use == Use::decoding || !dv->system->is_dv100()) {
        add_sound_track(*dv);
    }
    return dv;
}

} // namespace bp::reading
