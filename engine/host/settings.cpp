#include "host/settings.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bp::host {

namespace {

void check_number(const ParameterInfo& parameter, double value) {
    if (parameter.type == Type::integer && value != std::floor(value)) {
        throw Failure::refused(fmt::format("{} is not a whole number", value));
    }
    if (parameter.has_range() && (value < parameter.minimum || value > parameter.maximum)) {
        throw Failure::refused(fmt::format("{} is outside the range {} to {}", value,
                                           parameter.minimum, parameter.maximum));
    }
}

Setting checked_number(const ParameterInfo& parameter, const std::string& text) {
    const Curve curve = Curve::parse(text);
    if (!curve.keys().empty() && !parameter.keyframes) {
        throw Failure::refused("it takes no keyframes");
    }
    check_number(parameter, curve.at(0));
    for (const Curve::Key& key : curve.keys()) {
        check_number(parameter, key.value);
    }
    return {curve.to_string(), curve};
}

Setting checked_switch(const std::string& text) {
    const std::string word = base::lower_case(text);
    if (word == "on" || word == "yes" || word == "true" || word == "1") {
        return {"on", Curve(1)};
    }
    if (word == "off" || word == "no" || word == "false" || word == "0") {
        return {"off", Curve(0)};
    }
    throw Failure::refused("'" + text + "' is neither on nor off");
}

Setting checked_choice(const ParameterInfo& parameter, const std::string& text) {
    const std::string word = base::lower_case(text);
    const auto found = std::ranges::find(parameter.choices, word, base::lower_case);
    if (found == parameter.choices.end()) {
        throw Failure::refused("'" + text + "' is not one of " +
                               base::join(parameter.choices, ", ") +
                               base::did_you_mean(word, parameter.choices));
    }
    return {*found, Curve(static_cast<double>(found - parameter.choices.begin()))};
}

Failure unknown_parameter(const Plugin& plugin, const std::string& key) {
    std::vector<std::string> known;
    known.reserve(plugin.parameters.size());
    for (const ParameterInfo& parameter : plugin.parameters) {
        known.push_back(parameter.id);
    }
    const std::string list =
        known.empty() ? " It takes none." : " It takes " + base::join(known, ", ") + '.';
    return Failure::refused("there is no parameter '" + key + "'" + base::did_you_mean(key, known) +
                            list);
}

} // namespace

Setting checked_value(const ParameterInfo& parameter, const std::string& text) {
    try {
        if (parameter.is_numeric()) {
            return checked_number(parameter, text);
        }
        if (parameter.type == Type::on_off) {
            return checked_switch(text);
        }
        return parameter.type == Type::choice ? checked_choice(parameter, text) : Setting{text, {}};
    } catch (const Failure& failure) {
        throw failure.in(parameter.id);
    }
}

Settings default_settings(const Plugin& plugin) {
    Settings settings;
    for (const ParameterInfo& parameter : plugin.parameters) {
        if (!parameter.fallback.empty()) {
            settings[parameter.id] = checked_value(parameter, parameter.fallback);
        }
    }
    return settings;
}

Settings checked_settings(const Plugin& plugin, const Spec& spec) try {
    Settings settings = default_settings(plugin);
    for (const auto& [key, text] : spec.values) {
        const ParameterInfo* parameter = plugin.parameter(key);
        if (parameter == nullptr) {
            throw unknown_parameter(plugin, key);
        }
        if (text.empty() && parameter->type != Type::text) {
            throw Failure::refused("'" + key + "' has no value");
        }
        settings[key] = checked_value(*parameter, text);
    }
    for (const ParameterInfo& parameter : plugin.parameters) {
        if (parameter.required && !settings.contains(parameter.id)) {
            throw Failure::refused(fmt::format("it needs '{0}', as in {1}:{0}=... ({2})",
                                               parameter.id, plugin.id, parameter.help));
        }
    }
    return settings;
} catch (const Failure& failure) {
    throw failure.in(plugin.id);
}

} // namespace bp::host
