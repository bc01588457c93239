// A path whose file name has a place for a number.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace bp::base {

struct NumberedName {
    std::string before;
    /// At least.
    std::size_t digits = 1;
    std::string after;

    [[nodiscard]] std::string path_for(std::int64_t number) const;
};

/// Around the last %d, %04d or #### in the file's name. One # alone is taken for part of the name.
std::optional<NumberedName> numbered_name(const std::string& path);

} // namespace bp::base
