#include "dif/sound.hpp"

#include <algorithm>

namespace bp::dif {
namespace {

constexpr int first_sample_byte = 8;

int group_sequences(const System& system) {
    return system.channel_sequences() / 2;
}

/// The samples go round the blocks of a group. This is the block of the nth in a round.
int block_of(int turn, int group, const System& system) {
    const int sequences = group_sequences(system);
    const int sequence = ((turn / 3) + (2 * (turn % 3))) % sequences;
    const int number = (3 * (turn % 3)) + (turn / (3 * sequences));
    return (((group * sequences) + sequence) * sequence_blocks) +
           Slot{Section::audio, number}.place();
}

/// The 12-bit code is linear near zero and doubles its step in each further segment of 256
/// (IEC 61834-2).
std::int16_t twelve_bit_sample(Bytes pair, bool second) {
    const int code = second ? (pair[1] << 4) | (pair[2] & 0x0F) : (pair[0] << 4) | (pair[2] >> 4);
    if (code == 0x800) {
        return bad_sample;
    }
    const bool negative = code > 0x800;
    const int magnitude = negative ? 0xFFF - code : code;
    const int doublings = std::max((magnitude >> 8) - 1, 0);
    const int linear = (magnitude - (256 * doublings)) << doublings;
    return static_cast<std::int16_t>(negative ? -linear - 1 : linear);
}

} // namespace

std::optional<AudioSource> first_audio_source(Bytes sequences, const System& system) {
    for (int index = 0; (index + 1) * sequence_bytes <= std::ssize(sequences); ++index) {
        const int offset = (index * sequence_bytes) + aaux_offset(audio_source_place(index));
        const auto source = AudioSource::of(pack_at(sequences, offset), system.is_50_hz);
        if (source && source->mode != AudioSource::invalid_mode) {
            return source;
        }
    }
    return std::nullopt;
}

std::optional<Pack> aaux(const Picture& picture, int group, PackType type) {
    const int sequences = group_sequences(picture.system());
    std::vector<Pack> packs;
    for (int sequence = group * sequences; sequence < (group + 1) * sequences; ++sequence) {
        for (int number = 0; number < audio_blocks; ++number) {
            const Pack pack = pack_at(picture.sequence(sequence), aaux_offset(number));
            if (type_of(pack) == type && picture.has(sequence, {Section::audio, number})) {
                packs.push_back(pack);
            }
        }
    }
    return commonest(std::move(packs));
}

std::optional<AudioSource> source_of(const Picture& picture, int group) {
    const auto pack = aaux(picture, group, PackType::audio_source);
    const auto source = pack ? AudioSource::of(*pack, picture.system().is_50_hz) : std::nullopt;
    return source && source->mode != AudioSource::invalid_mode ? source : std::nullopt;
}

std::optional<AudioSource> source_of(const Picture& picture) {
    for (int group = 0; group < groups_in_picture(picture.system()); ++group) {
        if (const auto source = source_of(picture, group)) {
            return source;
        }
    }
    return std::nullopt;
}

bool is_unused(const Picture& picture, int group) {
    const int sequences = group_sequences(picture.system());
    for (int sequence = group * sequences; sequence < (group + 1) * sequences; ++sequence) {
        if (picture.has(sequence, {Section::audio, audio_source_place(sequence)})) {
            return !source_of(picture, group);
        }
    }
    return false;
}

void read_group(const Picture& picture, int group, const AudioSource& source, bool second,
                std::span<std::int16_t> samples) {
    const std::size_t round = audio_blocks * group_sequences(picture.system());
    for (std::size_t turn = 0; turn < round; ++turn) {
        const int index = block_of(static_cast<int>(turn), group, picture.system());
        const bool is_there =
            picture.has(index) && picture.header(index / sequence_blocks).has_audio;
        Bytes rest = picture.block(index).subspan(first_sample_byte);
        for (std::size_t at = turn; at < samples.size(); at += round) {
            if (!is_there) {
                samples[at] = bad_sample;
            } else if (source.is_twelve_bit) {
                samples[at] = twelve_bit_sample(rest, second);
            } else {
                samples[at] = static_cast<std::int16_t>((rest[0] << 8) | rest[1]);
            }
            rest = rest.subspan(source.is_twelve_bit ? 3 : 2);
        }
    }
}

void write_group(std::span<const std::int16_t> samples, const System& system, int group,
                 std::span<std::uint8_t> picture) {
    const std::size_t round = audio_blocks * group_sequences(system);
    for (std::size_t turn = 0; turn < round; ++turn) {
        const auto block = picture.subspan(std::size_t{block_bytes} *
                                           block_of(static_cast<int>(turn), group, system));
        std::size_t at = turn;
        for (int byte = first_sample_byte; byte < block_bytes; byte += 2, at += round) {
            const int sample = at < samples.size() ? std::max<int>(samples[at], bad_sample + 1) : 0;
            block[byte] = static_cast<std::uint8_t>(sample >> 8);
            block[byte + 1] = static_cast<std::uint8_t>(sample);
        }
    }
}

} // namespace bp::dif
