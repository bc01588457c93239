#include "dct/plugins.hpp"

BP_MODULE(bp::dct::step(), bp::dct::basis_scope(), bp::dct::block_scope())
