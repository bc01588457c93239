// Which packet each frame comes from, where its decoding starts, and when it is shown.
#pragma once

#include "ffmpeg-read/survey.hpp"

namespace bp::reading {

struct FrameTable {
    static constexpr int none = -1;

    struct Entry {
        /// `none` if the file has no picture for this frame.
        int packet = none;
        /// The frame to start from, and the packet that is decoded first there.
        int restart = 0;
        int key_packet = 0;
        /// A picture that it may be predicted from is lost.
        bool follows_loss = false;
    };

    std::vector<Entry> frames;
    /// For each packet; `none` if it is not shown.
    std::vector<int> frame_of_packet;
    /// For each packet: it is shown before one that was coded earlier.
    std::vector<bool> reordered;
    /// The most pictures that wait for one that is coded later.
    int reordering = 0;
    /// Pictures at the ends that cannot be shown. The file's timecode still counts them.
    int left_out_before = 0;
    int left_out_of_first_group = 0;
    int left_out_after = 0;

    Rational rate;
    /// Only at a variable rate; see Stream::frame_times.
    std::vector<std::int64_t> times;
    /// The time of frame 0 on the file's clock, and what is added to that clock after its jumps.
    double zero_seconds = 0;
    std::vector<double> splice_seconds;
};

/// The first packet from which pictures can be decoded.
int first_key_of(const Survey& survey);

/// `first_decoded` is the packet that decoding yields first. `given_rate` is for untimed files.
FrameTable frame_table_of(const Container& container, const Survey& survey, int first_decoded,
                          Rational given_rate, const Context& context);

} // namespace bp::reading
