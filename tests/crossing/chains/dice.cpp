#include "crossing/chains/dice.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::test {
namespace {

/// A declaration does not tell the form of a text, so these are the usual ones.
constexpr std::array common_texts{"1",    "19",    "50",  "335",         "888",         "19+332",
                                  "2/1",  "3/1",   "4M",  "10:00:00:00", "23:59:59;28", "Привет",
                                  "1234", "1+2/-", "7-9", "12-24T20:15", "0",           "-1"};

} // namespace

Spec Dice::spec_for(const host::Plugin& plugin) {
    Spec spec{plugin.id, {}};
    const std::size_t wanted = one_of(std::array{0, 1, 2, 2, 3, 6});
    for (const host::ParameterInfo& parameter : plugin.parameters) {
        if (parameter.required || below(plugin.parameters.size() + 1) < wanted) {
            spec.set(parameter.id, value_for(parameter));
        }
    }
    return spec;
}

std::string Dice::value_for(const host::ParameterInfo& parameter) {
    if (parameter.is_numeric()) {
        const std::string first = number_for(parameter);
        const bool is_keyed = parameter.keyframes && below(4) == 0;
        return is_keyed ? fmt::format("{}@0~{}@2", first, number_for(parameter)) : first;
    }
    if (parameter.type == Type::on_off) {
        return one_of(std::array{"on", "off"});
    }
    if (parameter.type == Type::clip) {
        return one_of(material_.clips).path;
    }
    if (!parameter.choices.empty()) {
        return one_of(parameter.choices);
    }
    return parameter.type == Type::file ? one_of(material_.texts) : one_of(common_texts);
}

std::string Dice::number_for(const host::ParameterInfo& parameter) {
    const double least = parameter.has_range() ? parameter.minimum : -1000;
    const double most = parameter.has_range() ? parameter.maximum : 1000;
    const double share = static_cast<double>(below(1025)) / 1024;
    // Faults gather at the ends, and the useful values of a wide range near its start.
    const double way = one_of(std::array{0.0, 1.0, share, share, std::pow(share, 4)});
    const double value = std::lerp(least, most, way);
    return parameter.type == Type::integer ? std::to_string(std::llround(value))
                                           : fmt::format("{}", value);
}

} // namespace bp::test
