// Decodes frames in order from any restart point, and says which of them are damaged.
#pragma once

#include "ffmpeg-read/decoder.hpp"
#include "ffmpeg-read/frame_table.hpp"
#include "ffmpeg-read/packet_reader.hpp"
#include "ffmpeg-read/services/caption_store.hpp"

namespace bp::reading {

struct DecodedPicture {
    /// Null if there is none for this frame.
    libav::FramePtr picture;
    std::string damage;
    std::optional<Timecode> timecode;
    /// Only of the first picture: what its own headers say, or 0.
    Rational coded_rate;
    /// Only of DV, whose packets meters look at.
    libav::PacketPtr packet;
    /// Only of MPEG-2: its packet, whose PTS is its number.
    libav::PacketPtr coded;
    Captions captions;
};

/// The first picture that can be decoded; its PTS is its packet's number.
DecodedPicture first_picture_of(const Container& container, const Survey& survey,
                                const Context& context);

class PictureReader {
public:
    /// All three outlive the reader.
    PictureReader(const Container& container, const Survey& survey, const FrameTable& table);

    /// `frame` is a restart point, or follows the one before.
    DecodedPicture read(int frame, const Context& context);
    /// The next one read will be this, though it neither follows nor is a restart point.
    void leap_to(int frame);

private:
    struct Waiting {
        int frame = 0;
        DecodedPicture decoded;
    };
    /// How far the damage that was last met reaches, in coding order.
    enum class Spread { nowhere, to_next_reference, to_next_key };

    DecodedPicture read_alone(int frame, const Context& context);
    DecodedPicture read_predicted(int frame, bool follows, const Context& context);
    void start_at(int packet, Manner manner, const Context& context);
    DecodedPicture read_on(int frame, const Context& context);
    void decode_next(int wanted_frame, const Context& context);
    void note_damage(int packet, const std::string& damage);
    libav::PacketPtr take_coded(int packet, int frame, const Context& context);

    const Container& container_;
    const Survey& survey_;
    const FrameTable& table_;
    PacketReader packets_;
    CaptionStore captions_;
    std::optional<Decoder> decoder_;
    Manner manner_ = Manner::careful;
    /// Both since the last restart.
    bool met_damage_ = false;
    int whole_in_a_row_ = 0;

    std::optional<int> next_frame_;
    /// Frames before this one need be decoded only for the sake of others. 0 after a restart.
    int leapt_to_ = 0;
    int first_packet_ = 0;
    int next_packet_ = 0;
    /// In the order in which the decoder gave them.
    std::deque<Waiting> waiting_;
    /// Only of MPEG-2: the packets of the frames that are still to be read.
    std::map<int, libav::PacketPtr> coded_;
    std::map<int, std::string> damage_of_frame_;
    Spread spread_ = Spread::nowhere;
    /// Frames before this one look back past the last key picture, at damage.
    int tainted_until_ = 0;
};

} // namespace bp::reading
