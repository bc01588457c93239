// A shared object, loaded into this process.
#pragma once

#include "host/plugin.hpp"

namespace bp::host {

struct Contents {
    std::vector<PluginRef> plugins;
    /// Why the file, or some of its plugins, could not be used.
    std::vector<std::string> refusals;
};

/// Throws a Failure unless the file is a whole shared object.
void require_whole_library(const std::string& file);

/// `file` holds the code that `home` names, or a copy of it. Throws a Failure.
Contents load_library(const std::string& file, Plugin::Home home);

} // namespace bp::host
