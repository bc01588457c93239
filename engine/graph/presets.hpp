// Chains kept by name. A preset is a text file with a step on each line, as -f takes them.
#pragma once

#include "graph/recipe.hpp"

namespace bp::graph {

/// By name or by path. These throw a Failure that names the file.
std::vector<Recipe::Step> load_preset(const host::Registry& registry, const std::string& name);

/// Among the user's, unless the name is a path. Returns the file.
std::filesystem::path preset_path(const std::string& name);
void save_preset(const host::Registry& registry, const std::vector<Recipe::Step>& steps,
                 const std::filesystem::path& path, bool may_replace);

} // namespace bp::graph
