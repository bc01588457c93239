#include "ffmpeg-read/dif.hpp"

#include <fmt/core.h>

#include <map>

namespace bp::reading::dif {
namespace {

enum class Section { header, subcode, auxiliary, sound, picture };

constexpr int sound_blocks = 9;
constexpr int picture_blocks = 135;
constexpr std::uint8_t timecode_pack = 0x13;
constexpr std::uint8_t sound_source_pack = 0x50;

Section section_of(Bytes block) {
    return static_cast<Section>(block[0] >> 5);
}

int sequences_in(Bytes bytes) {
    return static_cast<int>(bytes.size() / sequence_bytes);
}

Bytes block_at(Bytes frame, int sequence, int index) {
    return frame.subspan((sequence * sequence_bytes) + (index * block_bytes), block_bytes);
}

Bytes sound_block(Bytes frame, int sequence, int number) {
    return block_at(frame, sequence, 6 + (16 * number));
}

Bytes picture_block(Bytes frame, int sequence, int number) {
    return block_at(frame, sequence, 7 + number + (number / 15));
}

/// The 50 Hz HD systems leave some sequences without macroblocks.
bool holds_macroblocks(const AVDVProfile& profile, int sequence) {
    const int within_channel = sequence % profile.difseg_size;
    if (profile.height == 720) {
        return within_channel < 10;
    }
    return profile.height != 1080 || within_channel < 11 || sequence == 11;
}

std::optional<Timecode> label_in(Bytes pack, int base) {
    const auto decimal = [&](int byte, int tens_mask) {
        const int units = pack[byte] & 0x0F;
        return units > 9 ? -1 : (((pack[byte] >> 4) & tens_mask) * 10) + units;
    };
    const bool drop_frame = base == 30 && (pack[1] & 0x40) != 0;
    return Timecode::from_label({decimal(4, 3), decimal(3, 7), decimal(2, 7), decimal(1, 3)}, base,
                                drop_frame);
}

/// The 12-bit code is linear near zero and doubles its step in each further segment of 256.
int expand_twelve_bits(int code) {
    const bool negative = code >= 0x800;
    const int magnitude = negative ? 0xFFF - code : code;
    const int doublings = std::max((magnitude >> 8) - 1, 0);
    const int linear = (magnitude - (256 * doublings)) << doublings;
    return negative ? -linear - 1 : linear;
}

/// Nothing for the code that marks an error. `second` picks one of a pair of 12-bit samples.
std::optional<int> sample_in(Bytes block, int slot, bool twelve_bit, bool second) {
    if (section_of(block) != Section::sound) {
        return std::nullopt;
    }
    if (!twelve_bit) {
        const int code = (block[8 + (2 * slot)] << 8) | block[9 + (2 * slot)];
        return code == 0x8000 ? std::nullopt : std::optional<int>(static_cast<std::int16_t>(code));
    }
    const Bytes pair = block.subspan(8 + (3 * slot), 3);
    const int code = second ? (pair[1] << 4) | (pair[2] & 0x0F) : (pair[0] << 4) | (pair[2] >> 4);
    return code == 0x800 ? std::nullopt : std::optional(expand_twelve_bits(code));
}

/// A channel that was never recorded has its blocks, but no source pack in them.
bool is_unused(Bytes sequences, const AVDVProfile& profile) {
    return section_of(sound_block(sequences, 0, 0)) == Section::sound &&
           !sound_mode_of(sequences, profile);
}

} // namespace

bool starts_picture(Bytes bytes) {
    if (bytes.size() < header_bytes) {
        return false;
    }
    const auto is = [&](int index, Section section, int number) {
        const Bytes block = bytes.subspan(index * block_bytes);
        return section_of(block) == section && (block[1] & 0xF8) == 0 && block[2] == number;
    };
    return is(0, Section::header, 0) && is(1, Section::subcode, 0) && is(2, Section::subcode, 1) &&
           is(3, Section::auxiliary, 0);
}

int channel_of(Bytes bytes) {
    return ((bytes[1] & 0x08) != 0 ? 1 : 0) + ((bytes[1] & 0x04) != 0 ? 0 : 2);
}

const AVDVProfile* profile_of(Bytes bytes) {
    if (!starts_picture(bytes)) {
        return nullptr;
    }
    return av_dv_frame_profile(nullptr, bytes.data(), static_cast<unsigned>(bytes.size()));
}

std::string picture_damage(Bytes picture) {
    const AVDVProfile* profile = profile_of(picture);
    int lost = 0;
    int concealed = 0;
    for (int sequence = 0; sequence < sequences_in(picture); ++sequence) {
        if (profile != nullptr && !holds_macroblocks(*profile, sequence)) {
            continue;
        }
        for (int number = 0; number < picture_blocks; ++number) {
            const Bytes block = picture_block(picture, sequence, number);
            const int status = block[3] >> 4;
            if (section_of(block) != Section::picture || block[2] != number || status % 8 == 7) {
                ++lost;
            } else if (status != 0) {
                ++concealed;
            }
        }
    }
    if (lost > 0) {
        return fmt::format("{} macroblocks are lost", lost);
    }
    return concealed > 0 ? fmt::format("the deck concealed {} macroblocks", concealed) : "";
}

std::optional<Timecode> timecode_of(Bytes picture) {
    const AVDVProfile* profile = profile_of(picture);
    if (profile == nullptr) {
        return std::nullopt;
    }
    const int base = profile->dsf != 0 ? 25 : 30;
    std::map<std::pair<std::int64_t, bool>, int> votes;
    for (int sequence = 0; sequence < std::min(sequences_in(picture), 12); ++sequence) {
        for (int slot = 0; slot < 12; ++slot) {
            const Bytes block = block_at(picture, sequence, 1 + (slot / 6));
            const Bytes pack = block.subspan(6 + (8 * (slot % 6)), 5);
            if (const auto label = pack[0] == timecode_pack ? label_in(pack, base) : std::nullopt) {
                ++votes[{label->count(), label->drop_frame()}];
            }
        }
    }
    if (votes.empty()) {
        return std::nullopt;
    }
    const auto [count, drop_frame] =
        std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
    if (profile->height == 720) { // A label counts a pair of pictures.
        return Timecode((2 * count) + (channel_of(picture) / 2), 2 * base, drop_frame);
    }
    return Timecode(count, base, drop_frame);
}

std::optional<SoundMode> sound_mode_of(Bytes sequences, const AVDVProfile& profile) {
    constexpr std::array rates{48000, 44100, 32000};
    for (int sequence = 0; sequence < sequences_in(sequences); ++sequence) {
        // The bytes may start at an odd sequence, so its own number says where the pack is.
        const bool is_even = (sound_block(sequences, sequence, 0)[1] & 0x10) == 0;
        const Bytes pack = sound_block(sequences, sequence, is_even ? 3 : 0).subspan(3);
        const int kind = pack[3] & 0x1F;
        const int rate_code = (pack[4] >> 3) & 7;
        const int quantisation = pack[4] & 7;
        if (pack[0] != sound_source_pack || kind > 3 || rate_code > 2 || quantisation > 1) {
            continue;
        }
        const SoundMode mode{.rate = rates[rate_code],
                             .channels = std::max(kind == 3 ? 8 : 2 * kind, 2 << quantisation),
                             .samples = profile.audio_min_samples[rate_code] + (pack[1] & 0x3F),
                             .twelve_bit = quantisation == 1};
        if (mode.samples <= (mode.twelve_bit ? 24 : 36) * sound_blocks * profile.difseg_size / 2) {
            return mode;
        }
    }
    return std::nullopt;
}

bool unshuffle_sound(Bytes frame, const AVDVProfile& profile, const SoundMode& mode, int channels,
                     std::span<std::int16_t> samples) {
    // Half the sequences of a DIF channel hold one channel of sound, or two at 12 bits.
    const int group = profile.difseg_size / 2;
    bool intact = true;
    std::ranges::fill(samples, 0);
    for (int channel = 0; channel < std::min(channels, mode.channels); ++channel) {
        const int first = (mode.twelve_bit ? channel / 2 : channel) * group;
        if (first + group > sequences_in(frame)) {
            break;
        }
        const Bytes sequences = frame.subspan(first * sequence_bytes, group * sequence_bytes);
        if (is_unused(sequences, profile)) {
            continue;
        }
        for (int n = 0; n < mode.samples; ++n) {
            const int sequence = ((n / 3) + (2 * (n % 3))) % group;
            const int number = (3 * (n % 3)) + (n % (9 * group) / (3 * group));
            const auto sample = sample_in(sound_block(sequences, sequence, number), n / (9 * group),
                                          mode.twelve_bit, channel % 2 == 1);
            samples[(n * channels) + channel] = static_cast<std::int16_t>(sample.value_or(0));
            intact = intact && sample;
        }
    }
    return intact;
}

} // namespace bp::reading::dif
