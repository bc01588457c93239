#include "vbi/carrier.hpp"

#include "analogue/standard_definition.hpp"
#include "signal/standards.hpp"

#include <backporch/rows.hpp>

#include <algorithm>
#include <fmt/core.h>
#include <numeric>

namespace bp::vbi {

using analogue::Lines;
using analogue::Scanning;

/// The top row of 576 and of 480.
constexpr int first_digital_line = 23;

std::array<Lines, 2> service_lines(const Scanning& scanning) {
    if (scanning.lines == 625) {
        return {{{6, 22}, {318, 335}}};
    }
    return {{{10, 22}, {272, 285}}};
}

const Scanning* scanning_of_height(int height) {
    return analogue::scanning_of_rows(height - rows_above_picture(height));
}

const Scanning* scanning_of(const Stream& pictures) {
    const Scanning* const scanning = scanning_of_height(pictures.picture().height);
    return scanning != nullptr && scanning->rate == pictures.rate ? scanning : nullptr;
}

std::optional<int> row_of_line(int height, int line) {
    const Scanning* scanning = scanning_of_height(height);
    if (scanning == nullptr) {
        return std::nullopt;
    }
    if (height == 486) {
        return scanning->row_of(line);
    }
    const int top = height == 576 || height == 480 ? first_digital_line
                                                   : first_digital_line - (interval_rows / 2);
    const int field = scanning->field_of(line);
    const int row = (2 * (line - top - (field * (scanning->lines + 1) / 2))) + field;
    return row >= 0 && row < height ? std::optional(row) : std::nullopt;
}

std::optional<VbiLine> line_on_row(std::span<const float> levels, int height, int row) {
    constexpr float faintest = 0.04F;
    if (std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0F) <
        faintest * faintest * BP_VBI_SAMPLES) {
        return std::nullopt;
    }
    const int second_field = height == 576 + interval_rows ? 313 : 263;
    VbiLine line{.line = first_digital_line - (interval_rows / 2) + (row / 2) +
                         (row % 2 * second_field)};
    std::ranges::transform(levels.first(BP_VBI_SAMPLES), line.y.begin(), [](float level) {
        return static_cast<std::int16_t>(level * BP_VBI_UNIT);
    });
    return line;
}

Rational aspect_below_rows(const PictureFormat& format) {
    const bool is_usual =
        signal::same_shape(format.aspect, {4, 3}) || signal::same_shape(format.aspect, {16, 9});
    return is_usual ? format.aspect
                    : format.aspect * Rational(format.height,
                                               format.height - rows_above_picture(format.height));
}

void write_on_row(const VbiLine& line, const NewFrame& frame, const PictureFormat& format,
                  int row) {
    const bool is_test = (line.flags & BP_VBI_TEST_CHROMA) != 0;
    const std::array planes{&line.y, &line.cb, &line.cr};
    for (int plane = 0; plane < 3; ++plane) {
        const int shift = plane == 0 ? 0 : format.chroma_shift_x;
        const int y = plane == 0 ? row : row >> format.chroma_shift_y;
        const float scale = plane > 0 && is_test ? 0 : 1.0F / BP_VBI_UNIT;
        std::vector<float> levels = read_row(frame, format, plane, y);
        const int end = std::min<int>(line.end, analogue::digital_width);
        for (int x = std::max<int>(line.first, 0); x < end; ++x) {
            levels.at(x >> shift) = scale * static_cast<float>(planes.at(plane)->at(x));
        }
        write_row(frame, format, plane, y, levels);
    }
}

bool has_analogue_lines(const Stream& stream) {
    return stream.format<PictureFormat>() ? scanning_of(stream) != nullptr
                                          : stream.format<CompositeFormat>().has_value();
}

void require_analogue_lines(const Stream& stream) {
    if (has_analogue_lines(stream)) {
        return;
    }
    if (!stream.format<PictureFormat>()) {
        throw Refusal("it takes pictures or a composite signal, but its input is " +
                      stream.kind_name());
    }
    const PictureFormat picture = stream.picture();
    throw Refusal(fmt::format(
        "only 625 lines at 25 frames a second and 525 at 29.97 have this vertical interval, "
        "not {}; add the step convert:to=576i25 or convert:to=486i29.97 before it",
        signal::name_of_raster(picture.width, picture.height, picture.scan, stream.rate)));
}

Carrier::Carrier(const Setup& setup) {
    const Stream input = setup.input();
    if (input.format<CompositeFormat>()) {
        scanning_ = &composite_.emplace(setup).scanning();
        return;
    }
    require_analogue_lines(input);
    picture_ = input.picture();
    scanning_ = scanning_of_height(picture_.height);
}

bool Carrier::keeps_rows() const {
    return !composite_ && picture_.height != 576 && picture_.height != 480 &&
           picture_.width == analogue::digital_width && !picture_.is_rgb();
}

} // namespace bp::vbi
