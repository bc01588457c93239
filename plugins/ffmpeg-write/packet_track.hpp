// Pictures that a codec plugin has coded, on their way into a container.
#pragma once

#include "ffmpeg-write/choices.hpp"
#include "ffmpeg-write/encoder.hpp"

#include <backporch/node.hpp>

namespace bp::ffmpeg_write {

class PacketTrack {
public:
    /// The stream is one of packets, and outlives this.
    PacketTrack(const Container& container, const Stream& stream);

    [[nodiscard]] const AVCodecContext& context() const { return *context_; }
    void write(const Call& call, const PacketTaker& take) const;

private:
    const Stream& stream_;
    Rational unit_;
    libav::CodecPtr context_;
};

/// A raw DIF file holds nothing but the packets, which have their sound inside.
std::unique_ptr<Consumer> raw_packet_writer(const Setup& setup);

} // namespace bp::ffmpeg_write
