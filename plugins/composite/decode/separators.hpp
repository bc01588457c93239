// The ways of taking chroma out of a composite signal. Each separator serves one field and one
// thread, and is asked for its lines in order. The signal is at its system's own rate.
#pragma once

#include "analogue/burst.hpp"
#include "composite/grid.hpp"
#include "composite/tiles/model.hpp"

#include <memory>

namespace bp::composite {

class Separator {
public:
    Separator() = default;
    Separator(const Separator&) = delete;
    Separator& operator=(const Separator&) = delete;
    virtual ~Separator() = default;

    /// `composite` is that line's row.
    virtual void find_chroma(int line, const Row& composite, Row& chroma) = 0;
};

using SeparatorPtr = std::unique_ptr<Separator>;

/// Takes a band of frequencies for chroma.
SeparatorPtr band_separator(const System& system);

/// Adapts to the picture within `lines`, and looks at no others.
SeparatorPtr tile_separator(const tiles::Model& model, const System& system, const Run& run,
                            const Subcarrier& subcarrier, Lines lines);

/// The frames that a comb through time works with.
struct Neighbours {
    /// Their subcarrier is the inverse of the frame's own. They may be the same frame.
    std::array<Run, 2> inverted;
    /// These differ only where something moves.
    std::array<Run, 2> alike;
};

/// Whether the subcarrier of one frame is the inverse of another's.
bool are_inverse(const Run& one, const Run& other, const System& system);

/// Combs through time where the picture is still, and leaves the rest to `moving`.
SeparatorPtr frame_separator(const System& system, const Neighbours& neighbours,
                             SeparatorPtr moving);

} // namespace bp::composite
