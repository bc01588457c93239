#include "scopes/response/response.hpp"
#include "scopes/scopes.hpp"

BP_MODULE(bp::scopes::waveform_scope(), bp::scopes::vector_scope(), bp::scopes::histogram_scope(),
          bp::scopes::gamut_scope(), bp::scopes::lightning_scope(), bp::scopes::cie_scope(),
          bp::scopes::spectrum_scope(), bp::scopes::goniometer_scope(), bp::scopes::line_scope(),
          bp::scopes::secamoscope(), bp::scopes::pulse_cross(), bp::scopes::response_scope(),
          bp::scopes::response_meter(), bp::scopes::response_stimulus())
