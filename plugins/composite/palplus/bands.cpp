#include "composite/palplus/bands.hpp"

#include <numbers>

namespace bp::composite::palplus {
namespace {

using std::numbers::pi;

constexpr int reach = 28;
/// On each side of the split, as a part of the highest frequency.
constexpr double transition = 0.085;

/// A low-pass whose power, with that of its mirror image about the cutoff, adds up to 1.
class Impulse {
public:
    explicit Impulse(double cutoff) : values_(((reach + 1) * steps) + 1) {
        constexpr int points = 128;
        for (int point = 0; point < points; ++point) {
            const double frequency = (point + 0.5) / points;
            const double gain =
                std::sin(pi / 2 * roll_off(frequency, cutoff - transition, cutoff + transition));
            const std::complex<double> turn = std::polar(1.0, pi * frequency / steps);
            std::complex<double> term = gain / points;
            for (double& value : values_) {
                value += term.real();
                term *= turn;
            }
        }
    }

    double operator()(double distance) const {
        const double place = std::abs(distance) * steps;
        const auto step = static_cast<std::size_t>(place);
        return std::lerp(values_[step], values_[step + 1], place - std::floor(place)) *
               roll_off(std::abs(distance), 0.7 * reach, reach);
    }

private:
    static constexpr int steps = 64;

    std::vector<double> values_;
};

/// The high band is the low band of a picture with every other row inverted.
void add_band(Bands& bands, const std::vector<int>& rows, const std::vector<int>& band,
              bool is_high) {
    const auto count = static_cast<int>(rows.size());
    const double share = static_cast<double>(band.size()) / count;
    const Impulse impulse(share);
    for (int index = 0; index < std::ssize(band); ++index) {
        const double centre = ((index + 0.5) / share) - 0.5;
        for (auto at = static_cast<int>(std::ceil(centre - reach)); at < centre + reach; ++at) {
            const int mirrored = at < 0 ? -1 - at : std::min(at, (2 * count) - 1 - at);
            const double weight = impulse(at - centre) * (is_high && at % 2 != 0 ? -1 : 1);
            bands.split.add(band[index], rows[mirrored], weight);
            bands.join.add(rows[mirrored], band[index], weight / share);
        }
    }
}

} // namespace

void RowMix::add(int to, int from, double weight) {
    rows_.resize(std::max<std::size_t>(rows_.size(), to + 1));
    rows_[to].push_back({from, static_cast<float>(weight)});
}

void RowMix::run(const Context& context, const Plane<const float>& from,
                 const Plane<float>& to) const {
    context.parallel_for(to.height, [&](int row) {
        std::vector<const float*> sources;
        std::vector<float> weights;
        if (row < std::ssize(rows_)) {
            for (const Term& term : rows_[row]) {
                sources.push_back(from.row(term.row).data());
                weights.push_back(term.weight);
            }
        }
        kernels().mix(sources.data(), weights.data(), static_cast<int>(weights.size()), to.width,
                      to.row(row).data());
    });
}

Bands::Bands(bool is_film) {
    const int parts = is_film ? 1 : 2;
    for (int part = 0; part < parts; ++part) {
        std::vector<int> rows;
        std::vector<int> low;
        std::vector<int> high;
        for (int row = whole_rows.first + part; row <= whole_rows.last; row += parts) {
            rows.push_back(row);
            (is_helper_row(row) ? high : low).push_back(row);
        }
        add_band(*this, rows, low, false);
        add_band(*this, rows, high, true);
    }
}

} // namespace bp::composite::palplus
