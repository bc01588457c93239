// The levels that a picture would reach as a composite signal (ITU-R BT.1700).
#pragma once

#include "signal/colour.hpp"

namespace bp::signal {

/// NTSC has its set-up of 7.5 IRE.
enum class Composite { pal, ntsc };

/// From R'G'B' to luma, U and V, where blanking is 0 and white is 1. The signal swings about the
/// luma by the length of U and V.
inline Affine composite_components(Composite system) {
    const double set_up = system == Composite::ntsc ? 0.075 : 0;
    const double scale = 1 - set_up;
    // Cb and Cr are B-Y and R-Y over 1.772 and 1.402.
    const Affine weighting{.gain = {{{scale, 0, 0},
                                     {0, scale * 0.492111 * 1.772, 0},
                                     {0, 0, scale * 0.877283 * 1.402}}},
                           .offset = {set_up, 0, 0}};
    return encoding(Matrix::bt601).then(weighting);
}

} // namespace bp::signal
