#include "ffmpeg-read/decoder.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

namespace bp::reading {
namespace {

constexpr int most_threads = 8;
/// 16384 x 8192
constexpr std::int64_t most_pixels = std::int64_t{1} << 27;

bool mentions(std::string_view text, std::initializer_list<std::string_view> phrases) {
    return std::ranges::any_of(phrases, [&](std::string_view phrase) {
        return text.find(phrase) != std::string_view::npos;
    });
}

/// Decoders of the MPEG family also log errors for what is merely absent after a seek.
bool is_concealment(int /*level*/, std::string_view format) {
    return mentions(format, {"concealing", "error while decoding"});
}

bool is_error_in_samples(int level, std::string_view format) {
    return (level <= AV_LOG_ERROR && !mentions(format, {"APP fields", "invalid TIFF header"})) ||
           mentions(format, {"concealing", "EOI missing"});
}

bool is_of_mpeg_family(AVCodecID codec) {
    constexpr std::array family{AV_CODEC_ID_MPEG1VIDEO, AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_MPEG4,
                                AV_CODEC_ID_H263,       AV_CODEC_ID_H264,       AV_CODEC_ID_HEVC,
                                AV_CODEC_ID_VC1,        AV_CODEC_ID_WMV3};
    return std::ranges::find(family, codec) != family.end();
}

const AVCodec* decoder_for(AVCodecID id) {
    // FFmpeg's own Opus decoder holds samples back, so that packets and samples do not line up.
    const AVCodec* codec =
        id == AV_CODEC_ID_OPUS ? avcodec_find_decoder_by_name("libopus") : nullptr;
    codec = codec != nullptr ? codec : avcodec_find_decoder(id);
    if (codec == nullptr) {
        throw Refusal(fmt::format("this FFmpeg cannot decode '{}'", avcodec_get_name(id)));
    }
    return codec;
}

/// In H.264 and MPEG-2, threads over slices change how damage is concealed.
int threads_for(const Track& track, const Decoding& how) {
    if (how.manner == Manner::hasty) {
        return std::min(how.workers + 1, most_threads); // One is usually waiting for a reference.
    }
    const bool is_single = !track.is_picture() || is_of_mpeg_family(track.codec());
    return is_single ? 1 : std::min(how.workers, most_threads);
}

Complaints::Filter filter_for(const Track& track, Manner manner) {
    const bool is_narrow = is_of_mpeg_family(track.codec()) && manner == Manner::careful;
    return is_narrow ? is_concealment : is_error_in_samples;
}

/// New threads would inherit the low priority, and keep it when the frames become urgent.
bool runs_in_background() {
    return getpriority(PRIO_PROCESS, gettid()) > getpriority(PRIO_PROCESS, getpid());
}

} // namespace

Manner fastest_manner_for(const Track& track, int workers) {
    const bool gains = track.codec() == AV_CODEC_ID_H264 || track.codec() == AV_CODEC_ID_HEVC;
    return gains && workers > 1 && !runs_in_background() ? Manner::hasty : Manner::careful;
}

bool is_intra_only(AVCodecID codec) {
    const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
    // FFV1 carries the state of its entropy coder from frame to frame.
    return descriptor != nullptr && (descriptor->props & AV_CODEC_PROP_INTRA_ONLY) != 0 &&
           codec != AV_CODEC_ID_FFV1;
}

Decoder::Decoder(const Track& track, const Decoding& how)
    : codec_(libav::new_codec(decoder_for(track.codec()))),
      complaints_(codec_.get(), filter_for(track, how.manner)) {
    libav::check(avcodec_parameters_to_context(codec_.get(), track.coding.get()),
                 "its decoder cannot be set up");
    if (std::int64_t{codec_->width} * codec_->height > most_pixels) {
        throw Refusal(
            fmt::format("its pictures are {}x{}, more than the limit of 134 million pixels",
                        codec_->width, codec_->height));
    }
    codec_->opaque = codec_.get(); // For Complaints.
    codec_->thread_type = how.manner == Manner::hasty ? FF_THREAD_FRAME : FF_THREAD_SLICE;
    codec_->thread_count = threads_for(track, how);
    codec_->max_pixels = most_pixels;
    codec_->has_b_frames = std::max(codec_->has_b_frames, how.reordering);
    codec_->flags |= AV_CODEC_FLAG_UNALIGNED; // Crop exactly.
    codec_->flags2 |= AV_CODEC_FLAG2_SKIP_MANUAL;
    codec_->err_recognition = AV_EF_CRCCHECK;
    if (track.codec() == AV_CODEC_ID_HEVC) {
        // It conceals nothing and is otherwise silent. Its checksums would double the work.
        codec_->err_recognition = AV_EF_EXPLODE;
    }
    if (track.codec() == AV_CODEC_ID_OPUS) {
        codec_->request_sample_fmt = AV_SAMPLE_FMT_FLT;
    }
    libav::Dictionary options;
    options.set("drc_scale", "0");       // AC-3 as it was mixed, not compressed for the home.
    options.set("max_frame_delay", "1"); // AV1 with its errors in step.
    const int result = avcodec_open2(codec_.get(), nullptr, options.address());
    if (result < 0) {
        throw Refusal(fmt::format("the {} decoder does not accept it: {}",
                                  avcodec_get_name(track.codec()), libav::error_text(result)));
    }
    complaints_.take();
}

void Decoder::send(const AVPacket* packet) {
    if (packet != nullptr && packet->size == 0) {
        note(AVERROR_INVALIDDATA); // libavcodec would take it for the end.
        return;
    }
    note(avcodec_send_packet(codec_.get(), packet));
}

libav::FramePtr Decoder::receive() {
    libav::FramePtr frame = libav::new_frame();
    // An error uses up a packet, or a part of one, and frames may still follow it.
    constexpr int most_errors = 64;
    for (int errors = 0; errors < most_errors; ++errors) {
        const int result = avcodec_receive_frame(codec_.get(), frame.get());
        if (result >= 0) {
            return frame;
        }
        if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) {
            break;
        }
        note(result);
    }
    return nullptr;
}

void Decoder::flush() {
    avcodec_flush_buffers(codec_.get());
    take_damage();
}

std::string Decoder::take_damage() {
    const std::string complaint = complaints_.take();
    const std::string error = std::exchange(error_, {});
    return complaint.empty() ? error : complaint;
}

void Decoder::note(int result) {
    if (result == AVERROR(ENOMEM)) {
        throw std::bad_alloc();
    }
    if (result < 0 && error_.empty()) {
        error_ = libav::error_text(result);
    }
}

} // namespace bp::reading
