// Controls for a plugin's parameters, made from their declarations.
#pragma once

#include "host/plugin.hpp"
#include "host/spec.hpp"

namespace bp::desktop {

/// True if `spec` was changed. Keyframes are set at `frame`.
bool parameter_controls(const host::Plugin& plugin, host::Spec& spec, std::int64_t frame);

/// Starts a row with a label; the control comes next and fills the rest.
void row_label(std::string_view label, bool is_set = true);

} // namespace bp::desktop
