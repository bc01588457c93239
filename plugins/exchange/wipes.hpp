// Wipes as lists number them.
#pragma once

#include "exchange/losses.hpp"
#include "project/wipes.hpp"

namespace bp::exchange {

/// Any number is kept, so that it can be written back.
inline int known_wipe(std::int64_t number, const std::string& where, Losses& losses) {
    const auto pattern = static_cast<int>(std::clamp<std::int64_t>(number, 0, 9999));
    if (project::wipe_numbered(pattern).number != pattern) {
        losses.add("wipes of other patterns than ours are shown as a wipe from the left", where);
    }
    return pattern;
}

} // namespace bp::exchange
