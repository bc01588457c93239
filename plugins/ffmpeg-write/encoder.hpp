// One of libavcodec's encoders, set to give the same bytes on every run.
#pragma once

#include "ffmpeg-write/container.hpp"
#include "libav/libav.hpp"

#include <backporch/formats.hpp>

#include <functional>

namespace bp::ffmpeg_write {

using PacketTaker = std::function<void(AVPacket&)>;

/// QuickTime's codes for fields that are woven into one frame are the ones FFmpeg calls TB and BT.
AVFieldOrder field_order_of(Scan scan, Wrapper wrapper);

class Encoder {
public:
    explicit Encoder(const char* name);

    /// To be filled in before open().
    [[nodiscard]] AVCodecContext& context() const { return *context_; }
    void open(libav::Dictionary& options) const;

    /// Hands over the packets that are ready. A null frame ends the stream and gets all the rest.
    void encode(const AVFrame* frame, const PacketTaker& take) const;

private:
    libav::CodecPtr context_;
    libav::PacketPtr packet_ = libav::new_packet();
};

} // namespace bp::ffmpeg_write
