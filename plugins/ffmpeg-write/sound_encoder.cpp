#include "ffmpeg-write/sound_encoder.hpp"

namespace bp::ffmpeg_write {
namespace {

constexpr int longest_pcm_packet = 4096;

AVSampleFormat sample_format_of(const TrackPlan& plan) {
    if (plan.bits == 16) {
        return AV_SAMPLE_FMT_S16;
    }
    if (plan.bitrate != 0) {
        return AV_SAMPLE_FMT_FLTP;
    }
    return plan.bits == 24 ? AV_SAMPLE_FMT_S32 : AV_SAMPLE_FMT_FLT;
}

template <typename Sample> Sample* samples_in(const AVFrame& frame, int plane = 0) {
    return reinterpret_cast<Sample*>(frame.extended_data[plane]);
}

} // namespace

SoundEncoder::SoundEncoder(const TrackPlan& plan, int rate, bool global_header)
    : plan_(plan), encoder_(plan.encoder), quantiser_(plan.bits) {
    AVCodecContext& context = encoder_.context();
    context.sample_fmt = sample_format_of(plan);
    context.sample_rate = rate;
    context.time_base = {1, rate};
    context.bit_rate = plan.bitrate;
    context.flags |= global_header ? AV_CODEC_FLAG_GLOBAL_HEADER : 0;
    context.ch_layout.order = plan.layout == 0 ? AV_CHANNEL_ORDER_UNSPEC : AV_CHANNEL_ORDER_NATIVE;
    context.ch_layout.nb_channels = plan.channels;
    context.ch_layout.u.mask = plan.layout;
    libav::Dictionary options;
    encoder_.open(options);
}

void SoundEncoder::encode(const Plane<const float>& sound, const PacketTaker& take) {
    const int frame_size = context().frame_size; // Zero for PCM, which takes any number.
    const int packet_samples = frame_size == 0 ? longest_pcm_packet : frame_size;
    for (int at = 0; at < sound.width; ++at) {
        for (int offset = 0; offset < plan_.channels; ++offset) {
            const int channel = plan_.first_channel + offset;
            waiting_.push_back(channel < sound.height ? sound.at(at, channel) : 0.0F);
        }
        if (std::ssize(waiting_) == packet_samples * plan_.channels) {
            send_waiting(take);
        }
    }
    if (frame_size == 0) {
        send_waiting(take);
    }
}

void SoundEncoder::finish(const Call& call, const PacketTaker& take) {
    send_waiting(take);
    encoder_.encode(nullptr, take);
    quantiser_.warn_of_clipping(call);
}

void SoundEncoder::send_waiting(const PacketTaker& take) {
    if (waiting_.empty()) {
        return;
    }
    constexpr std::string_view failure = "a run of sound cannot be allocated";
    const libav::FramePtr frame = libav::new_frame();
    frame->format = context().sample_fmt;
    frame->sample_rate = context().sample_rate;
    frame->nb_samples = static_cast<int>(waiting_.size()) / plan_.channels;
    frame->pts = samples_sent_;
    libav::check(av_channel_layout_copy(&frame->ch_layout, &context().ch_layout), failure);
    libav::check(av_frame_get_buffer(frame.get(), 0), failure);
    fill(*frame);
    samples_sent_ += frame->nb_samples;
    waiting_.clear();
    encoder_.encode(frame.get(), take);
}

void SoundEncoder::fill(AVFrame& frame) {
    constexpr float full_scale_24 = 1 << 23;
    for (std::size_t at = 0; at < waiting_.size(); ++at) {
        const float sample = waiting_[at];
        switch (frame.format) {
        case AV_SAMPLE_FMT_S16:
            samples_in<std::int16_t>(frame)[at] = static_cast<std::int16_t>(quantiser_(sample));
            break;
        case AV_SAMPLE_FMT_S32:
            samples_in<std::int32_t>(frame)[at] = quantiser_(sample) * 256;
            break;
        case AV_SAMPLE_FMT_FLTP:
            samples_in<float>(frame, static_cast<int>(at % plan_.channels))[at / plan_.channels] =
                static_cast<float>(quantiser_(sample)) / full_scale_24;
            break;
        default:
            samples_in<float>(frame)[at] = sample;
        }
    }
}

} // namespace bp::ffmpeg_write
