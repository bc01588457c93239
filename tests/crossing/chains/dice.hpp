// Seeded choices, and values for any plugin from its declaration alone.
#pragma once

#include "crossing/chains/material.hpp"

#include <random>

namespace bp::test {

class Dice {
public:
    Dice(std::uint32_t seed, const Material& material) : random_(seed), material_(material) {}

    std::size_t below(std::size_t count) { return random_() % count; }
    template <typename Range> auto one_of(const Range& range) { return range[below(range.size())]; }

    /// With all required parameters, and a few others.
    Spec spec_for(const host::Plugin& plugin);
    std::string value_for(const host::ParameterInfo& parameter);

private:
    std::string number_for(const host::ParameterInfo& parameter);

    std::mt19937 random_;
    const Material& material_;
};

} // namespace bp::test
