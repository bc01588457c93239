#include "dct/settings.hpp"

#include "mpeg2/block_tables.hpp"

#include <algorithm>
#include <bit>

namespace bp::dct {
namespace {

constexpr Parameter keep_parameter{
    .id = "keep",
    .type = Type::integer,
    .label = "Coefficients",
    .fallback = "64",
    .minimum = 1,
    .maximum = block_size,
    .keyframes = true,
    .help = "How many of each block are kept, from the start of the scan. 1 leaves its mean."};
constexpr Parameter scale_parameter{
    .id = "scale",
    .label = "Quantiser scale",
    .fallback = "16",
    .minimum = 1,
    .maximum = 112,
    .keyframes = true,
    .help = "As in MPEG-2: a coefficient's step is this times its weight over 16, in 8-bit codes."};
constexpr Parameter matrix_parameter{
    .id = "matrix",
    .type = Type::choice,
    .label = "Matrix",
    .fallback = "intra",
    .choices = "intra|flat",
    .help = "The weights: MPEG-2's default for intra blocks, from 16 to 83, or 16 throughout."};
constexpr Parameter scan_parameter{
    .id = "scan",
    .type = Type::choice,
    .label = "Scan",
    .fallback = "zigzag",
    .choices = "zigzag|alternate",
    .help = "The order of the coefficients. alternate takes vertical detail sooner."};
constexpr Parameter blocks_parameter{
    .id = "blocks",
    .type = Type::choice,
    .label = "Blocks",
    .fallback = "frame",
    .choices = "frame|field",
    .help = "A block has 8 rows that are neighbours, or every second one of 16."};

/// The mean is not scaled (7.4.1). Of its four steps, this is the coarsest within the scale.
double step_of_mean(double scale) {
    return std::bit_floor(std::min(static_cast<unsigned>(scale), 8U));
}

} // namespace

std::vector<Parameter> coding_parameters() {
    return {keep_parameter, scale_parameter, matrix_parameter, scan_parameter, blocks_parameter};
}

Settings::Settings(const Context& context)
    : keep(static_cast<int>(context.integer(keep_parameter))),
      scale(context.number(scale_parameter)),
      has_field_blocks(context.text(blocks_parameter) == "field"),
      scan(context.text(scan_parameter) == "zigzag" ? mpeg2::zigzag_scan : mpeg2::alternate_scan) {
    const bool is_flat = context.text(matrix_parameter) == "flat";
    for (int turn = 0; turn < block_size; ++turn) {
        const int place = scan[turn];
        const int weight = is_flat ? mpeg2::flat_weight : mpeg2::default_intra_matrix[place];
        const double step = place == 0 ? step_of_mean(scale) : scale * weight / mpeg2::flat_weight;
        steps[place] = static_cast<float>(step);
        gains[place] = turn < keep ? static_cast<float>(1 / step) : 0;
    }
}

} // namespace bp::dct
