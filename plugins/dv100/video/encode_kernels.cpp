// The kernels of encode_reference.cpp, with Highway.
#include "dv100/video/encode_kernels.hpp"

#include "dv100/video/bits.hpp"
#include "dv100/video/transform.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dv100/video/encode_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR && !HWY_HAVE_SCALABLE
HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<std::int16_t, batch_segments> shorts;
constexpr hn::RebindToUnsigned<decltype(shorts)> unsigneds;
constexpr hn::Repartition<std::uint8_t, decltype(shorts)> bytes;
constexpr hn::CappedTag<float, batch_segments> floats;
constexpr int short_lanes = static_cast<int>(hn::MaxLanes(shorts));
constexpr int float_lanes = static_cast<int>(hn::MaxLanes(floats));
using Shorts = hn::Vec<decltype(shorts)>;
using Words = hn::Vec<decltype(unsigneds)>;
using Bytes = hn::Vec<decltype(bytes)>;
using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Words size_of(Shorts values) {
    return hn::BitCast(unsigneds, hn::Abs(values));
}

} // namespace
} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#include "dv100/video/encode_rates-inl.hpp"
#include "dv100/video/encode_strings-inl.hpp"
#include "dv100/video/encode_transforms-inl.hpp"
#endif

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {

EncodeKernels encode_table() {
#if HWY_TARGET != HWY_SCALAR && !HWY_HAVE_SCALABLE
    return {transform_rows, weigh_fields, transform_columns, price, choose, quantise, spell, pack};
#else
    return reference_encode_kernels();
#endif
}

} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::dv100 {

HWY_EXPORT(encode_table);

EncodeKernels encode_kernels() {
    return HWY_DYNAMIC_DISPATCH(encode_table)();
}

} // namespace bp::dv100
#endif
