// The flywheel of every lock: it follows what really moves, and rides over noise.
#pragma once

#include <optional>
#include <vector>

namespace bp::analogue {

using Readings = std::vector<std::optional<double>>;

/// By least squares.
std::vector<double> straight_line(const Readings& readings);

/// Smooths readings as much as their noise calls for, which may be down to a straight line or not
/// at all, and bridges the gaps. With no readings, all are 0.
std::vector<double> smoothed(const Readings& readings, double noise_variance);

/// Of values about 0, of which a few may be wild.
double variance_of(std::vector<double> errors);

} // namespace bp::analogue
