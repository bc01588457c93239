#include "scopes/kernels.hpp"

#include <algorithm>

namespace bp::scopes {
namespace {

void project(const Rows& rows, const Projection& projection, int stride, const std::int32_t* base,
             int count, std::int32_t* out) {
    const auto last = static_cast<float>(projection.cells - 1);
    for (int x = 0; x < count; ++x) {
        const auto cell = static_cast<int>(std::clamp(projection.place(rows, x), 0.0F, last));
        out[x] = base[x] + (stride * cell);
    }
}

int find_run_ends(const std::int32_t* values, int count, std::int32_t* ends) {
    int found = 0;
    for (int x = 0; x < count; ++x) {
        if (values[x] != values[x + 1]) {
            ends[found++] = x;
        }
    }
    return found;
}

} // namespace

Kernels reference_kernels() {
    return {project, find_run_ends};
}

} // namespace bp::scopes
