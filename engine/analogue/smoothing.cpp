#include "analogue/smoothing.hpp"

#include "signal/median.hpp"

#include <algorithm>
#include <cmath>

namespace bp::analogue {
namespace {

/// What the readings have beyond a line, with straight pieces across the gaps.
std::vector<double> residuals(const Readings& readings, const std::vector<double>& line) {
    std::vector<double> rest(readings.size());
    int last = -1;
    for (int x = 0; x < std::ssize(readings); ++x) {
        if (!readings[x]) {
            rest[x] = last < 0 ? 0 : rest[last];
            continue;
        }
        rest[x] = *readings[x] - line[x];
        for (int gap = last + 1; gap < x; ++gap) {
            rest[gap] = last < 0 ? rest[x]
                                 : std::lerp(rest[last], rest[x], 1.0 * (gap - last) / (x - last));
        }
        last = x;
    }
    return rest;
}

std::vector<double> running_mean(const std::vector<double>& values, int reach) {
    const auto count = static_cast<int>(values.size());
    std::vector<double> sums{0};
    for (const double value : values) {
        sums.push_back(sums.back() + value);
    }
    std::vector<double> means(count);
    for (int x = 0; x < count; ++x) {
        const int first = std::max(x - reach, 0);
        const int end = std::min(x + reach + 1, count);
        means[x] = (sums[end] - sums[first]) / (end - first);
    }
    return means;
}

} // namespace

std::vector<double> straight_line(const Readings& readings) {
    double count = 0;
    double sum_x = 0;
    double sum_y = 0;
    double sum_xx = 0;
    double sum_xy = 0;
    for (int x = 0; x < std::ssize(readings); ++x) {
        if (readings[x]) {
            count += 1;
            sum_x += x;
            sum_y += *readings[x];
            sum_xx += 1.0 * x * x;
            sum_xy += x * *readings[x];
        }
    }
    const double slope =
        count < 2 ? 0 : ((count * sum_xy) - (sum_x * sum_y)) / ((count * sum_xx) - (sum_x * sum_x));
    const double offset = (sum_y - (slope * sum_x)) / std::max(count, 1.0);
    std::vector<double> line(readings.size());
    for (int x = 0; x < std::ssize(line); ++x) {
        line[x] = offset + (slope * x);
    }
    return line;
}

std::vector<double> smoothed(const Readings& readings, double noise_variance) {
    std::vector<double> result = straight_line(readings);
    const std::vector<double> rest = residuals(readings, result);
    // Stein's estimate of the error, with a bias towards the steadier choice.
    const auto risk_of = [&](const std::vector<double>& fit, double own_weight) {
        double risk = 0;
        for (std::size_t x = 0; x < fit.size(); ++x) {
            const double miss = rest[x] - fit[x];
            risk += readings[x] ? (miss * miss) + (3 * noise_variance * own_weight) : 0;
        }
        return risk;
    };
    std::vector<double> best(rest.size());
    double least_risk = risk_of(best, 0);
    for (const int reach : {32, 8, 2, 0}) {
        std::vector<double> fit = running_mean(rest, reach);
        if (const double risk = risk_of(fit, 1.0 / ((2 * reach) + 1)); risk < least_risk) {
            least_risk = risk;
            best = std::move(fit);
        }
    }
    std::ranges::transform(result, best, result.begin(), std::plus());
    return result;
}

double variance_of(std::vector<double> errors) {
    constexpr double median_of_a_squared_normal = 0.4549;
    std::ranges::transform(errors, errors.begin(), [](double error) { return error * error; });
    return signal::median_of(std::move(errors)) / median_of_a_squared_normal;
}

} // namespace bp::analogue
