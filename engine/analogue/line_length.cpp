// The length of a line, from how the lowest parts of a signal repeat.
#include "analogue/sync.hpp"

#include <numeric>

namespace bp::analogue {
namespace {

constexpr int box = 8;

/// How far each box of samples lies below all but the lowest eighth, about its mean. Sync takes a
/// twelfth of the time.
std::vector<float> dips_of(std::span<const std::int16_t> codes) {
    std::vector<float> dips;
    for (; codes.size() >= box; codes = codes.subspan(box)) {
        dips.push_back(static_cast<float>(std::reduce(codes.begin(), codes.begin() + box, 0)));
    }
    std::vector<float> sorted = dips;
    const auto eighth = sorted.begin() + (std::ssize(sorted) / 8);
    std::ranges::nth_element(sorted, eighth);
    std::ranges::for_each(dips, [&](float& dip) { dip = std::max(*eighth - dip, 0.0F); });
    const auto mean = static_cast<float>(std::reduce(dips.begin(), dips.end(), 0.0) /
                                         static_cast<double>(dips.size()));
    std::ranges::for_each(dips, [&](float& dip) { dip -= mean; });
    return dips;
}

/// For each lag from `first` on.
std::vector<float> likenesses(const std::vector<float>& dips, int first, int count) {
    std::vector<float> sums(count);
    kernels().convolve(dips.data() + first, dips.data(), static_cast<int>(dips.size() / 2), count,
                       sums.data());
    return sums;
}

} // namespace

std::optional<double> find_line_length(std::span<const std::int16_t> codes) {
    constexpr auto shortest = static_cast<int>(least_samples_per_us * 63 / box);
    constexpr auto longest = static_cast<int>(most_samples_per_us * 65 / box);
    if (std::ssize(codes) < 4 * longest * box) {
        return std::nullopt;
    }
    const std::vector<float> dips = dips_of(codes);
    const std::vector<float> sums = likenesses(dips, 0, longest);
    const float best = *std::max_element(sums.begin() + shortest, sums.end());
    if (best <= 0.25F * sums[0]) {
        return std::nullopt;
    }
    auto peak = std::find_if(sums.begin() + shortest, sums.end(),
                             [&](float sum) { return sum > 0.75F * best; });
    while (peak + 1 != sums.end() && peak[1] > peak[0]) {
        ++peak;
    }
    // Each multiple fixes the length well enough to find a higher one.
    auto length = static_cast<double>(peak - sums.begin());
    constexpr int reach = 8;
    for (int lines = 4;
         lines <= 256 && (lines * length) + reach < static_cast<double>(dips.size()) / 2;
         lines *= 4) {
        const int first = static_cast<int>(std::lround(lines * length)) - reach;
        const std::vector<float> near = likenesses(dips, first, 2 * reach);
        length =
            static_cast<double>(first + (std::ranges::max_element(near) - near.begin())) / lines;
    }
    return length * box;
}

} // namespace bp::analogue
