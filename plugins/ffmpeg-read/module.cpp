#include "ffmpeg-read/sources.hpp"

BP_MODULE(bp::reading::ffmpeg_source(), bp::reading::packet_source())
