#include "camera/plugins.hpp"

BP_MODULE(bp::camera::camera_step(), bp::camera::curve_scope(), bp::camera::proc_amp_step())
