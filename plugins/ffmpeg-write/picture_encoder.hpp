// Turns a stream's pictures into packets of the chosen codec.
#pragma once

#include "ffmpeg-write/choices.hpp"
#include "ffmpeg-write/encoder.hpp"

namespace bp::ffmpeg_write {

class PictureEncoder {
public:
    /// Never the machine's count, since the bytes of some codecs depend on it.
    static constexpr int usual_threads = 4;

    /// The stream is already as the codec needs it, and outlives this.
    PictureEncoder(const Context& setup, const Choices& choices, const Stream& stream,
                   bool global_header, int threads = usual_threads);

    /// Describes the packets until the first frame is encoded.
    [[nodiscard]] const AVCodecContext& context() const { return encoder_.context(); }

    /// Takes the call's frame. Packets may come later, and in the order of decoding.
    void encode(const Call& call, const PacketTaker& take);
    /// The same for a frame that is coded ahead.
    void pass_on(const Call& call, const PacketTaker& take) const;
    void finish(const Call& call, const PacketTaker& take);

private:
    [[nodiscard]] std::int64_t ticks_to(std::int64_t frame) const;
    void follow_buffer(const AVPacket& packet);
    void send(const AVFrame* frame, const PacketTaker& take);

    Choices choices_;
    const Stream& stream_;
    PictureFormat picture_;
    Rational unit_;
    Encoder encoder_;
    bool has_begun_ = false;
    std::int64_t bytes_ = 0;
    /// How far a decoder's buffer is from full, and the first frame at which it runs dry.
    double bits_owed_ = 0;
    std::optional<std::int64_t> underflow_;
};

} // namespace bp::ffmpeg_write
