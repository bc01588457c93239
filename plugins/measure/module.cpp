#include "measure/meters.hpp"

BP_MODULE(bp::measure::psnr_meter(), bp::measure::ssim_meter(), bp::measure::compare_scope())
