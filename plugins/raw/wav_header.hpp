// The start of a WAVE file: RIFF, or RF64 (EBU Tech 3306), with a bext chunk (EBU Tech 3285).
#pragma once

#include <backporch/formats.hpp>

#include <optional>
#include <string>

namespace bp::raw {

struct WavFormat {
    SoundFormat sound;
    int bits = 16; ///< 16 or 24 for integers, 32 for floats.
    /// The first sample's time, in samples since midnight.
    std::optional<std::int64_t> time_reference;

    [[nodiscard]] bool is_float() const { return bits == 32; }
    [[nodiscard]] std::int64_t block_bytes() const { return sound.channels * bits / 8; }
    [[nodiscard]] std::int64_t data_bytes() const { return sound.samples * block_bytes(); }
};

/// All that comes before the samples. After them comes a zero if their size is odd.
std::string wav_header(const WavFormat& format);

/// Appends the low `size` bytes of `value`, lowest first.
inline void put_little_endian(std::string& bytes, std::uint64_t value, int size) {
    for (int byte = 0; byte < size; ++byte) {
        bytes.push_back(static_cast<char>(value >> (8 * byte)));
    }
}

} // namespace bp::raw
