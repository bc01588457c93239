// Scales a plane to rows of floats, one row at a time.
#pragma once

#include "draw/kernels.hpp"

#include <backporch/frame.hpp>

namespace bp::draw {

class Resampler {
public:
    Resampler(const std::vector<Footprint>& columns, std::vector<Footprint> rows);

    /// The memory that one thread needs to use a Resampler.
    struct Workspace {
        std::vector<float> blended;
        std::vector<float> scaled;
    };

    /// Row y, padded with zeros to whole blocks. It lasts until the workspace is used again. The
    /// plane's rows must be padded as those of a frame are.
    template <typename Sample>
    std::span<const float> row(const Plane<const Sample>& plane, int y, Workspace& space) const {
        space.blended.resize(columns_read_);
        space.scaled.resize(columns_.count);
        const Sample* first = plane.data + first_column_;
        float* blended = space.blended.data();
        if constexpr (sizeof(Sample) == 1) {
            kernels_.blend_rows_8(first, plane.stride, rows_[y], columns_read_, blended);
        } else {
            kernels_.blend_rows_16(first, plane.stride, rows_[y], columns_read_, blended);
        }
        kernels_.blend_columns(blended, columns_, space.scaled.data());
        return space.scaled;
    }

private:
    Kernels kernels_ = kernels();
    std::vector<Footprint> rows_;
    ColumnTaps columns_;
    int first_column_ = 0;
    int columns_read_ = 0;
};

} // namespace bp::draw
