// A libavcodec decoder that says when it has met damage.
#pragma once

#include "ffmpeg-read/complaints.hpp"
#include "ffmpeg-read/container.hpp"

namespace bp::reading {

/// True if every packet of this codec can be decoded alone.
bool is_intra_only(AVCodecID codec);

/// FFmpeg's threads over frames give the same pictures as one thread, until they meet damage.
enum class Manner {
    /// Names the damaged packet, and conceals it the same way every time.
    careful,
    /// On several threads. It tells only that some packet so far may have been damaged.
    hasty,
};

/// Hasty, where that is faster.
Manner fastest_manner_for(const Track& track, int workers);

struct Decoding {
    int workers = 1;
    Manner manner = Manner::careful;
    /// The number of pictures that must be held back to give them in order.
    int reordering = 0;
};

class Decoder {
public:
    explicit Decoder(const Track& track, const Decoding& how = {});

    /// Null asks for what is left. Take all frames before sending more.
    void send(const AVPacket* packet);
    /// From now on, whether pictures that no other is predicted from are left out.
    void skip_unreferenced(bool skips) {
        codec_->skip_frame = skips ? AVDISCARD_NONREF : AVDISCARD_DEFAULT;
    }
    /// Null if it needs another packet, or has no more.
    libav::FramePtr receive();
    void flush();

    /// What went wrong since the last call; empty if nothing did.
    std::string take_damage();

    [[nodiscard]] const AVCodecContext& context() const { return *codec_; }

private:
    void note(int result);

    libav::CodecPtr codec_;
    Complaints complaints_;
    std::string error_;
};

} // namespace bp::reading
