#include "dif/packs.hpp"

#include <algorithm>
#include <bit>

namespace bp::dif {
namespace {

constexpr bool bit(int byte, int number) {
    return ((byte >> number) & 1) != 0;
}

constexpr int flag(bool is_set, int number) {
    return is_set ? 1 << number : 0;
}

Pack pack_of(PackType type, const std::array<int, 4>& bytes) {
    Pack pack{static_cast<std::uint8_t>(type)};
    std::ranges::copy(bytes, pack.begin() + 1);
    return pack;
}

struct Bit {
    int byte;
    int number;
};

/// BGF0, BGF1, BGF2 and the polarity.
constexpr std::array<Bit, 4> flag_places(bool is_50_hz) {
    return is_50_hz ? std::array{Bit{2, 7}, Bit{4, 6}, Bit{3, 7}, Bit{4, 7}}
                    : std::array{Bit{3, 7}, Bit{4, 6}, Bit{4, 7}, Bit{2, 7}};
}

/// What an AF SIZE of 0 stands for (IEC 61834-4).
int fewest_samples(int rate_code, bool is_50_hz) {
    return (is_50_hz ? std::array{1896, 1742, 1264} : std::array{1580, 1452, 1053}).at(rate_code);
}

} // namespace

Pack pack_at(Bytes sequence, int offset) {
    Pack pack;
    std::ranges::copy(sequence.subspan(offset, pack.size()), pack.begin());
    return pack;
}

std::optional<Pack> find_vaux(Bytes sequence, PackType type) {
    for (int number = 0; number < vaux_packs; ++number) {
        if (static_cast<PackType>(sequence[vaux_offset(number)]) == type) {
            return pack_at(sequence, vaux_offset(number));
        }
    }
    return std::nullopt;
}

std::optional<Pack> commonest(std::vector<Pack> packs) {
    std::optional<Pack> best;
    for (std::size_t most = 0; packs.size() > most;) {
        const Pack candidate = packs.front();
        if (const std::size_t count = std::erase(packs, candidate); count > most) {
            best = candidate;
            most = count;
        }
    }
    return best;
}

Header Header::of(Bytes block) {
    return {bit(block[3], 7), block[4] & 7, !bit(block[5], 7), !bit(block[6], 7),
            !bit(block[7], 7)};
}

void Header::write(std::span<std::uint8_t> block) const {
    const int rest = 0x78 | application;
    const std::array bytes{flag(is_50_hz, 7) | 0x3F, 0x80 | rest, flag(!has_audio, 7) | rest,
                           flag(!has_video, 7) | rest, flag(!has_subcode, 7) | rest};
    std::ranges::copy(bytes, block.begin() + 3);
}

std::optional<TimecodePack> TimecodePack::of(const Pack& pack, bool is_50_hz) {
    const auto decimal = [&](int byte, int tens_mask) {
        const int units = pack.at(byte) & 0x0F;
        return units > 9 ? -1 : (((pack.at(byte) >> 4) & tens_mask) * 10) + units;
    };
    if (type_of(pack) != PackType::timecode) {
        return std::nullopt;
    }
    const auto label =
        Timecode::from_label({decimal(4, 3), decimal(3, 7), decimal(2, 7), decimal(1, 3)},
                             is_50_hz ? 25 : 30, !is_50_hz && bit(pack[1], 6));
    if (!label) {
        return std::nullopt;
    }
    TimecodePack read{*label};
    for (int index = 0; index < 3; ++index) {
        const Bit place = flag_places(is_50_hz).at(index);
        read.group_flags |= flag(bit(pack.at(place.byte), place.number), index);
    }
    return read;
}

Pack TimecodePack::pack(std::uint32_t groups) const {
    const auto decimal = [](int value) { return ((value / 10) << 4) | (value % 10); };
    const Timecode::Label parts = label.label();
    Pack made = pack_of(PackType::timecode,
                        {flag(label.drop_frame(), 6) | decimal(parts.frames),
                         decimal(parts.seconds), decimal(parts.minutes), decimal(parts.hours)});
    const std::array<Bit, 4> places = flag_places(label.base() == 25);
    const auto set = [&](int index, bool is_set) {
        const Bit place = places.at(index);
        made.at(place.byte) |= static_cast<std::uint8_t>(flag(is_set, place.number));
    };
    for (int index = 0; index < 3; ++index) {
        set(index, ((group_flags >> index) & 1) != 0);
    }
    // With its sync word, which has 13 ones, a word of LTC has an even number (ITU-R BR.780).
    const int ones = std::popcount(groups) + std::popcount(groups_in(made));
    set(3, ones % 2 == 0);
    return made;
}

std::optional<Timecode> sequence_label(Bytes sequence, bool is_50_hz) {
    std::vector<Pack> packs;
    for (int number = 0; number < subcode_packs; ++number) {
        if (const Pack pack = pack_at(sequence, subcode_offset(number));
            type_of(pack) == PackType::timecode) {
            packs.push_back(pack);
        }
    }
    const Pack pack = commonest(packs).value_or(Pack{});
    const auto read = TimecodePack::of(pack, is_50_hz);
    return read && std::ranges::count(packs, pack) > 1 ? std::optional(read->label) : std::nullopt;
}

std::uint32_t groups_in(const Pack& pack) {
    return pack[1] | (pack[2] << 8) | (pack[3] << 16) | (std::uint32_t{pack[4]} << 24);
}

Pack groups_pack(std::uint32_t groups) {
    const auto byte = [groups](int index) { return static_cast<int>(groups >> (8 * index)) & 255; };
    return pack_of(PackType::binary_groups, {byte(0), byte(1), byte(2), byte(3)});
}

VideoSource VideoSource::of(const Pack& pack) {
    return {bit(pack[3], 5), pack[3] & 0x1F};
}

Pack VideoSource::pack() const {
    return pack_of(PackType::video_source,
                   {0xFF, 0xFF, 0xC0 | flag(is_50_hz, 5) | signal_type, 0x7F});
}

VideoControl VideoControl::of(const Pack& pack) {
    return {pack[1] >> 6, pack[2] & 7, bit(pack[3], 7), bit(pack[3], 6), bit(pack[3], 5)};
}

Pack VideoControl::pack() const {
    const int fields =
        flag(has_both_fields, 7) | flag(starts_with_field_1, 6) | flag(is_changed, 5);
    return pack_of(PackType::video_control,
                   {(copy_control << 6) | 0x3F, 0xC8 | display, fields | 0x1C, 0xFF});
}

std::optional<AudioSource> AudioSource::of(const Pack& pack, bool is_50_hz) {
    constexpr std::array rates{48000, 44100, 32000};
    const int kind = pack[3] & 0x1F;
    const int rate_code = (pack[4] >> 3) & 7;
    const int quantisation = pack[4] & 7;
    if (type_of(pack) != PackType::audio_source || kind > 3 || rate_code > 2 || quantisation > 1) {
        return std::nullopt;
    }
    const AudioSource source{.is_locked = !bit(pack[1], 7),
                             .samples = fewest_samples(rate_code, is_50_hz) + (pack[1] & 0x3F),
                             .mode = pack[2] & 0x0F,
                             .is_50_hz = is_50_hz,
                             .channels = std::max(kind == 3 ? 8 : 2 * kind, 2 << quantisation),
                             .rate = rates.at(rate_code),
                             .is_twelve_bit = quantisation == 1};
    const int room = (source.is_twelve_bit ? 24 : 36) * audio_blocks * (is_50_hz ? 6 : 5);
    return source.samples <= room ? std::optional(source) : std::nullopt;
}

Pack AudioSource::pack() const {
    const int size = samples - fewest_samples(0, is_50_hz);
    return pack_of(PackType::audio_source, {flag(!is_locked, 7) | 0x40 | size, 0x10 | mode,
                                            0xC3 | flag(is_50_hz, 5), 0xC0});
}

AudioControl AudioControl::of(const Pack& pack) {
    return {pack[1] >> 6,     (pack[1] & 3) == 1, !bit(pack[2], 7),
            !bit(pack[2], 6), bit(pack[3], 7),    pack[3] & 0x7F};
}

Pack AudioControl::pack() const {
    return pack_of(PackType::audio_control,
                   {(copy_control << 6) | 0x3C | flag(has_emphasis, 0),
                    flag(!starts_recording, 7) | flag(!ends_recording, 6) | 0x0F,
                    flag(is_forward, 7) | speed, 0xFF});
}

} // namespace bp::dif
