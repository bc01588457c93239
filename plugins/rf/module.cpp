#include "rf/plugins.hpp"

BP_MODULE(bp::rf::link_step(), bp::rf::transmit_step(), bp::rf::receive_step(),
          bp::rf::sound_detector_step(), bp::rf::channel_scope())
