// The faults that depend on the signal. Each does nothing unless its parameters ask for it.
#pragma once

#include "channel/wire.hpp"

namespace bp::channel {

/// Luma non-linearity, and differential gain and phase. For composite, both wires are the same.
void bend(const Call& call, const Input& input, Wire& luma, Wire& chroma);

/// Bandwidth, group delay, and chroma gain and delay.
void shape(const Call& call, const Input& input, bool has_chroma, Wire& wire);
void add_echo(const Call& call, const Input& input, Wire& wire);
void add_tilts(const Call& call, const Input& input, Wire& wire);

} // namespace bp::channel
