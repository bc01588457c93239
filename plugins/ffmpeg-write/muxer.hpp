// One of libavformat's muxers, set to give the same bytes on every run.
#pragma once

#include "ffmpeg-write/container.hpp"
#include "ffmpeg-write/encoder.hpp"
#include "ffmpeg-write/output_file.hpp"

#include <backporch/stream.hpp>

namespace bp::ffmpeg_write {

/// Add the tracks, start, hand the tracks their packets, and finish.
class Muxer {
public:
    /// The stream outlives this.
    Muxer(const Container& container, const Stream& stream);

    /// Whether encoders must keep their headers apart from their packets.
    [[nodiscard]] bool wants_global_header() const;
    /// Returns what writes the encoder's packets.
    [[nodiscard]] PacketTaker add_track(const AVCodecContext& encoder);
    void start(const std::string& path);
    void finish();

private:
    struct Free {
        void operator()(AVFormatContext* context) const { avformat_free_context(context); }
    };

    void describe_pictures(AVStream& track, const AVCodecContext& encoder) const;
    void set_options(libav::Dictionary& options) const;

    const Container& container_;
    const Stream& stream_;
    std::optional<OutputFile> file_;
    std::unique_ptr<AVFormatContext, Free> context_;
};

} // namespace bp::ffmpeg_write
