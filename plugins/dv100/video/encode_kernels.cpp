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
#include "dv100/video/vectors-inl.hpp"
// These build on that.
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
