#include "ffmpeg-write/encoder.hpp"

#include <fmt/core.h>

namespace bp::ffmpeg_write {

AVFieldOrder field_order_of(Scan scan, Wrapper wrapper) {
    const bool is_mov = wrapper == Wrapper::mov;
    switch (scan) {
    case Scan::top_first:
        return is_mov ? AV_FIELD_TB : AV_FIELD_TT;
    case Scan::bottom_first:
        return is_mov ? AV_FIELD_BT : AV_FIELD_BB;
    default:
        return AV_FIELD_PROGRESSIVE;
    }
}

Encoder::Encoder(const char* name) {
    libav::quieten();
    const AVCodec* codec = avcodec_find_encoder_by_name(name);
    if (codec == nullptr) {
        throw std::runtime_error(fmt::format("this system's FFmpeg has no {} encoder", name));
    }
    context_ = libav::new_codec(codec);
    context_->flags |= AV_CODEC_FLAG_BITEXACT;
}

void Encoder::open(libav::Dictionary& options) const {
    const char* name = context_->codec->name;
    libav::check(avcodec_open2(context_.get(), nullptr, options.address()),
                 fmt::format("FFmpeg's {} encoder does not take this format", name));
    const AVDictionaryEntry* unused =
        av_dict_get(*options.address(), "", nullptr, AV_DICT_IGNORE_SUFFIX);
    if (unused != nullptr) {
        throw std::runtime_error(
            fmt::format("FFmpeg's {} encoder has no option '{}'", name, unused->key));
    }
}

void Encoder::encode(const AVFrame* frame, const PacketTaker& take) const {
    constexpr std::string_view failure = "encoding failed";
    libav::check(avcodec_send_frame(context_.get(), frame), failure);
    while (true) {
        const int result = avcodec_receive_packet(context_.get(), packet_.get());
        if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) {
            return;
        }
        libav::check(result, failure);
        take(*packet_);
    }
}

} // namespace bp::ffmpeg_write
