// The scopes of this plugin.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::scopes {

PluginPtr waveform_scope();
PluginPtr vector_scope();
PluginPtr histogram_scope();
PluginPtr gamut_scope();
PluginPtr lightning_scope();
PluginPtr cie_scope();
PluginPtr spectrum_scope();
PluginPtr goniometer_scope();

/// A mode of the gamut scope.
std::unique_ptr<NodeBase> make_diamond(Setup& setup);

} // namespace bp::scopes
