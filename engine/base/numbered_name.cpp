#include "base/numbered_name.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::base {

std::string NumberedName::path_for(std::int64_t number) const {
    return fmt::format("{}{:0{}}{}", before, number, digits, after);
}

std::optional<NumberedName> numbered_name(const std::string& path) {
    constexpr std::size_t most_digits = 20;
    std::optional<NumberedName> last;
    for (std::size_t at = path.rfind('/') + 1; at < path.size(); ++at) {
        const bool is_hash = path[at] == '#';
        const std::size_t end =
            std::min(path.find_first_not_of(is_hash ? "#" : "0123456789", at + 1), path.size());
        if (is_hash && end > at + 1) {
            last = {path.substr(0, at), end - at, path.substr(end)};
            at = end - 1;
        } else if (path[at] == '%' && path[end] == 'd') {
            const std::size_t digits = std::strtoul(&path[at + 1], nullptr, 10);
            last = {path.substr(0, at), std::min(digits, most_digits), path.substr(end + 1)};
        }
    }
    return last;
}

} // namespace bp::base
