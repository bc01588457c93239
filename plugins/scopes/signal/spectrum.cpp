// The spectrum of a hundred lines or so, which is fine enough to show the harmonics of the line
// rate.
#include "analogue/windows.hpp"
#include "scopes/fourier.hpp"
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scopes.hpp"
#include "scopes/signal/signal_scope.hpp"

#include <bit>
#include <numeric>

namespace bp::scopes {
namespace {

constexpr int most_columns = 1024;

class SignalSpectrum final : public SignalScope {
public:
    explicit SignalSpectrum(Setup& setup) : SignalScope(setup) {
        const bool is_one_line = lines().size() == 1;
        const analogue::Lines field = scanning().fields.at(scanning().field_of(lines()[0]));
        line_ = is_one_line ? lines()[0] : field.first;
        const double length_us =
            is_one_line ? scanning().picture.length() : field.count() * scanning().line_us();
        const auto available = static_cast<unsigned>(length_us * input().samples_per_us());
        size_ = static_cast<int>(is_one_line ? std::bit_ceil(2 * available)
                                             : std::bit_floor(available));
        size_ = std::min(size_, Fourier::largest);
        window_ = analogue::cosine_window(analogue::blackman_harris,
                                          std::min(static_cast<int>(available), size_));

        const bool is_secam = system().colour == analogue::Colour::secam;
        const double carrier = system().colour_mhz();
        const Axis across =
            frequencies_shown(setup, std::min(input().samples_per_us() / 2, 10.0), carrier);
        const double bin_mhz = input().samples_per_us() / size_;
        first_bin_ = static_cast<int>(across.minimum / bin_mhz);
        const int bins =
            std::min(static_cast<int>(across.maximum / bin_mhz) + 1, size_ / 2) - first_bin_;
        bins_a_column_ = (bins + most_columns - 1) / most_columns;
        const int columns = std::max(bins / bins_a_column_, 1);
        const double left = (first_bin_ - 0.5) * bin_mhz;
        add_layer({left, decibels.low, left + (columns * bins_a_column_ * bin_mhz), decibels.high,
                   on_curve / 2.0, phosphor},
                  columns, decibels.cells);

        std::vector<PlotMark> marks = spectrum_graticule(across);
        if (!is_secam && carrier > across.minimum && carrier < across.maximum) {
            // The name stands aside, since chroma's highest peak is at the line.
            const double aside = carrier + (0.04 * (across.maximum - across.minimum));
            marks.push_back(
                {Shape::line, Weight::limit, carrier, decibels.low, carrier, decibels.high});
            marks.push_back(words_at(Shape::label, Weight::limit, aside, -6, "fsc"));
        }
        // The window spreads a line of the spectrum over two bins.
        const double width_hz =
            2e6 * input().samples_per_us() / static_cast<double>(window_.size());
        set_graticule(
            across, {decibels.low, decibels.high, "dB"}, false, std::move(marks),
            {title(), fmt::format("peaks, {:.0f} Hz wide", width_hz), "0 dB is 700 mV p-p"});
    }

private:
    void draw(Sight& sight) const override {
        analogue::Row samples(static_cast<int>(window_.size()), 0);
        sight.signal.read(
            std::llround(place_of(sight.sync, scanning(), line_, scanning().picture.from)),
            samples);
        const float mean =
            std::transform_reduce(window_.begin(), window_.end(), samples.data(), 0.0F);
        Fourier fourier(size_);
        // A sine has half of its amplitude in its bin.
        constexpr auto gain = static_cast<float>(4 / full_millivolts);
        for (int x = 0; x < samples.size(); ++x) {
            fourier.input()[x] = (samples[x] - mean) * window_[x] * gain;
        }
        std::vector<double> power((size_ / 2) + bins_a_column_);
        fourier.add_power_to(power);
        std::vector<int> heights;
        for (int column = 0; column < sight.layers[0].width; ++column) {
            const std::span bins =
                std::span(power).subspan(first_bin_ + (column * bins_a_column_), bins_a_column_);
            heights.push_back(height_of(std::ranges::max(bins)));
        }
        draw_curve(heights, sight.layers[0]);
    }

    int line_ = 0;
    int size_ = 0;
    int first_bin_ = 0;
    int bins_a_column_ = 1;
    std::vector<float> window_;
};

} // namespace

std::unique_ptr<NodeBase> make_signal_spectrum(Setup& setup) {
    return std::make_unique<SignalSpectrum>(setup);
}

} // namespace bp::scopes
