#include "composite/tiles/model.hpp"

#include <numbers>
#include <numeric>

namespace bp::composite::tiles {
namespace {

using std::numbers::pi;
using Complex = std::complex<double>;
using Wave = std::array<Complex, width>;

constexpr int centre = bins / 2;

/// Fitted for the least error over photographs, video and drawn patterns.
struct Fit {
    double chroma_cutoff;
    double chroma_peak;
    double chroma_across;
    double chroma_diagonal;
    double chroma_fall;
    double luma_fall;
    double luma_down;
    double luma_caution;
    double chroma_caution;
    double chroma_floor;
    double luma_gain;
};

constexpr Fit ntsc_fit{0.134, 0.246, 0.75, 0.06, 1.98, 1.5, 4.77, 129, 0.462, 0.03, 0.94};
constexpr Fit pal_fit{0.097, 0.403, 0.933, 0.091, 1.77, 2.48, 0.296, 360, 0.223, 0.105, 1.75};

double sine_window(int index, int count) {
    return std::sin(pi * (index + 0.5) / count);
}

Complex carrier(int bin, int x) {
    return std::polar(1.0, -2 * pi * ((width / 4.0) + bin - centre) * x / width);
}

/// Takes out of a wave what answers to `shape`, so that it is blind to it.
void blind(Wave& wave, const std::function<Complex(int)>& shape, const Wave& remedy) {
    Complex answer;
    Complex unit;
    for (int x = 0; x < width; ++x) {
        answer += wave[x] * shape(x);
        unit += remedy[x] * shape(x);
    }
    for (int x = 0; x < width; ++x) {
        wave[x] -= remedy[x] * answer / unit;
    }
}

Wave wave_of(const std::function<Complex(int)>& value) {
    Wave wave;
    for (int x = 0; x < width; ++x) {
        wave[x] = value(x);
    }
    return wave;
}

/// A flat colour goes wholly into the middle bin, and flat or sloping luma into none.
void design_transform(Model& model) {
    const auto window = [](int x) { return sine_window(x, width); };
    const auto slope = [](int x) { return x - ((width - 1) / 2.0); };
    double window_sum = 0;
    for (int x = 0; x < width; ++x) {
        window_sum += window(x);
    }
    for (int bin = 0; bin < bins; ++bin) {
        Wave wave = wave_of([&](int x) { return carrier(bin, x) * window(x); });
        if (bin != centre) {
            blind(
                wave, [](int x) { return std::conj(carrier(centre, x)); },
                wave_of([&](int x) { return carrier(centre, x) * window(x); }));
        }
        blind(wave, [](int) { return 1; }, wave_of([&](int x) { return window(x) * window(x); }));
        blind(wave, slope, wave_of([&](int x) { return slope(x) * window(x) * window(x); }));
        for (int x = 0; x < width; ++x) {
            const double scale = bin == centre ? window(x) / window_sum : 1.0 / width;
            const Complex back = carrier(bin, x) * (2 * window(x) * scale / height);
            model.analysis[2 * bin][x] = static_cast<float>(wave[x].real());
            model.analysis[(2 * bin) + 1][x] = static_cast<float>(wave[x].imag());
            model.synthesis[2 * bin][x] = static_cast<float>(back.real());
            model.synthesis[(2 * bin) + 1][x] = static_cast<float>(back.imag());
        }
    }
    for (int y = 0; y < height; ++y) {
        model.window[y] = static_cast<float>(sine_window(y, height));
    }
}

/// In bins, between two vertical frequencies in cycles a line.
double distance(double one, double other) {
    return height / pi * std::abs(std::sin(pi * (one - other)));
}

double chroma_power(const Fit& fit, int across, double down) {
    const double edge = 2 * pi * 0.42 / std::numbers::sqrt2;
    const double share = 1.0 * across / width / fit.chroma_cutoff;
    const double filter = (std::erf(edge * (1 + share)) + std::erf(edge * (1 - share))) / 2;
    const double spread = fit.chroma_peak + (fit.chroma_across * across * across) + (down * down) +
                          (fit.chroma_diagonal * std::pow(across * down, 2));
    return filter * filter * std::pow(spread, -fit.chroma_fall);
}

/// Makes weights that add up to 1, each over the power that is usual there.
void normalise(Table& weights, const Table& usual, double gain) {
    double sum = 0;
    for (const auto& column : weights) {
        sum = std::accumulate(column.begin(), column.end(), sum);
    }
    for (int bin = 0; bin < bins; ++bin) {
        for (int y = 0; y < height; ++y) {
            weights[bin][y] *= static_cast<float>(gain / (sum * usual[bin][y]));
        }
    }
}

} // namespace

Model::Model(const analogue::System& system) {
    design_transform(*this);
    const bool is_pal = system.colour == analogue::Colour::pal;
    const Fit& fit = is_pal ? pal_fit : ntsc_fit;
    // Rows are turned to the subcarrier's phase, which moves upright luma detail here.
    const double upright =
        -system.row_samples() * system.subcarrier_mhz() / system.samples_per_us();
    for (int bin = 0; bin < bins; ++bin) {
        for (int y = 0; y < height; ++y) {
            const double down = 1.0 * y / height;
            const double u = chroma_power(fit, bin - centre, distance(down, 0));
            const double v = is_pal ? chroma_power(fit, bin - centre, distance(down, 0.5)) : 0;
            const double own =
                std::pow(1 + (4.0 * (bin - centre) / width), -fit.luma_fall) /
                std::sqrt(1 + (fit.luma_down * std::pow(distance(down, upright), 2)));
            const bool is_carrier = bin == centre && (y == 0 || (is_pal && y == height / 2));
            const double chroma_share =
                is_carrier ? 0 : (u + v) / (u + v + (fit.chroma_caution * own));
            const double luma_share = own / (own + (fit.luma_caution * (u + v)));
            chroma[bin][y] = static_cast<float>(u + v);
            luma[bin][y] = static_cast<float>(own);
            chroma_evidence[bin][y] = static_cast<float>(chroma_share * chroma_share);
            luma_evidence[bin][y] = static_cast<float>(luma_share * luma_share);
            kinship[bin][y] = static_cast<float>(is_pal ? (u - v) / (u + v) / 1.02 : 0);
        }
    }
    normalise(chroma_evidence, chroma, 1);
    normalise(luma_evidence, luma, fit.luma_gain);
    chroma_floor = static_cast<float>(fit.chroma_floor);
}

} // namespace bp::composite::tiles
