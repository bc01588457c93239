// What tells that work done earlier, or on another machine, is still the work that is wanted.
// Unlike a node's key, none of it depends on inodes, which differ between copies of a program.
#pragma once

#include "graph/node.hpp"

namespace bp::farm {

/// 32 hex digits.
std::string digest_of(std::string_view bytes);
std::string digest_of(const std::vector<std::string>& parts);

/// The size and time of a file, or of all the files of a sequence.
std::string stamp_of(const std::string& path);

/// Of this program and the FFmpeg that it uses.
std::string program_stamp();
std::string plugin_stamp(const host::Plugin& plugin);

/// Changes with any file, plugin or parameter that leads to the node.
std::string chain_stamp(const graph::NodeRef& last);

} // namespace bp::farm
