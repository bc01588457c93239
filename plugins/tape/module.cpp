#include "tape/plugins.hpp"

BP_MODULE(bp::tape::tape_step(), bp::tape::deck_step(), bp::tape::signal_scope())
