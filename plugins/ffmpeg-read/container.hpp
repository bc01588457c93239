// What the rest of the reader needs of a file: a description of its tracks, and their packets.
#pragma once

#include "ffmpeg-read/file.hpp"

#include "libav/libav.hpp"

#include <backporch/call.hpp>

namespace bp::reading {

/// A track as the header describes it.
struct Track {
    std::shared_ptr<const AVCodecParameters> coding;
    Rational tick; ///< Seconds in a unit of its timestamps.
    /// The length, where a shorter track means a lost end.
    std::optional<Rational> promised_seconds;
    /// The timestamp from which there is only padding.
    std::optional<std::int64_t> end;

    // Of pictures.
    std::vector<Rational> rates; ///< Claims, the likeliest first.
    AVFieldOrder field_order = AV_FIELD_UNKNOWN;
    Rational sample_aspect; ///< 0 if unknown.
    std::vector<std::int32_t> display_matrix;

    [[nodiscard]] bool is_picture() const { return coding->codec_type == AVMEDIA_TYPE_VIDEO; }
    [[nodiscard]] AVCodecID codec() const { return coding->codec_id; }
};

/// The teletext of a transport stream.
struct TeletextTrack {
    std::shared_ptr<const File> file;
    int pid = 0;
    /// From one sync byte to the next.
    std::size_t packet_size = 0;
};

/// Where a packet is, in the terms of its demuxer.
struct Place {
    std::int64_t position = -1;          ///< Negative if unknown. Packets may share one.
    std::int64_t stamp = AV_NOPTS_VALUE; ///< The PTS, or else the DTS.
    std::int32_t size = 0;
    bool corrupt = false;
    bool discarded = false; ///< By an edit list.

    static Place of(const AVPacket& packet) {
        return {packet.pos, packet.pts != AV_NOPTS_VALUE ? packet.pts : packet.dts, packet.size,
                (packet.flags & AV_PKT_FLAG_CORRUPT) != 0,
                (packet.flags & AV_PKT_FLAG_DISCARD) != 0};
    }
    [[nodiscard]] bool has_stamp() const { return stamp != AV_NOPTS_VALUE; }
};

class Demuxer {
public:
    virtual ~Demuxer() = default;

    /// False at the end. The packet's stream_index is its index in Container::tracks.
    virtual bool read(AVPacket& packet) = 0;
    /// Goes to about that packet, or returns false. Callers check where it has landed.
    virtual bool seek(int track, const Place& place) = 0;

    /// The first thing that it found wrong with the file so far.
    [[nodiscard]] virtual std::string fault() const { return {}; }
    /// Tracks of pictures or sound that the start of the file did not announce.
    [[nodiscard]] virtual int late_tracks() const { return 0; }
};

/// What a demuxer is opened for.
struct Purpose {
    static constexpr int whole = std::numeric_limits<int>::max();

    bool pictures = true;
    bool sound = true;
    /// Its packets have the index that follows those of the tracks.
    bool teletext = false;
    /// Only so many bytes at the start of each packet need be real.
    int bytes = whole;
};

/// What it means when pictures are further apart than their rate says.
enum class Gaps { variable_rate, repeats, losses };

/// Constant once opened.
class Container {
public:
    virtual ~Container() = default;
    [[nodiscard]] virtual std::unique_ptr<Demuxer> demuxer(const Purpose& purpose) const = 0;

    [[nodiscard]] bool has_pictures() const { return !tracks.empty() && tracks[0].is_picture(); }
    /// Throws if reading has shown the file to be shorter than it was.
    void require_whole() const {
        if (file) {
            file->require_whole();
        }
    }

    std::string name;
    /// Null for a sequence of images.
    std::shared_ptr<const File> file;
    /// At most one of pictures, which comes first.
    std::vector<Track> tracks;
    /// Only beside pictures.
    std::optional<TeletextTrack> teletext;
    std::int64_t size = 0;
    /// The label of the first frame, and the labels in a second if it says.
    std::string timecode;
    int timecode_base = 0;
    /// Broadcast Wave: the samples from midnight to the first one.
    std::int64_t time_reference = 0;

    Gaps gaps = Gaps::variable_rate;
    /// It has no clock of its own.
    bool untimed = false;
    /// Its packets are files, stamped with frame numbers and listed without their sizes.
    bool numbered = false;
    /// It is made to be sent: its clock may jump, and it may start, stop or break off anywhere.
    bool transport = false;
    /// It is entered at a byte, and the first packets after that may be fragments.
    bool bytewise = false;
    /// Packets can be listed without reading them.
    bool skimmable = false;
    /// Only the pictures' own headers tell which are key frames.
    bool hides_key_frames = false;
    /// The duration of the last packet is that packet's own, not a default.
    bool states_durations = false;
    /// A lost end has been reported.
    bool cut_short = false;
};

/// Whether FFmpeg is to decode the pictures, or a codec plugin.
enum class Use { decoding, packets };

/// One of the three below, whichever suits the path.
std::unique_ptr<Container> open_container(const std::string& path, Use use, const Context& context);

std::unique_ptr<Container> open_with_libav(const std::shared_ptr<const File>& file,
                                           const AVInputFormat& format, Use use,
                                           const Context& context);
std::unique_ptr<Container> open_raw_dv(const std::shared_ptr<const File>& file, Use use,
                                       const Context& context);
std::unique_ptr<Container> open_sequence(const std::string& path, const Context& context);

inline std::shared_ptr<AVCodecParameters> new_parameters() {
    return libav::ParametersPtr(libav::allocated(avcodec_parameters_alloc()));
}

inline Bytes bytes_in(const AVPacket& packet) {
    return {packet.data, packet.data == nullptr ? 0 : static_cast<std::size_t>(packet.size)};
}

} // namespace bp::reading
