#include "sdi/edh.hpp"

#include "base/text.hpp"
#include "sdi/crc.hpp"

namespace bp::sdi::edh {
namespace {

constexpr int user_words = packet_words - packet_overhead;

void put_check(std::optional<std::uint16_t> check, std::span<std::uint8_t> bytes) {
    const unsigned bits = check ? *check | (1U << 17) : 0;
    for (int index = 0; index < 3; ++index) {
        bytes[index] = static_cast<std::uint8_t>(bits_of(bits, 6 * index, 6) << 2);
    }
}

std::optional<std::uint16_t> check_in(Words words) {
    const unsigned bits =
        bits_of(words[0], 2, 6) | (bits_of(words[1], 2, 6) << 6) | (bits_of(words[2], 2, 4) << 12);
    return bits_of(words[2], 7, 1) != 0 ? std::optional(static_cast<std::uint16_t>(bits))
                                        : std::nullopt;
}

} // namespace

Coverage coverage_of(const Raster& raster, int field) {
    if (raster.lines() == 525) {
        return field == 0 ? Coverage{272, {21, 262}, {12, 271}} : Coverage{9, {284, 525}, {275, 8}};
    }
    return field == 0 ? Coverage{318, {24, 310}, {8, 317}} : Coverage{5, {336, 622}, {321, 4}};
}

Checks checks_of(const Raster& raster, int field, const LineSource& lines) {
    const Coverage coverage = coverage_of(raster, field);
    const LineRange range = coverage.full_field;
    std::uint16_t picture = 0;
    std::uint16_t whole = 0;
    const int last = range.last + (range.last < range.first ? raster.lines() : 0);
    for (int count = range.first; count <= last; ++count) {
        const int line = ((count - 1) % raster.lines()) + 1;
        const Words words = lines(line, count > raster.lines());
        whole = field_crc(words.subspan(count == range.first ? reference_words : 0), whole);
        if (coverage.active_picture.contains(line)) {
            picture = field_crc(words.subspan(raster.first_active_word()), picture);
        }
    }
    return {picture, whole};
}

Packet packet_of(const Report& report, const Raster& raster, int field) {
    std::array<std::uint8_t, user_words> bytes{};
    put_check(report.checks.active_picture, bytes);
    put_check(report.checks.full_field, std::span(bytes).subspan(3));
    bytes[6] = static_cast<std::uint8_t>(report.ancillary_flags << 2);
    bytes[7] = static_cast<std::uint8_t>(report.picture_flags << 2);
    bytes[8] = static_cast<std::uint8_t>(report.field_flags << 2);
    const int offset = raster.sav_word() - raster.first_ancillary_word() - packet_words;
    return Packet::of_bytes(type, bytes,
                            {coverage_of(raster, field).packet_line, offset, Space::horizontal});
}

std::optional<Report> report_in(const Packet& packet) {
    if (packet.type() != type || packet.count() != user_words || !packet.fault().empty()) {
        return std::nullopt;
    }
    const Words words = packet.user_words();
    return Report{{check_in(words), check_in(words.subspan(3))},
                  bits_of(words[6], 2, 5),
                  bits_of(words[7], 2, 5),
                  bits_of(words[8], 2, 5)};
}

unsigned passed_on(unsigned flags, bool is_wrong_here) {
    constexpr unsigned here = flag::detected_here | flag::internal_here;
    return (flags & ~here) | ((flags & here) << 1) | (is_wrong_here ? flag::detected_here : 0);
}

std::string flags_text(unsigned flags) {
    constexpr std::array names{"edh", "eda", "idh", "ida", "ues"};
    std::vector<std::string> set;
    for (int bit = 0; bit < std::ssize(names); ++bit) {
        if (bits_of(flags, bit, 1) != 0) {
            set.emplace_back(names.at(bit));
        }
    }
    return set.empty() ? "none" : base::join(set, ", ");
}

} // namespace bp::sdi::edh
