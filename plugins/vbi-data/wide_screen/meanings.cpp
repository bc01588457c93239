#include "vbi-data/wide_screen/meanings.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace bp::vbi::wss {

const Format& format_of(Bits bits) {
    const auto* const found = std::ranges::find(formats, bits & format_bits, &Format::bits);
    return formats.at(found - formats.begin());
}

std::string flags_text(Bits bits) {
    std::vector<std::string> flags;
    for (const Switch& one : switches) {
        if ((bits & one.bit) != 0) {
            flags.emplace_back(one.id);
        }
    }
    if ((bits & subtitles_inside) != 0) {
        flags.emplace_back("open-subtitles=inside");
    }
    if ((bits & subtitles_outside) != 0) {
        flags.emplace_back("open-subtitles=outside");
    }
    return base::join(flags, ", ");
}

std::optional<Reading> reading_from(const analogue::Trace& trace) {
    const std::optional<Bits> bits = slice(trace);
    if (!bits) {
        return std::nullopt;
    }
    return Reading{
        .service = Service::wss,
        .is_faulty = !has_right_parity(*bits),
        .bytes = {static_cast<std::uint8_t>(*bits), static_cast<std::uint8_t>(*bits >> 8)}};
}

} // namespace bp::vbi::wss
