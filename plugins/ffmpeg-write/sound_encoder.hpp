// Turns some of a stream's sound channels into the packets of one track.
#pragma once

#include "ffmpeg-write/encoder.hpp"
#include "ffmpeg-write/sound_plan.hpp"
#include "signal/writing.hpp"

namespace bp::ffmpeg_write {

class SoundEncoder {
public:
    SoundEncoder(const TrackPlan& plan, int rate, bool global_header);

    [[nodiscard]] const AVCodecContext& context() const { return encoder_.context(); }

    /// Takes the next samples, with a row for every channel of the stream.
    void encode(const Plane<const float>& sound, const PacketTaker& take);
    void finish(const Call& call, const PacketTaker& take);

private:
    void send_waiting(const PacketTaker& take);
    void fill(AVFrame& frame);

    TrackPlan plan_;
    Encoder encoder_;
    signal::Quantiser quantiser_;
    std::vector<float> waiting_; ///< Interleaved; less than the codec takes at a time.
    std::int64_t samples_sent_ = 0;
};

} // namespace bp::ffmpeg_write
