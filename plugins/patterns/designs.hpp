// The types of the `pattern` source.
#pragma once

#include "patterns/picture.hpp"

namespace bp::patterns {

/// What a pattern is made from.
struct Order {
    const Video& video;
    const Context& workers;
    /// Of waves about mid grey, from the middle to a peak.
    double swing = 0.3;
    int steps = 5;
    /// Cycles a second.
    double speed = 0;
};

// levels.cpp: for levels and linearity.
PicturePtr black_field(const Order& order);
PicturePtr ramp(const Order& order);
PicturePtr modulated_ramp(const Order& order);
PicturePtr staircase(const Order& order);
PicturePtr modulated_staircase(const Order& order);

// waves.cpp and zone_plate.cpp: for response and timing.
PicturePtr multiburst(const Order& order);
PicturePtr sine(const Order& order);
PicturePtr sweep(const Order& order);
PicturePtr pulse_and_bar(const Order& order);
PicturePtr bowtie(const Order& order);
PicturePtr zone_plate(const Order& order);

// monitor.cpp, test_card.cpp and clock.cpp: for the eye.
PicturePtr pluge(const Order& order);
PicturePtr crosshatch(const Order& order);
PicturePtr test_card(const Order& order);
PicturePtr sync_clock(const Order& order);

// check_field.cpp: for a serial link.
PicturePtr check_field(const Order& order);

} // namespace bp::patterns
