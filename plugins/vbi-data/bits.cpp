#include "vbi-data/bits.hpp"

#include "base/text.hpp"

#include <charconv>

namespace bp::vbi {

std::optional<unsigned> parse_hex(std::string_view text, std::size_t most_digits) {
    text = base::trimmed(text);
    text.remove_prefix(text.starts_with("0x") || text.starts_with("0X") ? 2 : 0);
    unsigned value = 0;
    const char* const end = text.data() + text.size();
    if (text.empty() || text.size() > most_digits ||
        std::from_chars(std::to_address(text.begin()), end, value, 16).ptr != end) {
        return std::nullopt;
    }
    return value;
}

} // namespace bp::vbi
