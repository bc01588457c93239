#pragma once

#include <backporch/plugin.hpp>

namespace bp::reading {

PluginPtr ffmpeg_source();
PluginPtr packet_source();

} // namespace bp::reading
