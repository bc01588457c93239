// The scopes of this plugin.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::scopes {

PluginPtr waveform_scope();
PluginPtr vector_scope();

} // namespace bp::scopes
