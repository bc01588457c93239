#include "dct/kernels.hpp"

#include <cmath>
#include <numbers>

namespace bp::dct {
namespace {

Block times(const Block& left, const Block& right) {
    Block result{};
    for (int row = 0; row < side; ++row) {
        for (int column = 0; column < side; ++column) {
            for (int term = 0; term < side; ++term) {
                result[(side * row) + column] +=
                    left[(side * row) + term] * right[(side * term) + column];
            }
        }
    }
    return result;
}

Block product(const Block& left, const Block& middle, const Block& right) {
    return times(times(left, middle), right);
}

Levels quantise(const Block& coefficients, const Block& gains) {
    Levels levels{};
    for (int index = 0; index < block_size; ++index) {
        levels[index] = static_cast<std::int32_t>(std::lrint(coefficients[index] * gains[index]));
    }
    return levels;
}

Cosines computed_cosines() {
    Cosines result{};
    for (int frequency = 0; frequency < side; ++frequency) {
        const double height = frequency == 0 ? std::sqrt(0.125) : 0.5;
        for (int place = 0; place < side; ++place) {
            const double angle = ((2 * place) + 1) * frequency * std::numbers::pi / (2 * side);
            const auto value = static_cast<float>(height * std::cos(angle));
            result.waves[(side * frequency) + place] = value;
            result.transposed[(side * place) + frequency] = value;
        }
    }
    return result;
}

} // namespace

const Cosines& cosines() {
    static const Cosines all = computed_cosines();
    return all;
}

Kernels reference_kernels() {
    return {product, quantise};
}

} // namespace bp::dct
