// The faults that come from outside the signal. Each depends only on the seed and the frame's
// number, and does nothing unless its parameters ask for it.
#pragma once

#include "channel/wire.hpp"

namespace bp::channel {

void add_jitter(const Call& call, const Input& input, const analogue::Interpolator& filter,
                Wire& wire);
void add_hum(const Call& call, const Input& input, Wire& wire);
/// The two runs of Y/C get noises of their own.
void add_noise(const Call& call, const Input& input, int run, Wire& wire);
void add_dropouts(const Call& call, const Input& input, int run, Wire& wire);

} // namespace bp::channel
