#include "ffmpeg-write/picture_encoder.hpp"

#include "ffmpeg-write/codecs/codec.hpp"
#include "ffmpeg-write/packing.hpp"
#include "ffmpeg-write/time_unit.hpp"
#include "libav/pictures.hpp"
#include "libav/versions.hpp"

#include <backporch/packets.hpp>
#include <fmt/core.h>

namespace bp::ffmpeg_write {
namespace {

void check_bitrate(std::int64_t bitrate, const Stream& stream) {
    if (const std::int64_t most = uncompressed_bitrate(stream); bitrate > most) {
        throw Refusal(fmt::format("{} is more than the {} of these pictures uncompressed",
                                  signal::bitrate_name(bitrate), signal::bitrate_name(most)));
    }
}

} // namespace

PictureEncoder::PictureEncoder(const Context& setup, const Choices& choices, const Stream& stream,
                               bool global_header, int threads)
    : choices_(choices), stream_(stream), picture_(stream.picture()), unit_(time_unit(stream)),
      encoder_(choices.codec.traits().encoder) {
    AVCodecContext& context = encoder_.context();
    libav::describe(context, picture_);
    if (signal::is_left_sited(picture_)) {
        context.chroma_sample_location = AVCHROMA_LOC_LEFT;
    }
    context.field_order = field_order_of(picture_.scan, choices.container.wrapper);
    context.time_base = libav::to_av(unit_);
    context.framerate = libav::to_av(stream.rate);
    context.thread_count = threads;
    context.flags |= global_header ? AV_CODEC_FLAG_GLOBAL_HEADER : 0;
    context.bit_rate = choices.bitrate.value_or(0);
    check_bitrate(context.bit_rate, stream);

    libav::Dictionary options;
    choices.codec.tune({setup, choices, stream, context, options});
    encoder_.open(options);
}

void PictureEncoder::encode(const Call& call, const PacketTaker& take) {
    const Frame source = call.input();
    AVCodecContext& context = encoder_.context();
    if (!std::exchange(has_begun_, true)) {
        choices_.codec.before_first_frame(context);
    }
    const libav::FramePtr frame = libav::new_frame();
    libav::describe(*frame, picture_);
    libav::set_scan(*frame, picture_.scan);
    frame->format = context.pix_fmt;
    frame->colorspace = context.colorspace;
    frame->pts = ticks_to(call.frame_number());
    libav::check(av_frame_get_buffer(frame.get(), 0), "a frame cannot be allocated");
    pack(source, picture_, *frame);
    send(frame.get(), take);
}

void PictureEncoder::pass_on(const Call& call, const PacketTaker& take) const {
    const Frame frame = call.input();
    const auto bytes = bytes_in(frame);
    const libav::PacketPtr packet = libav::new_packet();
    libav::check(av_new_packet(packet.get(), static_cast<int>(bytes.size())),
                 "a packet cannot be allocated");
    std::ranges::copy(bytes, packet->data);
    packet->pts = ticks_to(call.frame_number());
    packet->dts = packet->pts;
    packet->duration = ticks_to(call.frame_number() + 1) - packet->pts;
    packet->flags |= AV_PKT_FLAG_KEY;
    take(*packet);
}

void PictureEncoder::finish(const Call& call, const PacketTaker& take) {
    send(nullptr, take);
    // Over less time than this, the first picture alone can upset the mean.
    constexpr Rational settling_seconds = 2;
    const Rational seconds = stream_.time_of(stream_.frames);
    const std::int64_t bitrate = (bytes_ * 8 / seconds).round();
    if (underflow_) {
        call.warn(fmt::format("{} is too little for these pictures: from frame {} they overrun a "
                              "decoder's buffer, and on average they took {}; raise the bitrate",
                              signal::bitrate_name(context().rc_max_rate), *underflow_,
                              signal::bitrate_name(bitrate)));
    } else if (choices_.bitrate && seconds >= settling_seconds &&
               bitrate > *choices_.bitrate * 6 / 5) {
        call.warn(fmt::format("the pictures took {}, not the {} asked for",
                              signal::bitrate_name(bitrate),
                              signal::bitrate_name(*choices_.bitrate)));
    }
}

std::int64_t PictureEncoder::ticks_to(std::int64_t frame) const {
    return (stream_.time_of(frame) / unit_).round();
}

/// The video buffering verifier of ITU-T H.262, annex C.
void PictureEncoder::follow_buffer(const AVPacket& packet) {
    const AVCodecContext& codec = context();
    if (codec.rc_max_rate <= 0 || underflow_) {
        return;
    }
    bits_owed_ += 8.0 * packet.size;
    if (bits_owed_ > codec.rc_buffer_size) {
        underflow_ = stream_.frame_at(unit_ * packet.pts);
    }
    bits_owed_ = std::max(bits_owed_ - (codec.rc_max_rate / stream_.rate).to_double(), 0.0);
}

void PictureEncoder::send(const AVFrame* frame, const PacketTaker& take) {
    encoder_.encode(frame, [&](AVPacket& packet) {
        packet.duration = ticks_to(stream_.frame_at(unit_ * packet.pts) + 1) - packet.pts;
        bytes_ += packet.size;
        follow_buffer(packet);
        take(packet);
    });
}

} // namespace bp::ffmpeg_write
