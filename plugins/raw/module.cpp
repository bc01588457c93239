#include "raw/plugins.hpp"

BP_MODULE(bp::raw::y4m_source(), bp::raw::y4m_sink(), bp::raw::wav_sink(), bp::raw::null_sink())
