// The weights with which samples along one direction make up pixels.
#pragma once

#include <vector>

namespace bp::draw {

struct Tap {
    int index = 0;
    float weight = 0;
};

/// What one pixel is made of.
using Footprint = std::vector<Tap>;

/// Adds to the tap of that index, if there is one.
void add_tap(Footprint& footprint, Tap tap);

/// Pixel i covers start + i x step to start + (i + 1) x step, where sample k covers k to k + 1.
struct Mapping {
    double start = 0;
    double step = 1;
    int pixels = 0;
};

/// For pictures: a triangle filter when shrinking, and each sample as a flat block when enlarging.
/// The outer samples are repeated beyond the edges.
std::vector<Footprint> picture_footprints(const Mapping& mapping, int samples);

/// For traces: the mean of the cells under a smooth spot, whose reach is 1.5 x `spot` pixels.
/// Cells whose centres lie outside all the pixels are left out.
std::vector<Footprint> beam_footprints(const Mapping& mapping, int cells, double spot);

} // namespace bp::draw
