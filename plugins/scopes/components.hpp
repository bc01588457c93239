// The components that a scope shows, whichever ones the picture stores.
#pragma once

#include "scopes/kernels.hpp"
#include "signal/colour.hpp"

#include <backporch/call.hpp>

namespace bp::scopes {

enum class Model { ycbcr, rgb };

/// The format that the picture would have in a colour model, at its own depth and range. R'G'B'
/// pictures are given the usual matrix for their size, with a note.
PictureFormat seen_as(const Setup& setup, const PictureFormat& format, Model model);

/// "BT.709"
std::string as_title(const std::string& name);
std::string matrix_title(Matrix matrix);

/// Equal cells along an axis, each holding a whole number of codes so that a ramp fills them
/// evenly.
struct CellScale {
    int first_code = 0;
    int codes_per_cell = 1;
    int cells = 1;

    /// The fewest cells that hold all codes from `lowest` to `highest`.
    static CellScale covering(double lowest, double highest, int codes_per_cell);

    /// The outer edges of the outer cells, in codes.
    [[nodiscard]] double low_edge() const { return first_code - 0.5; }
    [[nodiscard]] double high_edge() const { return low_edge() + (cells * codes_per_cell); }
};

/// From the codes of `stored` to the cells of one component of `shown`.
Projection projection_of(const PictureFormat& stored, const PictureFormat& shown, int component,
                         const CellScale& scale);

/// Equal cells from one value to another.
struct Extent {
    double low = 0;
    double high = 1;
    int cells = 1;
};

/// From codes to the cells of one of the values that `from_codes` makes of them.
Projection projection_of(const signal::Affine& from_codes, int value, const Extent& extent);

/// Reads rows of a picture as 16-bit words, padded to whole blocks. A row lasts until its plane is
/// read again.
class RowReader {
public:
    RowReader(Frame picture, const PictureFormat& format);

    /// The stored samples of a plane that serve a row of the picture.
    const std::uint16_t* stored(int plane, int row);
    /// All planes with a sample for each luma sample. Chroma is interpolated along the row.
    Rows full_width(int row);

private:
    Frame picture_;
    PictureFormat format_;
    std::array<bp_plane, 3> planes_;
    std::array<std::vector<std::uint16_t>, 3> widened_;
    std::array<std::vector<std::uint16_t>, 3> interpolated_;
    std::vector<std::uint16_t> extended_;
};

} // namespace bp::scopes
