#include "measure/meters.hpp"

BP_MODULE(bp::measure::psnr_meter())
