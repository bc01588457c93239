#include "film/fields.hpp"

#include "film/kernels.hpp"
#include "signal/standards.hpp"
#include "signal/weaving.hpp"

namespace bp::film {
namespace {

template <typename Sample>
void fill_in(const Plane<const Sample>& source, int parity, const Plane<Sample>& result) {
    const auto interpolate = kernels().of<Sample>().interpolate;
    // A plane of one row has only the top field.
    const int own = std::min(parity, source.height - 1);
    const Plane<const Sample> field = source.field(own);
    const auto row = [&](int y) {
        return field.row(std::clamp((y - own) / 2, 0, field.height - 1)).data();
    };
    for (int y = 0; y < result.height; ++y) {
        if (y % 2 == own) {
            std::ranges::copy(source.row(y), result.row(y).begin());
        } else {
            interpolate({row(y - 3), row(y - 1), row(y + 1), row(y + 3)}, result.width,
                        result.row(y).data());
        }
    }
}

} // namespace

Scan usual_order(const PictureFormat& format) {
    for (const signal::Standard& standard : signal::standards()) {
        if (standard.height == format.height && standard.scan != Scan::progressive) {
            return standard.scan;
        }
    }
    return Scan::top_first;
}

NewFrame woven(const Call& call, Scan order, const Frame& first, const Frame& second) {
    return first.handle() == second.handle() ? NewFrame::derived_from(first)
                                             : signal::woven(call, order, first, second);
}

NewFrame filled_in(const Call& call, const PictureFormat& format, const Frame& frame, int parity) {
    NewFrame result = call.new_frame(format.shapes());
    with_sample_type(format, [&]<typename Sample>(Sample) {
        for (int plane = 0; plane < 3; ++plane) {
            fill_in(frame.plane<Sample>(plane), parity, result.write<Sample>(plane));
        }
    });
    return result;
}

} // namespace bp::film
