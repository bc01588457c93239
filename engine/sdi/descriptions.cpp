#include "sdi/descriptions.hpp"

#include "base/text.hpp"
#include "sdi/audio.hpp"
#include "sdi/data_packets.hpp"
#include "sdi/edh.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace bp::sdi {
namespace {

std::string text_of(const TimecodePacket& content) {
    constexpr std::array sources{"LTC", "VITC1", "VITC2"};
    const auto source = static_cast<std::size_t>(content.source);
    const auto [hours, minutes, seconds, frames] = content.label;
    return fmt::format("{} {:02}:{:02}:{:02}{}{:02}{}, user bits {:08X}",
                       source < sources.size() ? sources.at(source) : "other", hours, minutes,
                       seconds, content.drop_frame ? ';' : ':', frames,
                       content.field_mark ? ".1" : "", content.user_bits.groups);
}

std::string text_of(const AfdPacket& content) {
    std::string text =
        fmt::format("{:04b} in {}: {}", content.afd.code,
                    content.afd.wide_frame != 0 ? "16:9" : "4:3", afd_meaning(content.afd.code));
    if (content.bars != AfdPacket::Bars::none) {
        text += fmt::format("; bars to {} {} and from {}",
                            content.bars == AfdPacket::Bars::top_and_bottom ? "line" : "sample",
                            content.edges[0], content.edges[1]);
    }
    return text;
}

std::string rate_text(Rational rate) {
    return fmt::format("{:.4g}", rate.to_double());
}

std::string text_of(const PayloadId& content) {
    const std::map<int, std::string> interfaces{
        {0x81, "SD"}, {0x84, "720 lines"}, {0x85, "1080 lines"}, {0x89, "1080 lines at 3 Gbit/s"}};
    const auto known = interfaces.find(content.code);
    const bool is_segmented =
        content.is_progressive_picture && !content.is_progressive_transport && content.code != 0x84;
    const char* const scan = content.is_progressive_picture ? "progressive" : "interlaced";
    return fmt::format(
        "{}, {}, {} frames a second, {}, {} bits{}",
        known != interfaces.end() ? known->second : fmt::format("payload {:02X}", content.code),
        is_segmented ? "segmented" : scan, content.rate ? rate_text(*content.rate) : "unknown",
        content.sampling == 0 ? "4:2:2" : fmt::format("sampling {}", content.sampling),
        content.has_ten_bits ? "10" : "not 10", content.is_wide ? ", 16:9" : "");
}

std::string text_of(const CaptionPair& pair) {
    return fmt::format("field {} {:02X} {:02X}", static_cast<int>(pair.kind) + 1, pair.bytes[0],
                       pair.bytes[1]);
}

std::string text_of(const Line21Packet& content) {
    return text_of(content.pair);
}

std::string text_of(const CaptionPacket& content) {
    std::vector<std::string> parts{
        fmt::format("number {} at {}", content.counter, rate_text(content.rate))};
    int of_708 = 0;
    for (const CaptionPair& pair : content.pairs) {
        if (pair.kind <= CaptionPair::Kind::field_2) {
            parts.push_back(text_of(pair));
        } else {
            of_708 += 2;
        }
    }
    if (of_708 > 0) {
        parts.push_back(fmt::format("{} bytes of CTA-708", of_708));
    }
    if (content.services > 0) {
        parts.push_back(fmt::format("services listed: {}", content.services));
    }
    return base::join(parts, ", ");
}

/// Its address, and the letters that all character sets share. Errors are not corrected.
std::string text_of(const SubtitlePacket::Line& line) {
    unsigned address = 0;
    for (int bit = 0; bit < 8; ++bit) {
        address |= bits_of(line.bytes.at(bit / 4), 1 + (2 * (bit % 4)), 1) << bit;
    }
    const unsigned row = address >> 3;
    std::string words;
    for (const std::uint8_t byte : std::span(line.bytes).subspan(row == 0 ? 10 : 2)) {
        const auto letter = static_cast<char>(byte & 0x7F);
        words += letter > ' ' && letter < 0x7F && row < 26 ? letter : ' ';
    }
    return fmt::format("magazine {} row {} {}", ((address + 7) % 8) + 1, row, base::trimmed(words));
}

std::string text_of(const SubtitlePacket& content) {
    std::vector<std::string> parts{fmt::format("number {}", content.counter)};
    parts.reserve(1 + content.lines.size());
    for (const SubtitlePacket::Line& line : content.lines) {
        parts.push_back(text_of(line));
    }
    return base::join(parts, "; ");
}

std::string text_of(const edh::Report& report) {
    const auto check_text = [](std::optional<std::uint16_t> check) {
        return check ? fmt::format("{:04X}", *check) : "not valid";
    };
    return fmt::format("picture {}, flags {}; field {}, flags {}; ancillary flags {}",
                       check_text(report.checks.active_picture),
                       edh::flags_text(report.picture_flags), check_text(report.checks.full_field),
                       edh::flags_text(report.field_flags),
                       edh::flags_text(report.ancillary_flags));
}

std::string text_of(const audio::Control& control) {
    const std::map<int, const char*> rates{
        {0, "48 kHz"}, {1, "44.1 kHz"}, {2, "32 kHz"}, {7, "free-running"}};
    return fmt::format(
        "{}, {}, {} channels active{}",
        rates.contains(control.rate_code) ? rates.at(control.rate_code) : "unknown rate",
        control.is_asynchronous ? "asynchronous" : "synchronous", std::popcount(control.active),
        control.frame_number > 0 ? fmt::format(", frame {}", control.frame_number) : "");
}

std::string sound_text(const Packet& packet, audio::Kind kind) {
    if (const std::optional<audio::Control> control = audio::control_in(packet)) {
        return text_of(*control);
    }
    if (kind == audio::Kind::hd_data) {
        const auto [quad, phase, is_delayed] = audio::read_hd(packet).first;
        return fmt::format("block {}, phase {}{}: {} {} {} {}", packet.block_number(), phase,
                           is_delayed ? ", delayed" : "", quad[0].sample, quad[1].sample,
                           quad[2].sample, quad[3].sample);
    }
    return fmt::format("block {}, {} samples", packet.block_number(),
                       kind == audio::Kind::sd_data ? packet.count() / 3 : 2 * packet.count());
}

std::string bytes_text(const Packet& packet) {
    constexpr std::size_t most = 16;
    std::string text;
    for (const Word word : packet.user_words().first(std::min(packet.user_words().size(), most))) {
        text += fmt::format("{}{:02X}", text.empty() ? "" : " ", word & 0xFF);
    }
    return packet.user_words().size() > most ? text + " …" : text;
}

/// Nothing for a type whose user words are not known to be bytes.
std::optional<Parsed<std::string>> parsed_text(const Packet& packet, int base) {
    const auto text = [](const auto& content) { return text_of(content); };
    const PacketType type = packet.type();
    if (type == TimecodePacket::type) {
        return TimecodePacket::from(packet, base).map(text);
    }
    if (type == AfdPacket::type) {
        return AfdPacket::from(packet).map(text);
    }
    if (type == PayloadId::type) {
        return PayloadId::from(packet).map(text);
    }
    if (type == CaptionPacket::type) {
        return CaptionPacket::from(packet).map(text);
    }
    if (type == Line21Packet::type) {
        return Line21Packet::from(packet).map(text);
    }
    if (type == SubtitlePacket::type) {
        return SubtitlePacket::from(packet).map(text);
    }
    if (const std::optional<edh::Report> report = edh::report_in(packet)) {
        return text_of(*report);
    }
    return std::nullopt;
}

/// Of a packet that has the form of its type. Empty if what it says makes sense.
std::string nonsense_in(const Packet& packet, int base) {
    if (const auto content = AfdPacket::from(packet);
        content && packet.type() == AfdPacket::type &&
        afd_meaning(content->afd.code) == "reserved") {
        return fmt::format("the code {:04b} is reserved", content->afd.code);
    }
    // A file of packets alone may have its rate wrong, so the frames may count to 30.
    if (const auto content = TimecodePacket::from(packet, base);
        content && packet.type() == TimecodePacket::type &&
        !Timecode::from_label(content->label, 30, false)) {
        return "its digits are no time of day";
    }
    return "";
}

} // namespace

std::string title_of(PacketType type) {
    static const std::map<PacketType, const char*> titles{{TimecodePacket::type, "Timecode"},
                                                          {AfdPacket::type, "AFD"},
                                                          {PayloadId::type, "Payload ID"},
                                                          {CaptionPacket::type, "Caption packet"},
                                                          {Line21Packet::type, "Line-21 captions"},
                                                          {SubtitlePacket::type, "OP-47 subtitles"},
                                                          {edh::type, "EDH"},
                                                          {{0x41, 0x07}, "SCTE 104"},
                                                          {{0x80, 0}, "Deleted"}};
    if (const std::optional<audio::Role> role = audio::role_of(type.did)) {
        constexpr std::array kinds{"Sound", "Extended sound", "Sound control", "Sound",
                                   "Sound control"};
        return fmt::format("{}, group {}", kinds.at(static_cast<std::size_t>(role->kind)),
                           role->group + 1);
    }
    const auto known = titles.find(type);
    return known != titles.end() ? known->second : "Unknown";
}

Description describe(const Packet& packet, int base) {
    Description description{title_of(packet.type()), bytes_text(packet),
                            std::string(packet.fault())};
    if (const std::optional<audio::Role> role = audio::role_of(packet.type().did)) {
        description.content = sound_text(packet, role->kind);
    } else if (const auto parsed = parsed_text(packet, base); parsed && description.fault.empty()) {
        (*parsed ? description.content : description.fault) = *parsed ? **parsed : parsed->error();
        description.fault = *parsed ? nonsense_in(packet, base) : description.fault;
        if (!std::ranges::all_of(packet.user_words(), has_parity)) {
            description.fault = "a user word has wrong parity";
        }
    }
    return description;
}

std::string_view afd_meaning(int code) {
    static const std::map<int, std::string_view> meanings{{0, "undefined"},
                                                          {2, "16:9 at the top"},
                                                          {3, "14:9 at the top"},
                                                          {4, "wider than 16:9"},
                                                          {8, "the full frame"},
                                                          {9, "4:3, centred"},
                                                          {10, "16:9, centred"},
                                                          {11, "14:9, centred"},
                                                          {13, "4:3, protecting 14:9"},
                                                          {14, "16:9, protecting 14:9"},
                                                          {15, "16:9, protecting 4:3"}};
    const auto known = meanings.find(code);
    return known != meanings.end() ? known->second : "reserved";
}

} // namespace bp::sdi
