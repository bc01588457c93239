// Controls for a plugin's parameters, made from their declarations.
#pragma once

#include "base/spec.hpp"
#include "host/plugin.hpp"

namespace bp::desktop {

/// True if `spec` was changed. Keyframes are set at `frame`.
bool parameter_controls(const host::Plugin& plugin, Spec& spec, std::int64_t frame,
                        std::initializer_list<std::string_view> hidden = {});
/// One of them. It gives the new text, which is empty for the default.
std::optional<std::string> parameter_row(const host::ParameterInfo& parameter,
                                         const std::string& given, std::int64_t frame);

/// Rows in the same style for what is no parameter. They give what the user has just entered.
std::optional<std::string> text_row(const char* label, const std::string& value,
                                    const std::string& hint = "", bool takes_keyboard = false);
std::optional<std::size_t> choice_row(const char* label, const std::string& shown,
                                      const std::vector<std::string>& choices);
bool check_row(const char* label, bool is_on, std::string_view help);

/// Names the writer of a file, and offers the others that go by its extension. It gives the one
/// that the user has just chosen, or null.
host::PluginRef writer_row(const std::vector<host::PluginRef>& sinks, const host::PluginRef& chosen,
                           const std::string& path);

/// Starts a row with a label; the control comes next and fills the rest.
void row_label(std::string_view label, bool is_set = true);

} // namespace bp::desktop
