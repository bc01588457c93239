// An AVFormatContext that can read one local file and nothing else.
#pragma once

#include "ffmpeg-read/file.hpp"

#include "libav/libav.hpp"

#include <backporch/stream.hpp>

namespace bp::reading {

class LibavInput {
public:
    /// Reads the header. `flags` are AVFMT_FLAG_ values. Pass `will_skim` to use skim().
    LibavInput(std::shared_ptr<const File> file, const AVInputFormat& format, int flags = 0,
               bool will_skim = false);
    LibavInput(const LibavInput&) = delete;
    LibavInput& operator=(const LibavInput&) = delete;

    [[nodiscard]] AVFormatContext& context() const { return *context_; }
    [[nodiscard]] std::span<AVStream*> streams() const {
        return {context_->streams, context_->nb_streams};
    }

    /// Reads on until the tracks' codecs and formats are known.
    void explore();

    /// From now on only the first `bytes` of a packet are fetched, and nothing at all that lies
    /// within `hollows`, which are in order. The demuxer still yields every packet with its size
    /// and timestamps, at a cost that does not depend on the bit rate.
    void skim(int bytes, std::vector<Span> hollows);

private:
    struct Close {
        void operator()(AVIOContext* io) const;
        void operator()(AVFormatContext* context) const { avformat_close_input(&context); }
    };

    int read(std::span<std::uint8_t> bytes);
    std::int64_t seek(std::int64_t offset, int whence);
    [[nodiscard]] std::size_t bytes_to_fetch(std::span<std::uint8_t> bytes) const;

    std::shared_ptr<const File> file_;
    std::int64_t position_ = 0;
    std::optional<std::size_t> skimmed_bytes_;
    std::vector<Span> hollows_;
    std::unique_ptr<AVIOContext, Close> io_;
    std::unique_ptr<AVFormatContext, Close> context_;
};

} // namespace bp::reading
