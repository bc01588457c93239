// Packets from libavformat.
#pragma once

#include "ffmpeg-read/container.hpp"

namespace bp::reading {

class LibavContainer : public Container {
public:
    [[nodiscard]] std::unique_ptr<Demuxer> demuxer(const Purpose& purpose) const override;

    const AVInputFormat* format = nullptr;
    /// libavformat's index for each track, and how many streams it knew of at first.
    std::vector<int> streams;
    int known_streams = 0;
    int teletext_stream = -1;
    /// Parts of the file that hold nothing but the content of packets.
    std::vector<Span> payloads;
};

} // namespace bp::reading
