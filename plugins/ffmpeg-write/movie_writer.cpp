// Feeds each frame and its sound through the encoders into one container.
#include "ffmpeg-write/codecs/codec.hpp"
#include "ffmpeg-write/fitting.hpp"
#include "ffmpeg-write/muxer.hpp"
#include "ffmpeg-write/packet_track.hpp"
#include "ffmpeg-write/picture_encoder.hpp"
#include "ffmpeg-write/pieces.hpp"
#include "ffmpeg-write/sound_encoder.hpp"
#include "ffmpeg-write/writers.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

/// Sound that ends early is made up with silence, or the muxer would hold back seconds of pictures
/// to wait for more.
std::int64_t samples_to_write(const Setup& setup, const Stream& stream,
                              const Container& container) {
    const SoundFormat& sound = *stream.sound;
    if (!stream.has_frames()) {
        return sound.samples;
    }
    const std::int64_t with_pictures = (stream.time_of(stream.frames) * sound.rate).round();
    const std::int64_t excess = sound.samples - with_pictures;
    const double milliseconds = 1000.0 * static_cast<double>(std::abs(excess)) / sound.rate;
    if (std::abs(excess) <= 2) {
        // Mere rounding. Leaving it lets the pieces of a render join up to the sample.
        return container.sound_in_frames ? with_pictures : sound.samples;
    }
    if (excess < 0) {
        setup.note(fmt::format("the sound ends {:.1f} ms before the pictures, so silence is added",
                               milliseconds));
        return with_pictures;
    }
    if (container.sound_in_frames) {
        setup.warn(fmt::format("{} holds no sound after the last picture, so {:.1f} ms are dropped",
                               container.name, milliseconds));
        return with_pictures;
    }
    return sound.samples;
}

class MovieWriter final : public Consumer {
public:
    MovieWriter(const Setup& setup, const Choices& choices)
        : container_(choices.container), stream_(fitted_stream(setup, choices)),
          muxer_(container_, stream_), is_coded_ahead_(is_coded_ahead(setup)) {
        if (&choices.codec == &already_coded()) {
            write_pictures_ = muxer_.add_track(packets_.emplace(container_, stream_).context());
        } else if (stream_.has_frames()) {
            pictures_.emplace(setup, choices, stream_, muxer_.wants_global_header());
            write_pictures_ = muxer_.add_track(pictures_->context());
        }
        if (stream_.sound) {
            stream_.sound->samples = samples_to_write(setup, stream_, container_);
            for (const TrackPlan& plan : plan_sound(setup, choices, *stream_.sound)) {
                SoundEncoder encoder(plan, stream_.sound->rate, muxer_.wants_global_header());
                PacketTaker write = muxer_.add_track(encoder.context());
                sound_tracks_.push_back({std::move(encoder), std::move(write)});
            }
        }
        muxer_.start(setup.path());
    }

    void request(const Call& call) const override {
        if (stream_.has_frames()) {
            call.need_frame(0, call.frame_number());
        }
        if (const Span samples = samples_of(call); samples.count() > 0) {
            call.need_sound(0, samples);
        }
    }

    void consume(const Call& call) override {
        const Span samples = samples_of(call);
        const Frame sound = samples.count() > 0 ? call.fetch_sound(0, samples) : Frame();
        if (is_coded_ahead_) {
            pictures_->pass_on(call, write_pictures_);
        } else if (pictures_) {
            signal::warn_of_lost_side_data(call, stream_, container_.name);
            pictures_->encode(call, write_pictures_);
        } else if (packets_) {
            packets_->write(call, write_pictures_);
        }
        if (sound) {
            for (SoundTrack& track : sound_tracks_) {
                track.encoder.encode(sound.plane<float>(0), track.write);
            }
        }
    }

    void drain(const Call& call) override {
        if (pictures_) {
            pictures_->finish(call, write_pictures_);
        }
        for (SoundTrack& track : sound_tracks_) {
            track.encoder.finish(call, track.write);
        }
        muxer_.finish();
    }

private:
    struct SoundTrack {
        SoundEncoder encoder;
        PacketTaker write;
    };

    [[nodiscard]] Span samples_of(const Call& call) const {
        return stream_.samples_of({call.frame_number(), call.frame_number() + 1});
    }

    const Container& container_;
    Stream stream_;
    Muxer muxer_;
    bool is_coded_ahead_;
    std::optional<PictureEncoder> pictures_;
    std::optional<PacketTrack> packets_;
    PacketTaker write_pictures_;
    std::vector<SoundTrack> sound_tracks_;
};

} // namespace

std::unique_ptr<Consumer> movie_writer(const Setup& setup, const Choices& choices) {
    return std::make_unique<MovieWriter>(setup, choices);
}

} // namespace bp::ffmpeg_write
