#include "signal/chroma.hpp"

#include <cmath>

namespace bp::signal {

void interpolate_chroma(const PictureFormat& format, const std::uint16_t* in, std::uint16_t* out) {
    const int count = format.shape(1).width;
    const int spacing = 1 << format.chroma_shift_x;
    const double offset = chroma_offset_x(format);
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

} // namespace bp::signal
