#include "dct/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dct/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::dct::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, side> floats;

/// A row of the result is a weighted sum of the rows of `right`, so nothing is transposed.
HWY_INLINE Block times(const Block& left, const Block& right) {
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    Block result;
    for (int column = 0; column < side; column += lanes) {
        for (int row = 0; row < side; ++row) {
            auto sum = hn::Zero(floats);
            HWY_UNROLL(8)
            for (int term = 0; term < side; ++term) {
                const auto weight = hn::Set(floats, left[(side * row) + term]);
                const auto part = hn::LoadU(floats, &right[(side * term) + column]);
                sum = hn::Add(sum, hn::Mul(weight, part));
            }
            hn::StoreU(sum, floats, &result[(side * row) + column]);
        }
    }
    return result;
}

Block product(const Block& left, const Block& middle, const Block& right) {
    return times(times(left, middle), right);
}

Levels quantise(const Block& coefficients, const Block& gains) {
    constexpr hn::RebindToSigned<decltype(floats)> ints;
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    Levels levels;
    for (int index = 0; index < block_size; index += lanes) {
        const auto steps =
            hn::Mul(hn::LoadU(floats, &coefficients[index]), hn::LoadU(floats, &gains[index]));
        hn::StoreU(hn::NearestInt(steps), ints, &levels[index]);
    }
    return levels;
}

} // namespace

Kernels table() {
    return {product, quantise};
}

} // namespace bp::dct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::dct {

HWY_EXPORT(table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(table)();
}

} // namespace bp::dct
#endif
