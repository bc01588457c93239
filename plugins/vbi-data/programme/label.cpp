#include "vbi-data/programme/label.hpp"

#include "base/text.hpp"
#include "vbi-data/bits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <regex>

namespace bp::vbi {
namespace {

constexpr unsigned pil_of(unsigned day, unsigned month, unsigned hour, unsigned minute) {
    return (day << 15) | (month << 11) | (hour << 6) | minute;
}

constexpr std::array<std::pair<std::string_view, unsigned>, 5> service_codes{{
    {"timer-control", pil_of(0, 15, 31, 63)},
    {"inhibit", pil_of(0, 15, 30, 63)},
    {"interruption", pil_of(0, 15, 29, 63)},
    {"continue", pil_of(0, 15, 28, 63)},
    {"no-label", pil_of(15, 15, 31, 63)},
}};

std::optional<unsigned> parse_date(const std::string& text) {
    static const std::regex month_first(R"((?:\d{4}-)?(\d\d?)-(\d\d?)[ t]+(\d\d?):(\d\d))");
    static const std::regex day_first(R"((\d\d?)\.(\d\d?)(?:\.(?:\d{4})?)?[ t]+(\d\d?):(\d\d))");
    constexpr std::size_t longest = 40;
    std::smatch parts;
    const bool is_day_first = text.size() < longest && std::regex_match(text, parts, day_first);
    if (!is_day_first && (text.size() >= longest || !std::regex_match(text, parts, month_first))) {
        return std::nullopt;
    }
    const auto number = [&](int index) { return static_cast<unsigned>(std::stoi(parts[index])); };
    const unsigned day = number(is_day_first ? 1 : 2);
    const unsigned month = number(is_day_first ? 2 : 1);
    if (!(std::chrono::month(month) / std::chrono::day(day)).ok() || number(3) > 23 ||
        number(4) > 59) {
        return std::nullopt;
    }
    return pil_of(day, month, number(3), number(4));
}

unsigned typed_pil(const Setup& setup, const Parameter& parameter) {
    const std::string text = base::lower_case(base::trimmed(setup.text(parameter)));
    for (const auto& [name, pil] : service_codes) {
        if (text == name) {
            return pil;
        }
    }
    if (const std::optional<unsigned> pil = parse_date(text)) {
        return *pil;
    }
    throw Refusal(
        fmt::format("{}: '{}' is neither a month, day and time such as 12-24T20:15 nor one "
                    "of timer-control, inhibit, interruption, continue and no-label",
                    parameter.id, setup.text(parameter)));
}

unsigned typed_hex(const Setup& setup, const Parameter& parameter, std::size_t digits) {
    if (const std::optional<unsigned> value = parse_hex(setup.text(parameter), digits)) {
        return *value;
    }
    throw Refusal(fmt::format("{}: '{}' is not a hexadecimal number of up to {} digits",
                              parameter.id, setup.text(parameter), digits));
}

std::vector<std::string> sound_names() {
    return base::split(sound_parameter.choices, '|');
}

} // namespace

ProgrammeLabel ProgrammeLabel::typed(const Setup& setup, const Parameter& label,
                                     std::size_t cni_digits) {
    const std::vector<std::string> sounds = sound_names();
    const auto sound = std::ranges::find(sounds, setup.text(sound_parameter)) - sounds.begin();
    return {typed_hex(setup, cni_parameter, cni_digits), typed_pil(setup, label),
            static_cast<unsigned>(sound), typed_hex(setup, type_parameter, 2)};
}

std::uint64_t ProgrammeLabel::tail() const {
    return (std::uint64_t{bits_of(cni, 6, 2)} << 38) | (std::uint64_t{pil} << 18) |
           (bits_of(cni, 8, 4) << 14) | (bits_of(cni, 0, 6) << 8) | type;
}

ProgrammeLabel ProgrammeLabel::from_tail(std::uint64_t tail) {
    return {.cni = (bits_of(tail, 14, 4) << 8) | (bits_of(tail, 38, 2) << 6) | bits_of(tail, 8, 6),
            .pil = bits_of(tail, 18, 20),
            .type = bits_of(tail, 0, 8)};
}

std::string ProgrammeLabel::date_text() const {
    for (const auto& [name, code] : service_codes) {
        if (pil == code) {
            return std::string(name);
        }
    }
    return fmt::format("{:02}-{:02} {:02}:{:02}", bits_of(pil, 11, 4), bits_of(pil, 15, 5),
                       bits_of(pil, 6, 5), bits_of(pil, 0, 6));
}

std::string ProgrammeLabel::to_string() const {
    return fmt::format("CNI {:03X}, {}, {}, type {:02X}", cni, date_text(),
                       sound == 0 ? "sound unknown" : sound_names().at(sound), type);
}

} // namespace bp::vbi
