// Readers and writers of uncompressed files, which need no FFmpeg.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::raw {

PluginPtr y4m_source();
PluginPtr y4m_sink();
PluginPtr wav_sink();
PluginPtr null_sink();

} // namespace bp::raw
