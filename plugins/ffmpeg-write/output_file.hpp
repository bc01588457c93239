// A local file for FFmpeg to write into.
#pragma once

#include "libav/libav.hpp"

namespace bp::ffmpeg_write {

/// Every failure is thrown, so close() it: some show only then.
class OutputFile {
public:
    explicit OutputFile(const std::string& path) {
        // Without the prefix, a name with a colon would be taken for a protocol.
        libav::check(avio_open(&io_, ("file:" + path).c_str(), AVIO_FLAG_WRITE),
                     "it cannot be created");
    }
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile() { avio_closep(&io_); }

    [[nodiscard]] AVIOContext* io() const { return io_; }

    /// Throws if a write has failed, or else if `result` is an error. Some muxers carry on after
    /// a failed write, and others report only its consequences.
    void check(int result) const {
        libav::check(io_->error, failure);
        libav::check(result, failure);
    }

    void close() {
        avio_flush(io_);
        check(0);
        libav::check(avio_closep(&io_), failure);
    }

private:
    static constexpr std::string_view failure = "it cannot be written";

    AVIOContext* io_ = nullptr;
};

} // namespace bp::ffmpeg_write
