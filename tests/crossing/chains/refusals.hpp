// Reads a refusal as a user would, for something to do about it.
#pragma once

#include "host/registry.hpp"

namespace bp::test {

/// The step that it says to add, as in "add the step timebase" or "add -f convert:to=576i25".
std::optional<Spec> step_named_in(const std::string& message, const host::Registry& registry);

/// Those of the plugin's parameters whose IDs are among its words.
std::vector<std::string> parameters_named_in(const std::string& message,
                                             const host::Plugin& plugin);

/// The value that it proposes for a parameter, as in "colours=source".
std::optional<std::string> value_named_in(const std::string& message, const std::string& parameter);

/// Whether it lays the blame on what comes in.
bool blames_the_input(const std::string& message);
/// Whether it tells of the one conversion that the product lacks: between HDR and SDR.
bool tells_of_no_conversion(const std::string& message);

} // namespace bp::test
