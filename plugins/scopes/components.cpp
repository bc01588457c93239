#include "scopes/components.hpp"

#include "signal/chroma.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"

namespace bp::scopes {

PictureFormat seen_as(const Setup& setup, const PictureFormat& format, Model model) {
    PictureFormat seen = format;
    if (model == Model::rgb) {
        seen.matrix = Matrix::rgb;
    } else if (format.is_rgb()) {
        seen.matrix = signal::usual_matrix(format.width, format.height);
        setup.note("the pictures are RGB, so luma and chroma are worked out with the " +
                   matrix_title(seen.matrix) + " matrix");
    }
    return seen;
}

std::string as_title(const std::string& name) {
    return name.starts_with("bt") ? "BT." + name.substr(2) : name;
}

std::string matrix_title(Matrix matrix) {
    return as_title(signal::name_of(matrix));
}

CellScale CellScale::covering(double lowest, double highest, int codes_per_cell) {
    const auto first = static_cast<int>(std::floor(lowest / codes_per_cell));
    const auto last = static_cast<int>(std::floor(highest / codes_per_cell));
    return {first * codes_per_cell, codes_per_cell, last + 1 - first};
}

Projection projection_of(const PictureFormat& stored, const PictureFormat& shown, int component,
                         const CellScale& scale) {
    const signal::Affine to_shown =
        stored.matrix == shown.matrix ? signal::Affine{} : signal::codes_to_codes(stored, shown);
    return projection_of(to_shown, component, {scale.low_edge(), scale.high_edge(), scale.cells});
}

Projection projection_of(const signal::Affine& from_codes, int value, const Extent& extent) {
    const double cell = (extent.high - extent.low) / extent.cells;
    Projection projection{.offset =
                              static_cast<float>((from_codes.offset[value] - extent.low) / cell),
                          .cells = extent.cells};
    for (std::size_t plane = 0; plane < 3; ++plane) {
        constexpr double rounding_error = 1e-9;
        const double gain = from_codes.gain[value][plane];
        if (std::abs(gain) > rounding_error) {
            projection.gain[plane] = static_cast<float>(gain / cell);
        }
    }
    return projection;
}

RowReader::RowReader(Frame picture, const PictureFormat& format)
    : picture_(std::move(picture)), format_(format),
      planes_{picture_.raw_plane(0), picture_.raw_plane(1), picture_.raw_plane(2)} {}

const std::uint16_t* RowReader::stored(int plane, int row) {
    const bp_plane& source = planes_[plane];
    const int own_row = plane == 0 ? row : signal::chroma_row(format_, row);
    const auto* bytes = static_cast<const std::uint8_t*>(source.data) + (own_row * source.stride);
    if (format_.sample_bytes() == 2) {
        return reinterpret_cast<const std::uint16_t*>(bytes);
    }
    widened_[plane].assign(bytes, bytes + whole_blocks(source.shape.width));
    return widened_[plane].data();
}

Rows RowReader::full_width(int row) {
    Rows rows{stored(0, row), stored(1, row), stored(2, row)};
    const int spacing = 1 << format_.chroma_shift_x;
    if (spacing == 1) {
        return rows;
    }
    const int count = format_.shape(1).width;
    extended_.resize(count + 2);
    for (const int plane : {1, 2}) {
        extended_.front() = rows[plane][0];
        std::copy_n(rows[plane], count, &extended_[1]);
        extended_.back() = rows[plane][count - 1];

        interpolated_[plane].resize(whole_blocks(count * spacing));
        signal::interpolate_chroma(format_, &extended_[1], interpolated_[plane].data());
        rows[plane] = interpolated_[plane].data();
    }
    return rows;
}

} // namespace bp::scopes
