// One of libavcodec's encoders, set to give the same bytes on every run.
#pragma once

#include "libav/libav.hpp"

#include <functional>

namespace bp::ffmpeg_write {

using PacketTaker = std::function<void(AVPacket&)>;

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
