#include "measure/likeness.hpp"

#include <cmath>
#include <vector>

namespace bp::measure {
namespace {

constexpr int step = ssim_window / 2;

template <typename Sample>
std::uint64_t summed_squares(const Plane<const Sample>& own, const Plane<const Sample>& reference) {
    std::uint64_t sum = 0;
    for (int y = 0; y < own.height; ++y) {
        const std::span a = own.row(y);
        const std::span b = reference.row(y);
        for (std::size_t x = 0; x < a.size(); ++x) {
            const auto error = static_cast<std::uint32_t>(std::abs(a[x] - b[x]));
            sum += std::uint32_t{error * error};
        }
    }
    return sum;
}

/// Sums over some samples of two planes.
struct Moments {
    double a = 0;
    double b = 0;
    double squares = 0;
    double products = 0;

    friend Moments operator+(const Moments& left, const Moments& right) {
        return {left.a + right.a, left.b + right.b, left.squares + right.squares,
                left.products + right.products};
    }
};

/// Of each block of 4 by 4 samples in a band. Columns come first, as compilers vectorise that.
template <typename Sum, typename Sample>
void sum_blocks(const Plane<const Sample>& own, const Plane<const Sample>& reference, int top,
                std::vector<Moments>& blocks) {
    constexpr int run = 64;
    for (int left = 0; left < std::ssize(blocks) * step; left += run) {
        const int count = std::min(run, (static_cast<int>(blocks.size()) * step) - left);
        std::array<std::array<Sum, run>, 4> columns{};
        for (int y = top; y < top + step; ++y) {
            const Sample* own_row = &own.at(left, y);
            const Sample* reference_row = &reference.at(left, y);
            for (int x = 0; x < count; ++x) {
                const Sum a = own_row[x];
                const Sum b = reference_row[x];
                columns[0][x] += a;
                columns[1][x] += b;
                columns[2][x] += (a * a) + (b * b);
                columns[3][x] += a * b;
            }
        }
        for (int x = 0; x < count; x += step) {
            const auto total = [&](const std::array<Sum, run>& sums) {
                return static_cast<double>(sums[x] + sums[x + 1] + sums[x + 2] + sums[x + 3]);
            };
            blocks[(left + x) / step] = {total(columns[0]), total(columns[1]), total(columns[2]),
                                         total(columns[3])};
        }
    }
}

double similarity(const Moments& window, double peak) {
    constexpr double samples = ssim_window * ssim_window;
    const double for_means = 0.01 * 0.01 * peak * peak * samples;
    const double for_spreads = 0.03 * 0.03 * peak * peak * samples * (samples - 1);
    const double means = (window.a * window.a) + (window.b * window.b);
    const double variances = (window.squares * samples) - means;
    const double covariance = (window.products * samples) - (window.a * window.b);
    return ((2 * window.a * window.b) + for_means) * ((2 * covariance) + for_spreads) /
           ((means + for_means) * (variances + for_spreads));
}

template <typename Sample>
double mean_similarity(const PictureFormat& format, const Plane<const Sample>& own,
                       const Plane<const Sample>& reference) {
    const auto sum_band =
        format.depth > 12 ? sum_blocks<std::int64_t, Sample> : sum_blocks<std::int32_t, Sample>;
    std::vector<Moments> upper(own.width / step);
    std::vector<Moments> lower(upper.size());
    double sum = 0;
    double windows = 0;
    for (int top = 0; top + step <= own.height; top += step) {
        std::swap(upper, lower);
        sum_band(own, reference, top, lower);
        for (std::size_t x = 1; top > 0 && x < lower.size(); ++x) {
            sum += similarity(upper[x - 1] + upper[x] + lower[x - 1] + lower[x], format.max_code());
            ++windows;
        }
    }
    return sum / windows;
}

} // namespace

double Error::psnr(const PictureFormat& format) const {
    const double peak = format.max_code();
    return -10 * std::log10(sum / samples / (peak * peak));
}

Error squared_error(const PictureFormat& format, const Frame& own, const Frame& reference,
                    int plane) {
    const std::uint64_t sum = with_sample_type(format, [&]<typename Sample>(Sample) {
        return summed_squares(own.plane<Sample>(plane), reference.plane<Sample>(plane));
    });
    return {static_cast<double>(sum), 1.0 * format.shape(plane).width * format.shape(plane).height};
}

double ssim(const PictureFormat& format, const Frame& own, const Frame& reference, int plane) {
    return with_sample_type(format, [&]<typename Sample>(Sample) {
        return mean_similarity(format, own.plane<Sample>(plane), reference.plane<Sample>(plane));
    });
}

} // namespace bp::measure
