// One DIF block, decoded into tables.
#pragma once

#include "dv100/inspect/frames.hpp"

#include <backporch/table.hpp>

namespace bp::dv100 {

struct BlockView {
    const dif::Picture& picture;
    int block = 0;
    Health health = Health::good;
    /// Rather than the coefficients that they stand for.
    bool shows_levels = false;
};

/// What it is and what it says.
void add_block(const BlockView& view, Tables& tables);
/// Its bytes, and its samples or coefficients.
void add_contents(const BlockView& view, Tables& tables);

} // namespace bp::dv100
