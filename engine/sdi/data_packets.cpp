#include "sdi/data_packets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace bp::sdi {
namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr std::uint8_t byte_of(unsigned value) {
    return static_cast<std::uint8_t>(value);
}

constexpr std::uint64_t wide_bit(bool is_set, int place) {
    return is_set ? std::uint64_t{1} << place : 0;
}

tl::unexpected<std::string> wrong(std::string what) {
    return tl::unexpected(std::move(what));
}

tl::unexpected<std::string> wrong_count(const Packet& packet, int proper) {
    return wrong(fmt::format("it has {} words, not {}", packet.count(), proper));
}

std::uint8_t sum_of(const Bytes& bytes) {
    return byte_of(std::accumulate(bytes.begin(), bytes.end(), 0U));
}

constexpr std::uint8_t footer_id = 0x74;
constexpr std::size_t footer_bytes = 4;

/// Both kinds of distribution packet have their length in the third byte, and add up to 0.
void close(Bytes& bytes, std::uint16_t counter) {
    bytes.insert(bytes.end(), {footer_id, byte_of(counter >> 8U), byte_of(counter), 0});
    bytes[2] = static_cast<std::uint8_t>(bytes.size());
    bytes.back() = byte_of(0U - sum_of(bytes));
}

std::uint16_t counter_at(const Bytes& bytes, std::size_t index) {
    return static_cast<std::uint16_t>((bytes.at(index) << 8) | bytes.at(index + 1));
}

/// Places among the 64 bits of a timecode.
struct TimecodeFlags {
    int field_mark;
    std::array<int, 3> binary_group;
};

constexpr TimecodeFlags flags_for(int base) {
    return base % 25 == 0 ? TimecodeFlags{59, {27, 58, 43}} : TimecodeFlags{27, {43, 58, 59}};
}

constexpr int most_labels_a_second = 30;

constexpr std::array<std::pair<unsigned, Rational>, 8> payload_rates{{{2, {24000, 1001}},
                                                                      {3, 24},
                                                                      {5, 25},
                                                                      {6, {30000, 1001}},
                                                                      {7, 30},
                                                                      {9, 50},
                                                                      {10, {60000, 1001}},
                                                                      {11, 60}}};

/// Caption packets number the same rates from 1.
std::optional<unsigned> caption_rate_code(Rational rate) {
    const auto* const found =
        std::ranges::find(payload_rates, rate, &std::pair<unsigned, Rational>::second);
    return found == payload_rates.end()
               ? std::nullopt
               : std::optional(static_cast<unsigned>(found - payload_rates.begin()) + 1);
}

constexpr int wide_bit_of(std::uint8_t payload_code) {
    return payload_code == 0x85 ? 5 : 7;
}

/// The length of the section of a caption packet that starts so.
std::size_t section_length(std::uint8_t id, std::uint8_t next) {
    switch (id) {
    case 0x71:
        return 5;
    case 0x72:
        return 2 + (3 * bits_of(next, 0, 5));
    case 0x73:
        return 2 + (7 * bits_of(next, 0, 4));
    default:
        return 2 + next;
    }
}

constexpr std::size_t subtitle_header_bytes = 4 + SubtitlePacket::most_lines;
constexpr std::size_t subtitle_line_bytes = 45;
constexpr int second_field_lines = 313;

} // namespace

TimecodePacket TimecodePacket::of(Timecode timecode, UserBits user_bits, Source source) {
    TimecodePacket content{
        timecode.label(), timecode.drop_frame(), false, source == Source::vitc2, user_bits, source};
    if (timecode.base() > most_labels_a_second) {
        content.field_mark = content.label.frames % 2 == 1;
        content.label.frames /= 2;
    }
    return content;
}

std::optional<Timecode> TimecodePacket::timecode(int base) const {
    Timecode::Label whole = label;
    if (base > most_labels_a_second) {
        whole.frames = (2 * label.frames) + (field_mark ? 1 : 0);
    }
    return Timecode::from_label(whole, base, drop_frame && base % 30 == 0);
}

Packet TimecodePacket::packet(int base) const {
    const TimecodeFlags flags = flags_for(base);
    std::uint64_t bits = wide_bit(drop_frame, 10) | wide_bit(colour_frame, 11) |
                         wide_bit(field_mark, flags.field_mark);
    const std::array numbers{label.frames, label.seconds, label.minutes, label.hours};
    for (int group = 0; group < 8; ++group) {
        const int number = numbers.at(group / 2);
        const auto digit = static_cast<unsigned>(group % 2 == 0 ? number % 10 : number / 10);
        bits |= std::uint64_t{digit | (bits_of(user_bits.groups, 4 * group, 4) << 4)}
                << (8 * group);
    }
    for (int flag = 0; flag < 3; ++flag) {
        bits |= wide_bit(bits_of(user_bits.flags, flag, 1) != 0, flags.binary_group.at(flag));
    }
    Bytes bytes(16);
    for (int index = 0; index < 16; ++index) {
        bytes[index] = byte_of((bits_of(bits, 4 * index, 4) << 4) |
                               (bits_of(static_cast<unsigned>(source), index, 1) << 3));
    }
    return Packet::of_bytes(type, bytes);
}

Parsed<TimecodePacket> TimecodePacket::from(const Packet& packet, int base) {
    if (packet.count() != 16) {
        return wrong_count(packet, 16);
    }
    std::uint64_t bits = 0;
    unsigned distributed = 0;
    TimecodePacket content;
    for (int index = 0; index < 16; ++index) {
        const Word word = packet.user_words()[index];
        bits |= std::uint64_t{bits_of(word, 4, 4)} << (4 * index);
        distributed |= bits_of(word, 3, 1) << index;
        content.user_bits.groups |= index % 2 == 1 ? bits_of(word, 4, 4) << (2 * (index - 1)) : 0;
    }
    const auto number = [&](int first, int tens_bits) {
        return static_cast<int>(bits_of(bits, first, 4) +
                                (10 * bits_of(bits, first + 8, tens_bits)));
    };
    const TimecodeFlags flags = flags_for(base);
    content.label = {number(48, 2), number(32, 3), number(16, 3), number(0, 2)};
    content.drop_frame = bits_of(bits, 10, 1) != 0;
    content.colour_frame = bits_of(bits, 11, 1) != 0;
    content.field_mark = bits_of(bits, flags.field_mark, 1) != 0;
    content.source = static_cast<Source>(byte_of(distributed));
    for (int flag = 0; flag < 3; ++flag) {
        content.user_bits.flags |= bits_of(bits, flags.binary_group.at(flag), 1) << flag;
    }
    return content;
}

Packet AfdPacket::packet() const {
    Bytes bytes{byte_of((static_cast<unsigned>(afd.code) << 3) | (afd.wide_frame != 0 ? 4U : 0U)),
                0, 0,
                std::array<std::uint8_t, 3>{0, 0xC0, 0x30}.at(static_cast<std::size_t>(bars))};
    for (const int edge : edges) {
        // The two marker bits are unconfirmed.
        const unsigned marked = bars == Bars::none ? 0 : 0xC000U | static_cast<unsigned>(edge);
        bytes.insert(bytes.end(), {byte_of(marked >> 8), byte_of(marked)});
    }
    return Packet::of_bytes(type, bytes);
}

Parsed<AfdPacket> AfdPacket::from(const Packet& packet) {
    if (packet.count() != 8) {
        return wrong_count(packet, 8);
    }
    const Bytes bytes = packet.bytes();
    AfdPacket content{{static_cast<std::int32_t>(bits_of(bytes[0], 3, 4)),
                       static_cast<std::int32_t>(bits_of(bytes[0], 2, 1))}};
    const unsigned sides = bits_of(bytes[3], 4, 4);
    if (sides != 0 && sides != 0xC && sides != 0x3) {
        return wrong("its bars are neither top and bottom nor left and right");
    }
    if (sides != 0) {
        content.bars = sides == 0xC ? Bars::top_and_bottom : Bars::left_and_right;
        content.edges = {counter_at(bytes, 4) & 0x3FFF, counter_at(bytes, 6) & 0x3FFF};
    }
    return content;
}

Packet PayloadId::packet() const {
    const auto* const known =
        std::ranges::find(payload_rates, rate, &std::pair<unsigned, Rational>::second);
    const std::uint64_t scan =
        wide_bit(is_progressive_transport, 7) | wide_bit(is_progressive_picture, 6);
    const Bytes bytes{
        code, static_cast<std::uint8_t>(scan | (known == payload_rates.end() ? 0 : known->first)),
        static_cast<std::uint8_t>(wide_bit(is_wide, wide_bit_of(code)) | sampling),
        byte_of(has_ten_bits ? 1 : 0)};
    return Packet::of_bytes(type, bytes);
}

Parsed<PayloadId> PayloadId::from(const Packet& packet) {
    if (packet.count() != 4) {
        return wrong_count(packet, 4);
    }
    const Bytes bytes = packet.bytes();
    const auto* const known = std::ranges::find(payload_rates, bits_of(bytes[1], 0, 4),
                                                &std::pair<unsigned, Rational>::first);
    return PayloadId{bytes[0],
                     bits_of(bytes[1], 7, 1) != 0,
                     bits_of(bytes[1], 6, 1) != 0,
                     known == payload_rates.end() ? std::nullopt : std::optional(known->second),
                     bits_of(bytes[2], wide_bit_of(bytes[0]), 1) != 0,
                     bits_of(bytes[2], 0, 4),
                     bits_of(bytes[3], 0, 2) == 1};
}

bool CaptionPacket::suits(Rational rate) {
    return caption_rate_code(rate).has_value();
}

int CaptionPacket::room_at(Rational rate) {
    constexpr int pairs_a_second = 600;
    return static_cast<int>(pairs_a_second / rate.round());
}

Packet CaptionPacket::packet() const {
    constexpr std::uint8_t has_active_captions = 0x43;
    const auto count = static_cast<unsigned>(room_at(rate));
    Bytes bytes{0x96,
                0x69,
                0,
                byte_of((caption_rate_code(rate).value_or(0) << 4) | 0xF),
                has_active_captions,
                byte_of(counter >> 8U),
                byte_of(counter),
                0x72,
                byte_of(0xE0 | count)};
    for (std::size_t index = 0; index < count; ++index) {
        if (index < pairs.size()) {
            const CaptionPair& pair = pairs[index];
            bytes.insert(bytes.end(), {byte_of(0xFC | static_cast<unsigned>(pair.kind)),
                                       pair.bytes[0], pair.bytes[1]});
        } else {
            bytes.insert(bytes.end(), {0xFA, 0, 0});
        }
    }
    close(bytes, counter);
    return Packet::of_bytes(type, bytes);
}

Parsed<CaptionPacket> CaptionPacket::from(const Packet& packet) {
    constexpr std::size_t header_bytes = 7;
    Bytes bytes = packet.bytes();
    if (bytes.size() < header_bytes + footer_bytes || counter_at(bytes, 0) != 0x9669 ||
        bytes[2] > bytes.size() || bytes[2] < header_bytes + footer_bytes) {
        return wrong("it has no header of a caption packet, or a wrong length");
    }
    bytes.resize(bytes[2]);
    const unsigned rate_code = bits_of(bytes[3], 4, 4);
    const std::size_t footer = bytes.size() - footer_bytes;
    if (sum_of(bytes) != 0) {
        return wrong("its bytes do not add up to 0");
    }
    if (rate_code < 1 || rate_code > payload_rates.size()) {
        return wrong(fmt::format("{} is no code of a frame rate", rate_code));
    }
    CaptionPacket content{payload_rates.at(rate_code - 1).second, counter_at(bytes, 5), {}};
    std::size_t at = header_bytes;
    while (at < footer) {
        const std::size_t end = std::min(at + section_length(bytes[at], bytes[at + 1]), footer + 1);
        content.services += bytes[at] == 0x73 ? static_cast<int>(bits_of(bytes[at + 1], 0, 4)) : 0;
        for (std::size_t pair = at + 2; bytes[at] == 0x72 && pair + 3 <= end; pair += 3) {
            if (bits_of(bytes[pair], 2, 1) != 0) {
                content.pairs.push_back({static_cast<CaptionPair::Kind>(bits_of(bytes[pair], 0, 2)),
                                         {bytes[pair + 1], bytes[pair + 2]}});
            }
        }
        at = end;
    }
    if (at != footer || bytes[footer] != footer_id ||
        counter_at(bytes, footer + 1) != content.counter) {
        return wrong("its footer is out of place, or has another counter");
    }
    return content;
}

Parsed<Line21Packet> Line21Packet::from(const Packet& packet) {
    if (packet.count() != 3) {
        return wrong_count(packet, 3);
    }
    const Bytes bytes = packet.bytes();
    return Line21Packet{
        {bits_of(bytes[0], 7, 1) != 0 ? CaptionPair::Kind::field_1 : CaptionPair::Kind::field_2,
         {bytes[1], bytes[2]}}};
}

Packet SubtitlePacket::packet() const {
    Bytes bytes{0x51, 0x15, 0, 0x02};
    bytes.resize(subtitle_header_bytes);
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const auto line = static_cast<unsigned>(lines[index].line);
        bytes.at(4 + index) =
            byte_of(line > second_field_lines ? line - second_field_lines : 0x80 | line);
        bytes.insert(bytes.end(), {0x55, 0x55, 0x27});
        bytes.insert(bytes.end(), lines[index].bytes.begin(), lines[index].bytes.end());
    }
    close(bytes, counter);
    return Packet::of_bytes(type, bytes);
}

Parsed<SubtitlePacket> SubtitlePacket::from(const Packet& packet) {
    const Bytes bytes = packet.bytes();
    constexpr std::size_t least = subtitle_header_bytes + footer_bytes;
    if (bytes.size() < least || counter_at(bytes, 0) != 0x5115 || bytes[2] != bytes.size() ||
        (bytes.size() - least) % subtitle_line_bytes != 0 ||
        bytes[bytes.size() - footer_bytes] != footer_id) {
        return wrong("it has no header of a subtitle packet, or a wrong length");
    }
    // Both are in use.
    if (sum_of(bytes) != 0 && sum_of(bytes) != 0xFF) {
        return wrong("its bytes add up to neither 00 nor FF");
    }
    SubtitlePacket content{counter_at(bytes, bytes.size() - 3), {}};
    content.lines.resize((bytes.size() - least) / subtitle_line_bytes);
    for (std::size_t index = 0; index < content.lines.size(); ++index) {
        Line& line = content.lines[index];
        const std::uint8_t descriptor = bytes[4 + index];
        line.line = static_cast<int>(bits_of(descriptor, 0, 5)) +
                    (bits_of(descriptor, 7, 1) != 0 ? 0 : second_field_lines);
        std::copy_n(&bytes[subtitle_header_bytes + (index * subtitle_line_bytes) + 3],
                    line.bytes.size(), line.bytes.begin());
    }
    return content;
}

} // namespace bp::sdi
