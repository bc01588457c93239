#include "convert/steps.hpp"

BP_MODULE(bp::convert::convert_step(), bp::convert::format_step(), bp::convert::route_step())
