#include "composite/plugins.hpp"

BP_MODULE(bp::composite::encode_step(), bp::composite::timebase_step(),
          bp::composite::decode_step(), bp::composite::component_step(),
          bp::composite::timing_meter(), bp::composite::timing_scope(),
          bp::composite::cvbs_source(), bp::composite::cvbs_sink(), bp::composite::tbc_source(),
          bp::composite::tbc_sink())
