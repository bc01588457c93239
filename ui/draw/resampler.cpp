#include "draw/resampler.hpp"

#include <limits>

namespace bp::draw {

Resampler::Resampler(const std::vector<Footprint>& columns, std::vector<Footprint> rows)
    : rows_(std::move(rows)) {
    int lowest = std::numeric_limits<int>::max();
    int highest = 0;
    for (const Footprint& footprint : columns) {
        columns_.taps = std::max(columns_.taps, static_cast<int>(footprint.size()));
        for (const Tap& tap : footprint) {
            lowest = std::min(lowest, tap.index);
            highest = std::max(highest, tap.index);
        }
    }
    first_column_ = std::min(lowest, highest) / block * block;
    columns_read_ = whole_blocks(highest + 1 - first_column_);

    columns_.count = whole_blocks(static_cast<int>(columns.size()));
    columns_.indices.resize(std::size_t(columns_.count) * columns_.taps);
    columns_.weights.resize(columns_.indices.size());
    for (std::size_t x = 0; x < columns.size(); ++x) {
        std::size_t at = (x / block * columns_.taps * block) + (x % block);
        for (const Tap& tap : columns[x]) {
            columns_.indices[at] = tap.index - first_column_;
            columns_.weights[at] = tap.weight;
            at += block;
        }
    }
}

} // namespace bp::draw
