// The plugins of quality control.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::qc {

PluginPtr qc_meter();
PluginPtr loudness_meter();
PluginPtr levels_meter();
PluginPtr legalise_step();
PluginPtr gamut_marks_scope();
PluginPtr false_colour_scope();

} // namespace bp::qc
