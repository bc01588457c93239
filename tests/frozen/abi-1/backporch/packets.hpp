// Compressed pictures, as they pass between a container and a codec. See BP_RECORD_CODEC.
#pragma once

#include <backporch/call.hpp>

namespace bp {

/// The fields are those of bp_codec.
struct CodecFormat {
    static constexpr const char* record_id = BP_RECORD_CODEC;

    FixedText<32> name;
    FixedText<8> tag;
    std::int32_t sound_channels = 0;
    std::int32_t sound_depth = 0;
};
static_assert(sizeof(CodecFormat) == sizeof(bp_codec));

struct PacketFlags {
    static constexpr const char* record_id = BP_RECORD_PACKET_FLAGS;
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    std::int32_t is_key = 1;
};
static_assert(sizeof(PacketFlags) == sizeof(bp_packet_flags));

struct UserBits {
    static constexpr const char* record_id = BP_RECORD_USER_BITS;
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_RATE;

    std::uint32_t groups = 0;
    std::uint32_t flags = 0;

    friend bool operator==(UserBits, UserBits) = default;
};
static_assert(sizeof(UserBits) == sizeof(bp_user_bits));

/// What a stream of packets says of them.
struct Packets {
    CodecFormat codec;
    PictureFormat picture;
    std::string settings;

    /// Nothing if its frames are of another kind.
    static std::optional<Packets> of(const Stream& stream) {
        const auto codec = stream.format<CodecFormat>();
        const auto picture = stream.records.find(BP_RECORD_PICTURE);
        if (!codec || picture == stream.records.end()) {
            return std::nullopt;
        }
        const auto settings = stream.records.find(BP_RECORD_CODEC_SETTINGS);
        return Packets{*codec, record_from<PictureFormat>(picture->second),
                       settings == stream.records.end() ? "" : settings->second};
    }

    /// Makes it a stream of these.
    void describe(Stream& stream) const {
        stream.set_format(codec);
        stream.records[BP_RECORD_PICTURE] = bytes_of(picture);
        if (!settings.empty()) {
            stream.records[BP_RECORD_CODEC_SETTINGS] = settings;
        }
    }

    /// Makes a stream of packets one of pictures.
    static void decode(Stream& stream, const PictureFormat& decoded) {
        stream.records.erase(BP_RECORD_CODEC_SETTINGS);
        stream.set_format(decoded);
    }
};

/// The bytes are undefined.
inline NewFrame new_packet(const Call& call, std::size_t size) {
    return call.new_frame({{static_cast<std::int32_t>(size), 1, 1}});
}

inline std::span<const std::uint8_t> bytes_in(const Frame& packet) {
    return packet.plane<std::uint8_t>(0).row(0);
}

/// Nothing unless a picture still has the samples that its packet was decoded to.
inline std::optional<std::span<const std::uint8_t>> packet_of(const Frame& picture) {
    const auto bytes = picture.side_bytes(BP_RECORD_PACKET);
    if (!bytes) {
        return std::nullopt;
    }
    return std::span(reinterpret_cast<const std::uint8_t*>(bytes->data()), bytes->size());
}

inline void set_packet(NewFrame& picture, std::span<const std::uint8_t> bytes) {
    picture.set_side_bytes(BP_RECORD_PACKET,
                           {reinterpret_cast<const char*>(bytes.data()), bytes.size()},
                           BP_SIDE_OF_SAMPLES);
}

} // namespace bp
