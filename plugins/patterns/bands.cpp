#include "patterns/bands.hpp"

#include <cmath>
#include <numbers>

namespace bp::patterns {
namespace {

using signal::Triple;

// In luma samples; it rises from 10% to 90% in four. Luma and chroma share the one shape, so
// that every mixture of two legal colours is legal.
constexpr double edge_length = 6.8;

Triple mix(const Triple& from, const Triple& to, double share) {
    return {std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share),
            std::lerp(from[2], to[2], share)};
}

double raised_cosine(double distance_past_edge) {
    const double place = std::clamp(distance_past_edge / edge_length, -0.5, 0.5);
    return (1 + std::sin(std::numbers::pi * place)) / 2;
}

/// The first sample of each patch, and then the width. They are even, to suit 4:2:2.
std::vector<double> edges_of(const std::vector<Patch>& patches, int width) {
    std::vector<double> edges{0};
    for (const Patch& patch : patches) {
        edges.push_back(edges.back() + patch.width);
    }
    const double total = edges.back();
    for (double& edge : edges) {
        edge = 2 * std::round(edge / total * width / 2);
    }
    return edges;
}

Triple colour_at(const std::vector<Patch>& patches, const std::vector<double>& edges, int x) {
    Triple colour = patches.front().rgb;
    for (std::size_t i = 0; i < patches.size(); ++i) {
        const Patch& patch = patches[i];
        const double along = std::clamp((x - edges[i]) / (edges[i + 1] - 1 - edges[i]), 0.0, 1.0);
        const Triple own = mix(patch.rgb, patch.ramp_to.value_or(patch.rgb), along);
        colour = mix(colour, own, i == 0 ? 1 : raised_cosine(x + 0.5 - edges[i]));
    }
    return colour;
}

std::array<std::vector<std::uint16_t>, 3> line_of(const Band& band, const PictureFormat& format) {
    const std::vector<double> edges = edges_of(band.patches, format.width);
    const signal::Affine to_codes = signal::rgb_to_codes(format);
    std::array<std::vector<std::uint16_t>, 3> planes;
    for (int x = 0; x < format.width; ++x) {
        const Triple codes = to_codes(colour_at(band.patches, edges, x));
        const bool has_chroma = x % (1 << format.chroma_shift_x) == 0;
        for (std::size_t plane = 0; plane < (has_chroma ? 3U : 1U); ++plane) {
            planes[plane].push_back(static_cast<std::uint16_t>(std::lround(codes[plane])));
        }
    }
    return planes;
}

} // namespace

BandedPicture::BandedPicture(const std::vector<Band>& bands, const PictureFormat& format) {
    double total = 0;
    for (const Band& band : bands) {
        total += band.height;
    }
    double bottom = 0;
    for (const Band& band : bands) {
        bottom += band.height;
        const auto end_row = static_cast<int>(std::lround(bottom / total * format.height));
        lines_.push_back({end_row, line_of(band, format)});
    }
}

void BandedPicture::copy_to(const NewFrame& frame) const {
    for (int index = 0; index < 3; ++index) {
        const auto plane = frame.write<std::uint16_t>(index);
        int row = 0;
        for (const Line& line : lines_) {
            for (; row < line.end_row; ++row) {
                std::ranges::copy(line.planes[index], plane.row(row).begin());
            }
        }
    }
}

} // namespace bp::patterns
