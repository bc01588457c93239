#include "qc/plugins.hpp"

BP_MODULE(bp::qc::qc_meter(), bp::qc::loudness_meter(), bp::qc::levels_meter(),
          bp::qc::legalise_step(), bp::qc::gamut_marks_scope(), bp::qc::false_colour_scope())
