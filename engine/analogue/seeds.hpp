// Seeds for noise, which are the same on every machine.
#pragma once

#include <array>
#include <cstdint>
#include <random>

namespace bp::analogue {

/// Each depends on the low 32 bits of all the numbers.
template <std::size_t Count>
std::array<std::uint32_t, Count> seeds_from(std::initializer_list<std::int64_t> numbers) {
    std::array<std::uint32_t, Count> seeds{};
    std::seed_seq(numbers).generate(seeds.begin(), seeds.end());
    return seeds;
}

} // namespace bp::analogue
