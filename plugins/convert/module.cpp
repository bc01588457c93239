#include "convert/steps.hpp"

BP_MODULE(bp::convert::format_step())
