#include "scopes/scopes.hpp"

BP_MODULE(bp::scopes::waveform_scope(), bp::scopes::vector_scope())
