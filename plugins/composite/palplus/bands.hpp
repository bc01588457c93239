// Splits the rows of a picture into the low three quarters of their frequencies and the top
// quarter, and joins them again. The filters are the two halves of an orthogonal transform, so what
// each band aliases, the other cancels.
#pragma once

#include "composite/palplus/layout.hpp"

namespace bp::composite::palplus {

/// Each row of a result as a weighted sum of rows.
class RowMix {
public:
    void add(int to, int from, double weight);
    /// Rows that have no terms become 0.
    void run(const Context& context, const Plane<const float>& from, const Plane<float>& to) const;

private:
    struct Term {
        int row;
        float weight;
    };

    std::vector<std::vector<Term>> rows_;
};

/// The low band lies in the letterbox, and the high band in the rows of the helper.
struct Bands {
    /// Film is filtered as frames, and anything else as fields.
    explicit Bands(bool is_film);

    RowMix split;
    RowMix join;
};

} // namespace bp::composite::palplus
