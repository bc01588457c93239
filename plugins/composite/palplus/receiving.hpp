// The PALplus decoder's additions to PAL.
#pragma once

#include "composite/decode/canvas.hpp"
#include "composite/decode/separators.hpp"
#include "composite/palplus/bands.hpp"

namespace bp::composite::palplus {

/// For a frame with Colour Plus, in which chroma is all that differs between paired lines.
SeparatorPtr pair_separator(const System& system, const Run& run, const Subcarrier& subcarrier);

class Receiver {
public:
    /// The whole picture from the letterbox on a canvas, and from the helper if it is signalled.
    [[nodiscard]] Canvas restore(const Call& call, const Canvas& letterbox,
                                 const Sampling& sampling, const Signal& signal,
                                 const Subcarrier& subcarrier, wss::Bits signalling) const;

private:
    Bands film_{true};
    Bands camera_{false};
};

} // namespace bp::composite::palplus
