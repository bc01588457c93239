#include "dct/settings.hpp"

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

using Table = std::array<std::uint8_t, block_size>;

// clang-format off
/// ITU-T H.262, 6.3.11.
constexpr Table intra_weights{
     8, 16, 19, 22, 26, 27, 29, 34,
    16, 16, 22, 24, 27, 29, 34, 37,
    19, 22, 26, 27, 29, 34, 34, 38,
    22, 22, 26, 27, 29, 34, 37, 40,
    22, 26, 27, 29, 32, 35, 40, 48,
    26, 27, 29, 32, 35, 40, 48, 58,
    26, 27, 29, 34, 38, 46, 56, 69,
    27, 29, 35, 38, 46, 56, 69, 83};

/// Each coefficient's turn in the two scans: figures 7-2 and 7-3.
constexpr Table zigzag_turns{
     0,  1,  5,  6, 14, 15, 27, 28,
     2,  4,  7, 13, 16, 26, 29, 42,
     3,  8, 12, 17, 25, 30, 41, 43,
     9, 11, 18, 24, 31, 40, 44, 53,
    10, 19, 23, 32, 39, 45, 52, 54,
    20, 22, 33, 38, 46, 51, 55, 60,
    21, 34, 37, 47, 50, 56, 59, 61,
    35, 36, 48, 49, 57, 58, 62, 63};

constexpr Table alternate_turns{
     0,  4,  6, 20, 22, 36, 38, 52,
     1,  5,  7, 21, 23, 37, 39, 53,
     2,  8, 19, 24, 34, 40, 50, 54,
     3,  9, 18, 25, 35, 41, 51, 55,
    10, 17, 26, 30, 42, 46, 56, 60,
    11, 16, 27, 31, 43, 47, 57, 61,
    12, 15, 28, 32, 44, 48, 58, 62,
    13, 14, 29, 33, 45, 49, 59, 63};
// clang-format on

constexpr int flat_weight = 16;

ScanOrder order_of(const Table& turns) {
    ScanOrder order{};
    for (std::uint8_t place = 0; place < block_size; ++place) {
        order[turns[place]] = place;
    }
    return order;
}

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
      scan(order_of(context.text(scan_parameter) == "zigzag" ? zigzag_turns : alternate_turns)) {
    const bool is_flat = context.text(matrix_parameter) == "flat";
    for (int turn = 0; turn < block_size; ++turn) {
        const int place = scan[turn];
        const int weight = is_flat ? flat_weight : intra_weights[place];
        const double step = place == 0 ? step_of_mean(scale) : scale * weight / flat_weight;
        steps[place] = static_cast<float>(step);
        gains[place] = turn < keep ? static_cast<float>(1 / step) : 0;
    }
}

} // namespace bp::dct
