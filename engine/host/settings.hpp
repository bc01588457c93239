// The values of a node's parameters, checked against their declarations.
#pragma once

#include "base/spec.hpp"
#include "host/plugin.hpp"
#include "signal/curve.hpp"

#include <map>

namespace bp::host {

struct Setting {
    /// In one spelling, so that equal values compare equal.
    std::string text;
    std::optional<Curve> number;
};

/// By parameter ID. One that was left out has its default, or is absent.
using Settings = std::map<std::string, Setting, std::less<>>;

/// These throw a Failure that says what would be right.
Setting checked_value(const ParameterInfo& parameter, const std::string& text);
Settings checked_settings(const Plugin& plugin, const Spec& spec);

Settings default_settings(const Plugin& plugin);

} // namespace bp::host
