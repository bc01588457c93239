#include "dv100/plugins.hpp"

BP_MODULE(bp::dv100::source(), bp::dv100::sink(), bp::dv100::meter(), bp::dv100::inspector(),
          bp::dv100::status_overlay(), bp::dv100::quantiser_overlay(), bp::dv100::mode_overlay(),
          bp::dv100::bits_overlay())
