// Still patterns that are stacks of bands, each band being one line repeated.
#pragma once

#include "signal/colour.hpp"

#include <backporch/frame.hpp>

#include <optional>
#include <vector>

namespace bp::patterns {

/// A stretch of a line. Widths are shares of the sum of all the widths in the band.
struct Patch {
    double width = 1;
    signal::Triple rgb{};
    /// Makes it a ramp that ends at this colour.
    std::optional<signal::Triple> ramp_to;
};

/// Heights are shares of the sum of all the heights.
struct Band {
    double height = 1;
    std::vector<Patch> patches;
};

/// Bands as 16-bit words, with exact codes in the flats and raised-cosine edges between them.
class BandedPicture {
public:
    BandedPicture(const std::vector<Band>& bands, const PictureFormat& format);

    void copy_to(const NewFrame& frame) const;

private:
    struct Line {
        int end_row = 0;
        std::array<std::vector<std::uint16_t>, 3> planes;
    };

    std::vector<Line> lines_;
};

} // namespace bp::patterns
