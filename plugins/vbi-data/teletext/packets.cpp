#include "vbi-data/teletext/packets.hpp"

#include "base/text.hpp"
#include "vbi-data/bits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace bp::vbi::teletext {
namespace {

constexpr std::array<std::uint8_t, 16> hamming_codes{
    0x15, 0x02, 0x49, 0x5E, 0x64, 0x73, 0x38, 0x2F, 0xD0, 0xC7, 0x8C, 0x9B, 0xA1, 0xB6, 0xFD, 0xEA};
constexpr unsigned any_subcode = 0x3F7F;
constexpr int label_row = 30;
constexpr int label_byte = 9;
constexpr int label_nibbles = 13;

constexpr unsigned reversed(unsigned value, int count) {
    unsigned result = 0;
    for (int bit = 0; bit < count; ++bit) {
        result = (result << 1) | bits_of(value, bit, 1);
    }
    return result;
}

Packet addressed(Address address) {
    const auto code = static_cast<unsigned>((address.row << 3) | (address.magazine % 8));
    return {hamming(code), hamming(code >> 4)};
}

void put_text(std::span<std::uint8_t> bytes, std::string_view text) {
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        bytes[index] =
            with_parity(index < text.size() ? static_cast<std::uint8_t>(text[index]) : ' ');
    }
}

/// Lowest nibble first.
void put_nibbles(Packet& packet, int first, int count, std::uint64_t value) {
    for (int index = 0; index < count; ++index) {
        packet.at(first + index) = hamming(bits_of(value, 4 * index, 4));
    }
}

std::optional<std::uint64_t> nibbles_at(const Packet& packet, int first, int count) {
    std::uint64_t value = 0;
    for (int index = 0; index < count; ++index) {
        const std::optional<unsigned> nibble = from_hamming(packet.at(first + index));
        if (!nibble) {
            return std::nullopt;
        }
        value |= std::uint64_t{*nibble} << (4 * index);
    }
    return value;
}

/// Six nibbles, with the three bits that a link has for its magazine among the subcode.
unsigned link_code(PageNumber number, unsigned magazine_bits) {
    return (number.code & 0xFF) | (any_subcode << 8) | ((magazine_bits & 1) << 15) |
           ((magazine_bits >> 1) << 22);
}

// Hamming 24/18: the places count from 1, those that are powers of two hold checks, and the last
// makes the whole odd.
unsigned failed_checks(unsigned word) {
    unsigned checks = 0b11111;
    for (int place = 1; place < 24; ++place) {
        checks ^= bits_of(word, place - 1, 1) * place;
    }
    return checks;
}

unsigned triplet_word(unsigned data) {
    unsigned word = (bits_of(data, 0, 1) << 2) | (bits_of(data, 1, 3) << 4) |
                    (bits_of(data, 4, 7) << 8) | (bits_of(data, 11, 7) << 16);
    const unsigned checks = failed_checks(word);
    for (int check = 0; check < 5; ++check) {
        word |= bits_of(checks, check, 1) << ((1 << check) - 1);
    }
    return word | (is_odd(word) ? 0 : 1U << 23);
}

std::optional<unsigned> triplet_at(const Packet& packet, int index) {
    const int first = 3 + (3 * index);
    unsigned word = packet.at(first) | (packet.at(first + 1) << 8) | (packet.at(first + 2) << 16);
    if (const unsigned place = failed_checks(word); place != 0) {
        if (is_odd(word) || place > 23) {
            return std::nullopt;
        }
        word ^= 1U << (place - 1);
    }
    return bits_of(word, 2, 1) | (bits_of(word, 4, 3) << 1) | (bits_of(word, 8, 7) << 4) |
           (bits_of(word, 16, 7) << 11);
}

/// A label goes highest bit first, and nibbles lowest bit first.
std::uint64_t reversed_label(std::uint64_t bits) {
    constexpr int half = 2 * label_nibbles;
    return (std::uint64_t{reversed(bits_of(bits, 0, half), half)} << half) |
           reversed(bits_of(bits, half, half), half);
}

} // namespace

std::uint8_t hamming(unsigned nibble) {
    return hamming_codes.at(nibble & 15);
}

std::optional<unsigned> from_hamming(std::uint8_t byte) {
    for (unsigned nibble = 0; nibble < hamming_codes.size(); ++nibble) {
        if (std::popcount(static_cast<unsigned>(byte ^ hamming_codes.at(nibble))) <= 1) {
            return nibble;
        }
    }
    return std::nullopt;
}

std::optional<Address> address_of(const Packet& packet) {
    const std::optional<std::uint64_t> code = nibbles_at(packet, 0, 2);
    if (!code) {
        return std::nullopt;
    }
    const auto magazine = static_cast<int>(bits_of(*code, 0, 3));
    return Address{magazine == 0 ? 8 : magazine, static_cast<int>(*code >> 3)};
}

bool has_exact_address(const Packet& packet) {
    return std::ranges::count(hamming_codes, packet[0]) > 0 &&
           std::ranges::count(hamming_codes, packet[1]) > 0;
}

std::optional<PageNumber> PageNumber::parse(std::string_view text) {
    const std::optional<unsigned> code = parse_hex(text, 3);
    return code && *code >= 0x100 && *code <= 0x8FF ? std::optional(PageNumber{*code})
                                                    : std::nullopt;
}

std::optional<int> PageNumber::decimal() const {
    const std::optional<std::int64_t> number = base::parse_integer(to_string());
    return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::string PageNumber::to_string() const {
    return fmt::format("{:03X}", code);
}

Packet header_packet(const Header& header, std::string_view text) {
    Packet packet = addressed({header.number.magazine(), 0});
    put_nibbles(packet, 2, 8,
                (header.number.code & 0xFF) | ((header.subcode & any_subcode) << 8) |
                    (bits_of(header.control, 4, 1) << 15) | (bits_of(header.control, 5, 7) << 22) |
                    (reversed(header.national_option, 3) << 29));
    put_text(std::span(packet).subspan(2 + header_text_column), text);
    return packet;
}

Packet row_packet(Address address, std::string_view text) {
    Packet packet = addressed(address);
    put_text(std::span(packet).subspan(2), text);
    return packet;
}

std::optional<Header> header_of(const Packet& packet) {
    const std::optional<Address> address = address_of(packet);
    const auto bits = address && address->row == 0 ? nibbles_at(packet, 2, 8) : std::nullopt;
    if (!address || !bits) {
        return std::nullopt;
    }
    return Header{{(static_cast<unsigned>(address->magazine) << 8) | bits_of(*bits, 0, 8)},
                  bits_of(*bits, 8, 16) & any_subcode,
                  (bits_of(*bits, 15, 1) << 4) | (bits_of(*bits, 22, 7) << 5),
                  reversed(bits_of(*bits, 29, 3), 3)};
}

Packet triplets_packet(Address address, unsigned designation,
                       const std::array<unsigned, 13>& triplets) {
    Packet packet = addressed(address);
    packet[2] = hamming(designation);
    for (int byte = 0; byte < 3 * std::ssize(triplets); ++byte) {
        packet.at(3 + byte) =
            static_cast<std::uint8_t>(triplet_word(triplets.at(byte / 3)) >> (8 * (byte % 3)));
    }
    return packet;
}

Packet sets_packet(int magazine, Sets sets) {
    return triplets_packet(
        {magazine, 28}, 0,
        {(sets.first << 7) | (bits_of(sets.second, 0, 4) << 14), sets.second >> 4});
}

std::optional<Sets> sets_of(const Packet& packet) {
    const std::optional<unsigned> first = triplet_at(packet, 0);
    const std::optional<unsigned> second = triplet_at(packet, 1);
    if (from_hamming(packet[2]) != 0U || !first || !second || bits_of(*first, 0, 4) != 0) {
        return std::nullopt;
    }
    return Sets{bits_of(*first, 7, 7), bits_of(*first, 14, 4) | (bits_of(*second, 0, 3) << 4)};
}

Packet links_packet(int magazine, const std::array<PageNumber, 6>& links) {
    Packet packet = addressed({magazine, 27});
    packet[2] = hamming(0);
    for (int index = 0; index < std::ssize(links); ++index) {
        const PageNumber link = links.at(index);
        put_nibbles(packet, 3 + (6 * index), 6, link_code(link, (link.magazine() ^ magazine) & 7));
    }
    // Row 24 is shown. The page's check word, which is optional for receivers, stays 0.
    packet[39] = hamming(0xF);
    return packet;
}

Packet label_packet(const ProgrammeLabel& label, std::string_view status) {
    Packet packet = addressed({8, label_row});
    packet[2] = hamming(2);
    put_nibbles(packet, 3, 6, link_code({}, 1));
    // The label takes effect at once.
    constexpr std::uint64_t mode_identifier = std::uint64_t{1} << 45;
    put_nibbles(packet, label_byte, label_nibbles,
                reversed_label((std::uint64_t{label.sound} << 46) | mode_identifier |
                               (std::uint64_t{label.cni >> 12} << 40) | label.tail()));
    put_text(std::span(packet).subspan(label_byte + label_nibbles), status);
    return packet;
}

std::optional<ProgrammeLabel> label_of(const Packet& packet) {
    const std::optional<Address> address = address_of(packet);
    if (!address || address->magazine != 8 || address->row != label_row ||
        from_hamming(packet[2]).value_or(0) / 2 != 1) {
        return std::nullopt;
    }
    const std::optional<std::uint64_t> nibbles = nibbles_at(packet, label_byte, label_nibbles);
    if (!nibbles) {
        return std::nullopt;
    }
    const std::uint64_t bits = reversed_label(*nibbles);
    ProgrammeLabel label = ProgrammeLabel::from_tail(bits);
    label.cni |= bits_of(bits, 40, 4) << 12;
    label.sound = bits_of(bits, 46, 2);
    return label;
}

std::optional<int> bad_bytes(const Packet& packet, Address address) {
    if (address.row > rows) {
        return std::nullopt;
    }
    const int text = address.row == 0 ? 2 + header_text_column : 2;
    int bad = 0;
    for (int index = 2; index < std::ssize(packet); ++index) {
        const std::uint8_t byte = packet.at(index);
        bad += (index < text ? from_hamming(byte).has_value() : is_odd(byte)) ? 0 : 1;
    }
    return bad;
}

} // namespace bp::vbi::teletext
