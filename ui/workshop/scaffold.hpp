// Makes the folder of a new plugin, from the templates among the assets.
#pragma once

#include "host/registry.hpp"

#include <array>

namespace bp::workshop {

inline constexpr std::array plugin_kinds{BP_KIND_STEP, BP_KIND_SOURCE, BP_KIND_SINK, BP_KIND_SCOPE,
                                         BP_KIND_METER};

/// The folder's name is the plugin's ID, which it returns. It appears whole or not at all. Throws a
/// Failure.
std::string make_plugin_project(const host::Registry& registry, const std::string& folder,
                                const std::string& kind);

/// As a shell would find this program.
std::string program_word();

} // namespace bp::workshop
