#include "composite/decode/canvas.hpp"

namespace bp::composite {
namespace {

constexpr int taps = 16;

std::vector<PlaneShape> float_shapes(const PictureFormat& format) {
    std::vector<PlaneShape> shapes = format.shapes();
    for (PlaneShape& shape : shapes) {
        shape.sample_bytes = sizeof(float);
    }
    return shapes;
}

/// For the lines from two above to two below.
std::array<float, 5> weights_for(Vertical how) {
    switch (how) {
    case Vertical::delay_line:
        return {0, 0.5F, 0.5F, 0, 0};
    case Vertical::centred:
        return {-1 / 16.0F, 4 / 16.0F, 10 / 16.0F, 4 / 16.0F, -1 / 16.0F};
    default:
        return {0, 0.25F, 0.5F, 0.25F, 0};
    }
}

} // namespace

Sampling::Sampling(const Grid& picture_grid)
    : grid(picture_grid), format(grid.system().scanning->digital_picture()),
      luma_(Interpolator::sinc(taps, 0.5 / grid.step())),
      // It passes all that an encoder sends, and stops twice the subcarrier.
      chroma_(Interpolator::sinc(taps, 0.17)) {
    if (grid.is_own()) {
        format.width = grid.width();
        format.depth = 16;
        format.chroma_shift_x = 0;
    }
}

void Sampling::luma(int line, const Row& in, std::span<float> out) const {
    if (grid.is_own()) {
        std::copy_n(in.data() + std::lround(grid.first_column(line)), out.size(), out.begin());
    } else {
        luma_.run(in.data(), grid.first_column(line), grid.step(), out);
    }
}

void Sampling::chroma(int line, const Row& in, std::span<float> out) const {
    chroma_.run(in.data(), grid.first_column(line), grid.step() * (1 << format.chroma_shift_x),
                out);
}

Canvas::Canvas(const Call& call, const PictureFormat& format)
    : format_(format), frame_(call.new_frame(float_shapes(format))) {}

void Canvas::mix_chroma(Vertical how, Lines rows, int parity) const {
    if (how == Vertical::none) {
        return;
    }
    const std::array weights = weights_for(how);
    const int first = rows.first + ((rows.first + parity) % 2);
    const int count = ((rows.last - first) / 2) + 1;
    for (const int index : {1, 2}) {
        const Plane<float> plane = (*this)[index];
        // A result waits here until its row has been read for the last time.
        std::array<std::vector<float>, 3> results;
        results.fill(std::vector<float>(plane.width));
        for (int line = 0; line < count + 3; ++line) {
            std::vector<float>& result = results.at(line % 3);
            if (line >= 3) {
                std::ranges::copy(result, plane.row(first + (2 * (line - 3))).begin());
            }
            std::array<const float*, weights.size()> sources{};
            for (int tap = 0; tap < std::ssize(weights) && line < count; ++tap) {
                const int from = std::abs(line + tap - 2);
                sources.at(tap) =
                    plane.row(first + (2 * std::min(from, (2 * (count - 1)) - from))).data();
            }
            if (line < count) {
                kernels().mix(sources.data(), weights.data(), weights.size(), plane.width,
                              result.data());
            }
        }
    }
}

/// The outer codes are kept for timing references (ITU-R BT.601).
NewFrame Canvas::rounded(const Call& call) const {
    NewFrame result = call.new_frame(format_.shapes());
    const int reserved = 1 << (format_.depth - 8);
    const auto lowest = static_cast<float>(reserved);
    const auto highest = static_cast<float>(format_.max_code() - reserved);
    call.parallel_for(3, [&](int plane) {
        const CodeScale scale = CodeScale::of(format_, plane);
        const auto zero = static_cast<float>(scale.zero + 0.5);
        const auto span = static_cast<float>(scale.span);
        const Plane<const float> levels = read(plane);
        const Plane<std::uint16_t> codes = result.write<std::uint16_t>(plane);
        for (int row = 0; row < format_.height; ++row) {
            std::ranges::transform(levels.row(row), codes.row(row).begin(), [=](float level) {
                return static_cast<std::uint16_t>(
                    std::min(highest, std::max(lowest, zero + (level * span))));
            });
        }
    });
    return result;
}

} // namespace bp::composite
