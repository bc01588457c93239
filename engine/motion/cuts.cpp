#include "motion/cuts.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <vector>

namespace bp::motion {
namespace {

constexpr int thumb_width = Thumbnail::width;
constexpr int thumb_height = Thumbnail::height;
constexpr int block = 8;
/// A tenth of the picture.
constexpr int reach_x = 6;
constexpr int reach_y = 4;

/// The means of a few rows of each cell.
template <typename Sample> Thumbnail::Codes shrunk(const bp_plane& plane, int depth, int rows) {
    const int shift = sizeof(Sample) == 1 ? 0 : depth - 8;
    std::array<int, thumb_width + 1> edges{};
    for (int x = 0; x <= thumb_width; ++x) {
        edges[x] = x * plane.shape.width / thumb_width;
    }
    Thumbnail::Codes codes{};
    std::vector<std::uint16_t> sums(plane.shape.width);
    for (int y = 0; y < thumb_height; ++y) {
        std::ranges::fill(sums, 0);
        for (int index = 0; index < rows; ++index) {
            const int place = (2 * ((y * rows) + index)) + 1;
            const auto* row =
                row_of<const Sample>(plane, place * plane.shape.height / (2 * thumb_height * rows));
            std::transform(sums.begin(), sums.end(), row, sums.begin(),
                           [shift](std::uint16_t sum, Sample code) {
                               return static_cast<std::uint16_t>(sum + (code >> shift));
                           });
        }
        for (int x = 0; x < thumb_width; ++x) {
            const int count = std::max(edges[x + 1] - edges[x], 1);
            const auto first = sums.begin() + edges[x];
            codes[(y * thumb_width) + x] = static_cast<std::uint8_t>(
                std::accumulate(first, first + count, 0) / (rows * count));
        }
    }
    return codes;
}

int thumbnail_distance(const std::uint8_t* one, const std::uint8_t* other) {
    int sum = 0;
    for (int y = 0; y < block; ++y) {
        for (int x = 0; x < block; ++x) {
            sum += std::abs(one[(y * thumb_width) + x] - other[(y * thumb_width) + x]);
        }
    }
    return sum;
}

int contrast(const std::uint8_t* corner) {
    int total = 0;
    for (int y = 0; y < block; ++y) {
        total =
            std::accumulate(corner + (y * thumb_width), corner + (y * thumb_width) + block, total);
    }
    int sum = 0;
    for (int y = 0; y < block; ++y) {
        for (int x = 0; x < block; ++x) {
            sum += std::abs(corner[(y * thumb_width) + x] - (total / (block * block)));
        }
    }
    return sum;
}

/// Where in `earlier` the block at left, top is found, as an index.
int best_place(const Thumbnail::Codes& now, const Thumbnail::Codes& earlier, int left, int top) {
    const int own = (top * thumb_width) + left;
    int best = own;
    int least = thumbnail_distance(&now[own], &earlier[own]);
    // So near a match is noise, and there is no need to look further.
    if (least < block * block) {
        return best;
    }
    for (int y = std::max(top - reach_y, 0); y <= std::min(top + reach_y, thumb_height - block);
         ++y) {
        for (int x = std::max(left - reach_x, 0);
             x <= std::min(left + reach_x, thumb_width - block); ++x) {
            if (const int cost = thumbnail_distance(&now[own], &earlier[(y * thumb_width) + x]);
                cost < least) {
                least = cost;
                best = (y * thumb_width) + x;
            }
        }
    }
    return best;
}

} // namespace

Thumbnail::Thumbnail(const PictureFormat& format, const Planes& picture) {
    // Wide cells need fewer rows for a steady mean.
    const int guide_rows = format.width > 1024 ? 2 : 4;
    for (int index = 0; index < 3; ++index) {
        const bp_plane& plane = picture[(index + guide_plane(format)) % 3];
        planes_[index] = with_sample_type(format, [&]<typename Sample>(Sample) {
            return shrunk<Sample>(plane, format.depth, index == 0 ? guide_rows : 1);
        });
    }
}

float Thumbnail::change_from(const Thumbnail& earlier) const {
    int unexplained = 0;
    // Flat pictures count as having four codes of contrast.
    int possible = 4 * thumb_width * thumb_height;
    for (int top = 0; top < thumb_height; top += block) {
        for (int left = 0; left < thumb_width; left += block) {
            const int own = (top * thumb_width) + left;
            const int found = best_place(planes_[0], earlier.planes_[0], left, top);
            for (int plane = 0; plane < 3; ++plane) {
                const std::uint8_t* now = &planes_[plane][own];
                unexplained += thumbnail_distance(now, &earlier.planes_[plane][found]);
                possible += (contrast(now) + contrast(&earlier.planes_[plane][own])) / 2;
            }
        }
    }
    return static_cast<float>(unexplained) / static_cast<float>(possible);
}

bool is_cut(float change, std::vector<float> around) {
    if (around.empty()) {
        return change > 1;
    }
    std::ranges::sort(around);
    const float usual = around[(around.size() - 1) / 2];
    const float most = around.back();
    // In turn: nothing in common; a shot of few pictures; a plain cut; a jump in a quiet shot.
    return change > 2 || (change > 0.8F && change > 2 * usual) ||
           (change > 0.3F && change > 2 * most) || (change > least_cut && change > 5 * most);
}

} // namespace bp::motion
