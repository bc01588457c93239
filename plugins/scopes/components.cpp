#include "scopes/components.hpp"

#include "signal/chroma.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"

namespace bp::scopes {
namespace {

/// Linear interpolation to `spacing` samples for each of `count`. It reads one sample before
/// `in` and one after its end.
void interpolate(const std::uint16_t* in, int count, int spacing, double offset,
                 std::uint16_t* out) {
    if (spacing == 2 && offset == 0) {
        // 4:2:2 as television has it, in a form that compilers vectorise.
        for (std::ptrdiff_t i = 0; i < count; ++i) {
            out[2 * i] = in[i];
            out[(2 * i) + 1] = static_cast<std::uint16_t>((in[i] + in[i + 1] + 1) >> 1);
        }
        return;
    }
    constexpr int weight_bits = 8;
    constexpr int whole = 1 << weight_bits;
    for (int phase = 0; phase < spacing; ++phase) {
        const double distance = (phase - offset) / spacing;
        const std::uint16_t* other = distance < 0 ? in - 1 : in + 1;
        const auto share = static_cast<int>(std::abs(distance) * whole);
        for (int i = 0; i < count; ++i) {
            const int sum = (in[i] * (whole - share)) + (other[i] * share) + (whole / 2);
            out[(i * spacing) + phase] = static_cast<std::uint16_t>(sum >> weight_bits);
        }
    }
}

} // namespace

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

std::string matrix_title(Matrix matrix) {
    const std::string name = signal::name_of(matrix);
    return name.starts_with("bt") ? "BT." + name.substr(2) : name;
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
    const double offset = (to_shown.offset[component] - scale.low_edge()) / scale.codes_per_cell;
    Projection projection{.offset = static_cast<float>(offset), .cells = scale.cells};
    for (std::size_t plane = 0; plane < 3; ++plane) {
        constexpr double rounding_error = 1e-9;
        const double gain = to_shown.gain[component][plane];
        if (std::abs(gain) > rounding_error) {
            projection.gain[plane] = static_cast<float>(gain / scale.codes_per_cell);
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
        interpolate(&extended_[1], count, spacing, signal::chroma_offset_x(format_),
                    interpolated_[plane].data());
        rows[plane] = interpolated_[plane].data();
    }
    return rows;
}

} // namespace bp::scopes
