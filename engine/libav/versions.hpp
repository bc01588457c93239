// All that differs between FFmpeg 5.1 and 7.1.
#pragma once

#include "libav/libav.hpp"

#include <backporch/formats.hpp>

#include <span>
#include <vector>

namespace bp::libav {

inline Scan scan_of(const AVFrame& frame) {
#ifdef AV_FRAME_FLAG_INTERLACED
    const bool interlaced = (frame.flags & AV_FRAME_FLAG_INTERLACED) != 0;
    const bool top_first = (frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0;
#else
    const bool interlaced = frame.interlaced_frame != 0;
    const bool top_first = frame.top_field_first != 0;
#endif
    if (!interlaced) {
        return Scan::progressive;
    }
    return top_first ? Scan::top_first : Scan::bottom_first;
}

inline void set_scan(AVFrame& frame, Scan scan) {
#ifdef AV_FRAME_FLAG_INTERLACED
    frame.flags &= ~(AV_FRAME_FLAG_INTERLACED | AV_FRAME_FLAG_TOP_FIELD_FIRST);
    frame.flags |= scan == Scan::progressive ? 0 : AV_FRAME_FLAG_INTERLACED;
    frame.flags |= scan == Scan::top_first ? AV_FRAME_FLAG_TOP_FIELD_FIRST : 0;
#else
    frame.interlaced_frame = scan == Scan::progressive ? 0 : 1;
    frame.top_field_first = scan == Scan::top_first ? 1 : 0;
#endif
}

/// Empty if the stream has none of that type.
inline std::span<const std::uint8_t> side_data_of(const AVStream& stream,
                                                  AVPacketSideDataType type) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
    const AVPacketSideData* found = av_packet_side_data_get(
        stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data, type);
    const std::uint8_t* data = found == nullptr ? nullptr : found->data;
    const std::size_t size = found == nullptr ? 0 : found->size;
#else
    std::size_t size = 0;
    const std::uint8_t* data = av_stream_get_side_data(&stream, type, &size);
#endif
    return {data, data == nullptr ? 0 : size};
}

/// Those that an encoder takes; empty if it does not say.
inline std::vector<AVPixelFormat> pixel_formats_of(const AVCodec& codec) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
    const void* found = nullptr;
    avcodec_get_supported_config(nullptr, &codec, AV_CODEC_CONFIG_PIX_FORMAT, 0, &found, nullptr);
    const auto* list = static_cast<const AVPixelFormat*>(found);
#else
    const AVPixelFormat* list = codec.pix_fmts;
#endif
    std::vector<AVPixelFormat> formats;
    for (; list != nullptr && *list != AV_PIX_FMT_NONE; ++list) {
        formats.push_back(*list);
    }
    return formats;
}

} // namespace bp::libav
