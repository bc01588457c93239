#include "digitise/steps.hpp"

BP_MODULE(bp::digitise::sample_step(), bp::digitise::quantise_step(), bp::digitise::filter_step())
