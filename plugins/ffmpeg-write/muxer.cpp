#include "ffmpeg-write/muxer.hpp"

#include "ffmpeg-write/time_unit.hpp"

#include <fmt/core.h>

#include <span>

namespace bp::ffmpeg_write {
namespace {

constexpr std::string_view setup_failure = "the container cannot be set up";

/// Ticks in a second of MOV and MP4: fine enough to place sound, and exact for every frame.
std::int64_t timescale_for(const Stream& stream) {
    std::int64_t timescale =
        stream.has_frames() ? libav::to_av(time_unit(stream)).den : stream.sound->rate;
    while (timescale < 10'000) {
        timescale *= 10;
    }
    return timescale;
}

/// MPEG muxers pace their packets by the size of the decoder's buffer.
void copy_buffer_size([[maybe_unused]] const AVCodecContext& encoder,
                      [[maybe_unused]] AVStream& track) {
#if LIBAVCODEC_VERSION_INT < AV_VERSION_INT(60, 31, 100) // Later it comes with the parameters.
    for (const AVPacketSideData& side :
         std::span(encoder.coded_side_data, encoder.nb_coded_side_data)) {
        std::copy_n(side.data, side.size,
                    libav::allocated(av_stream_new_side_data(&track, side.type, side.size)));
    }
#endif
}

} // namespace

Muxer::Muxer(const Container& container, const Stream& stream)
    : container_(container), stream_(stream) {
    libav::quieten();
    AVFormatContext* context = nullptr;
    libav::check(avformat_alloc_output_context2(&context, nullptr, container.muxer, nullptr),
                 fmt::format("this system's FFmpeg cannot write {}", container.name));
    context_.reset(context);
    context_->flags |= AVFMT_FLAG_BITEXACT;
    if (stream.timecode && container.timecode) {
        const std::string label = stream.timecode->to_string();
        libav::check(av_dict_set(&context_->metadata, "timecode", label.c_str(), 0), setup_failure);
    }
}

bool Muxer::wants_global_header() const {
    return (context_->oformat->flags & AVFMT_GLOBALHEADER) != 0;
}

PacketTaker Muxer::add_track(const AVCodecContext& encoder) {
    AVStream* track = libav::allocated(avformat_new_stream(context_.get(), nullptr));
    libav::check(avcodec_parameters_from_context(track->codecpar, &encoder), setup_failure);
    track->time_base = encoder.time_base;
    if (encoder.codec_id == AV_CODEC_ID_NONE) {
        // A codec plugin's tag is in no table of FFmpeg's.
        context_->strict_std_compliance = FF_COMPLIANCE_UNOFFICIAL;
    }
    copy_buffer_size(encoder, *track);
    if (encoder.codec_type == AVMEDIA_TYPE_VIDEO) {
        describe_pictures(*track, encoder);
    }
    // An editor reads only the tracks that are on, while a player would mix them all.
    const int first_sound = stream_.has_frames() ? 1 : 0;
    if (track->index <= first_sound || container_.wrapper == Wrapper::mov) {
        track->disposition = AV_DISPOSITION_DEFAULT;
    }
    return [this, track, unit = encoder.time_base](AVPacket& packet) {
        av_packet_rescale_ts(&packet, unit, track->time_base);
        packet.stream_index = track->index;
        file_->check(av_interleaved_write_frame(context_.get(), &packet));
    };
}

void Muxer::start(const std::string& path) {
    file_.emplace(path);
    context_->pb = file_->io();
    libav::Dictionary options;
    set_options(options);
    const int result = avformat_write_header(context_.get(), options.address());
    file_->check(0);
    libav::check(result, fmt::format("FFmpeg cannot put this format into {}", container_.name));
}

void Muxer::finish() {
    file_->check(av_write_trailer(context_.get()));
    context_->pb = nullptr;
    file_->close();
}

void Muxer::describe_pictures(AVStream& track, const AVCodecContext& encoder) const {
    track.sample_aspect_ratio = encoder.sample_aspect_ratio;
    // Matroska would give every frame the length that goes with this rate.
    if (!stream_.variable_rate() || container_.wrapper != Wrapper::mkv) {
        track.avg_frame_rate = encoder.framerate;
    }
}

void Muxer::set_options(libav::Dictionary& options) const {
    const Wrapper wrapper = container_.wrapper;
    if (wrapper == Wrapper::mov || wrapper == Wrapper::mp4) {
        const std::string timescale = std::to_string(timescale_for(stream_));
        options.set("movie_timescale", timescale);
        options.set("video_track_timescale", timescale);
    } else if (wrapper == Wrapper::ts || wrapper == Wrapper::mpg) {
        // Without this lead, in microseconds, a picture would be due before it had arrived.
        options.set("max_delay", "700000");
    }
}

} // namespace bp::ffmpeg_write
