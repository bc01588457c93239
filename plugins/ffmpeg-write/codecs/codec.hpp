// What each picture codec needs of its input, and how its encoder is set up.
#pragma once

#include "ffmpeg-write/choices.hpp"
#include "libav/libav.hpp"
#include "signal/coding.hpp"

namespace bp::ffmpeg_write {

struct CodecTraits {
    std::string_view id;
    std::string_view name;
    const char* encoder = "";
    bool takes_bitrate = false;
    bool variable_rate = true;
    /// Each packet depends on its own picture and on nothing else.
    bool codes_frames_alone = true;
};

/// An encoder that is about to be opened. Its size, samples, colour and timing are already set.
struct Tuning {
    const Context& setup;
    const Choices& choices;
    const Stream& stream;
    AVCodecContext& context;
    libav::Dictionary& options;
};

class Codec {
public:
    explicit Codec(CodecTraits traits) : traits_(traits) {}
    Codec(const Codec&) = delete;
    Codec& operator=(const Codec&) = delete;
    virtual ~Codec() = default;

    [[nodiscard]] const CodecTraits& traits() const { return traits_; }

    /// The pictures that it takes in place of the stream's. Given those, it asks for no more.
    [[nodiscard]] virtual PictureFormat fit(const Stream& stream, const Choices& choices) const = 0;
    virtual void tune(const Tuning& /*tuning*/) const {}
    /// Called once the muxer has taken its copy of the open encoder's description.
    virtual void before_first_frame(AVCodecContext& /*context*/) const {}

protected:
    /// `picture` with the pixels that the user chose, which must be among `offered` (separated by
    /// '|'), or else with `usual`. Y'CbCr gets the siting that every reader takes for granted.
    [[nodiscard]] PictureFormat with_chosen_pixels(const PictureFormat& picture,
                                                   const Choices& choices, std::string_view offered,
                                                   std::string_view usual) const;

private:
    CodecTraits traits_;
};

const Codec& prores();
const Codec& v210();
const Codec& ffv1();
const Codec& h264();
const Codec& mpeg2();
const Codec& dv25();
const Codec& dv50();
const Codec& png();
/// It stands for whatever codec has made the packets that come in.
const Codec& already_coded();
/// By the ID of one of those.
const Codec& codec_named(std::string_view id);

/// Version 3 has checksums and a field order, but its slices can miss a half-used chroma sample.
bool suits_ffv1_version_3(const PictureFormat& picture);
/// The rate of the samples as they are, in bits a second.
std::int64_t uncompressed_bitrate(const Stream& stream);
} // namespace bp::ffmpeg_write
