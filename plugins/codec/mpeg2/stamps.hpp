// Small changes to the bytes of a coded picture (ITU-T H.262, 6.2).
#pragma once

#include "codec/mpeg2/groups.hpp"

namespace bp::codec {

/// Unknown if it has no picture header.
mpeg2::PictureType type_in(const Bytes& picture);
/// The sequence header and its extensions; empty if it starts with none.
std::span<const std::uint8_t> sequence_in(std::span<const std::uint8_t> picture);

/// ETSI TS 101 154, annex B.
void add_afd(Bytes& picture, Afd afd);
void end_sequence(Bytes& picture);
void add_stuffing(Bytes& picture, std::int64_t count);

/// For a picture that has a sequence header.
void stamp_bitrate(Bytes& picture, std::int64_t bitrate, std::int64_t buffer_bits);
/// `buffer_bits` are there just before it is taken out; nothing says that the rate varies.
void stamp_delay(Bytes& picture, std::int64_t bitrate, std::optional<std::int64_t> buffer_bits);
/// What that delay says of the buffer; negative if nothing.
std::int64_t buffer_bits_in(const Bytes& picture, std::int64_t bitrate);

} // namespace bp::codec
