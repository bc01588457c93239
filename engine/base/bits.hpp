// Fields of bits within a word.
#pragma once

#include <cstdint>

namespace bp::base {

constexpr unsigned bits_of(std::uint64_t value, int lowest, int count) {
    return static_cast<unsigned>((value >> lowest) & ((std::uint64_t{1} << count) - 1));
}

} // namespace bp::base
