#include "raw/wav_header.hpp"

#include <backporch/error.hpp>

#include <bit>

namespace bp::raw {
namespace {

constexpr std::uint64_t largest_size = 0xFFFF'FFFF; // In RF64 it means "see the ds64 chunk".
constexpr std::uint64_t mono_mask = 0x4;
constexpr std::uint64_t stereo_mask = 0x3;
constexpr std::uint64_t known_speakers = 0x3FFFF;

std::string number(std::uint64_t value, int size) {
    std::string bytes;
    put_little_endian(bytes, value, size);
    return bytes;
}

std::string chunk(const std::string& id, const std::string& body) {
    return id + number(body.size(), 4) + body;
}

/// Zero leaves the channels merely numbered.
std::uint64_t channel_mask(const SoundFormat& sound) {
    const bool fits =
        (sound.layout & ~known_speakers) == 0 && std::popcount(sound.layout) == sound.channels;
    return fits ? sound.layout : 0;
}

std::string format_chunk(const WavFormat& format) {
    const SoundFormat& sound = format.sound;
    const std::uint64_t mask = channel_mask(sound);
    const bool plain = format.bits == 16 && sound.channels <= 2 &&
                       (mask == 0 || mask == mono_mask || mask == stereo_mask);
    const std::uint64_t coding = format.is_float() ? 3 : 1;
    constexpr std::uint64_t extensible = 0xFFFE;

    std::string body = number(plain ? coding : extensible, 2);
    body += number(sound.channels, 2);
    body += number(sound.rate, 4);
    body += number(sound.rate * format.block_bytes(), 4);
    body += number(format.block_bytes(), 2);
    body += number(format.bits, 2);
    if (!plain) {
        // The GUID of a subformat is its tag, then 0000-0010-8000-00AA00389B71.
        const std::string guid =
            number(coding, 4) + number(0x0010'0000, 4) + number(0x719B'3800'AA00'0080, 8);
        const std::string extension = number(format.bits, 2) + number(mask, 4) + guid;
        body += number(extension.size(), 2) + extension;
    }
    return chunk("fmt ", body);
}

/// Version 1. Date and time are left empty, so that every run gives the same bytes.
std::string broadcast_chunk(std::int64_t time_reference) {
    constexpr std::size_t originator_offset = 256;
    constexpr std::size_t time_reference_offset = 338;
    constexpr std::size_t size = 602;
    std::string body(originator_offset, '\0');
    body += "Backporch";
    body.resize(time_reference_offset);
    body += number(time_reference, 8) + number(1, 2);
    body.resize(size);
    return chunk("bext", body);
}

} // namespace

std::string wav_header(const WavFormat& format) {
    if (format.block_bytes() > 0xFFFF ||
        std::uint64_t(format.block_bytes()) * format.sound.rate > largest_size) {
        throw Refusal("WAV cannot hold so many channels at this rate");
    }
    const std::uint64_t samples = format.sound.samples;
    std::string chunks = format_chunk(format);
    if (format.is_float()) {
        chunks += chunk("fact", number(std::min(samples, largest_size), 4));
    }
    if (format.time_reference) {
        chunks += broadcast_chunk(*format.time_reference);
    }

    const std::uint64_t data = format.data_bytes();
    const std::uint64_t riff =
        std::string_view("WAVEdata").size() + 4 + chunks.size() + data + (data % 2);
    if (riff < largest_size) {
        return "RIFF" + number(riff, 4) + "WAVE" + chunks + "data" + number(data, 4);
    }
    constexpr std::uint64_t ds64_bytes = 36;
    const std::string sizes =
        number(riff + ds64_bytes, 8) + number(data, 8) + number(samples, 8) + number(0, 4);
    return "RF64" + number(largest_size, 4) + "WAVE" + chunk("ds64", sizes) + chunks + "data" +
           number(largest_size, 4);
}

} // namespace bp::raw
