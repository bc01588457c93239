// The spectrum along the line, as the mean power of the chosen lines.
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scopes.hpp"
#include "signal/standards.hpp"

extern "C" {
#include <libavutil/mem.h>
#include <libavutil/tx.h>
}

#include <bit>
#include <numbers>
#include <numeric>

namespace bp::scopes {
namespace {

constexpr Parameter component_parameter{
    .id = "component",
    .type = Type::choice,
    .label = "Component",
    .fallback = "y",
    .choices = "y|cb|cr",
    .help = "Luma, or a colour difference at its own sampling rate."};

constexpr Extent decibels{-100, 6, 424};

class Fourier {
public:
    explicit Fourier(int size)
        : size_(size),
          values_(static_cast<AVComplexFloat*>(av_calloc(2 * size, sizeof(AVComplexFloat))),
                  av_free) {
        const float scale = 1;
        if (!values_ ||
            av_tx_init(&context_, &transform_, AV_TX_FLOAT_FFT, 0, size, &scale, 0) < 0) {
            throw std::bad_alloc();
        }
    }
    Fourier(const Fourier&) = delete;
    Fourier& operator=(const Fourier&) = delete;
    ~Fourier() { av_tx_uninit(&context_); }

    /// It starts as zeros, and keeps what is written to it.
    [[nodiscard]] AVComplexFloat* input() { return values_.get(); }

    void add_power_to(std::vector<double>& power) {
        AVComplexFloat* output = input() + size_;
        transform_(context_, output, input(), sizeof(AVComplexFloat));
        for (std::size_t bin = 0; bin < power.size(); ++bin) {
            power[bin] += (output[bin].re * output[bin].re) + (output[bin].im * output[bin].im);
        }
    }

private:
    int size_;
    std::unique_ptr<AVComplexFloat, decltype(&av_free)> values_;
    AVTXContext* context_ = nullptr;
    av_tx_fn transform_ = nullptr;
};

/// The four terms of Blackman and Harris, whose side lobes are 92 dB down. The weights add up to 1.
std::vector<float> window_of(int samples) {
    std::vector<float> window(samples);
    for (int x = 0; x < samples; ++x) {
        const double turn = 2 * std::numbers::pi * (x + 0.5) / samples;
        window[x] =
            static_cast<float>(0.35875 - (0.48829 * std::cos(turn)) +
                               (0.14128 * std::cos(2 * turn)) - (0.01168 * std::cos(3 * turn)));
    }
    const float sum = std::reduce(window.begin(), window.end());
    std::ranges::transform(window, window.begin(), [sum](float weight) { return weight / sum; });
    return window;
}

std::vector<PlotMark> graticule(double highest) {
    std::vector<PlotMark> marks;
    for (int level = 0; level > decibels.low; level -= 10) {
        marks.push_back({Shape::line, level == 0 ? Weight::major : Weight::minor, 0, 1.0 * level,
                         highest, 1.0 * level});
        marks.push_back(words_at(Shape::y_tick, level % 20 == 0 ? Weight::major : Weight::minor, 0,
                                 level, number_text(level)));
    }
    const double step = round_step(highest);
    for (int index = 0; index * step <= highest; ++index) {
        marks.push_back(
            {Shape::line, Weight::minor, index * step, decibels.low, index * step, decibels.high});
        marks.push_back(
            words_at(Shape::x_tick, Weight::major, index * step, 0, number_text(index * step)));
    }
    return marks;
}

class Spectrum final : public Scope {
public:
    explicit Spectrum(Setup& setup)
        : Scope(setup), component_(static_cast<int>(setup.integer(component_parameter))),
          samples_(format().shape(component_).width),
          size_(static_cast<int>(std::bit_ceil(std::max<unsigned>(samples_, 1024)))),
          window_(window_of(samples_)) {
        const PictureFormat shown = seen_as(setup, format(), Model::ycbcr);
        // A sine that swings from black to white has an amplitude of 1/2, of which half is in its
        // bin.
        const double scale = 4 / signal::levels(shown, component_).span;
        const signal::Affine to_shown =
            format().is_rgb() ? signal::codes_to_codes(format(), shown) : signal::Affine{};
        projection_ = projection_of(to_shown, component_, {0, 1 / scale, 1});
        const auto rate = signal::sampling_rate(format(), setup.input().rate);
        const double highest = samples_ / 2.0 * (rate ? *rate / 1e6 / format().width : 1);
        const double half_a_bin = highest / size_;
        add_layer({-half_a_bin, decibels.low, highest - half_a_bin, decibels.high, on_curve / 2.0,
                   phosphor},
                  size_ / 2, decibels.cells);
        std::vector<std::string> caption{
            std::array{"Luma spectrum", "Cb spectrum", "Cr spectrum"}.at(component_)};
        if (rows().size() > 1) {
            caption.push_back(fmt::format("mean of {} lines", rows().size()));
        }
        caption.emplace_back("0 dB is 700 mV p-p");
        set_graticule({0, highest, rate ? "MHz" : "cycles a line"},
                      {decibels.low, decibels.high, "dB"}, false, graticule(highest),
                      std::move(caption));
    }

private:
    void count(const Frame& picture, std::span<const Cells> layers) const override {
        RowReader reader(picture, format());
        Fourier fourier(size_);
        std::vector<double> power(size_ / 2);
        std::vector<float> line(samples_);
        for (const int row : rows()) {
            std::ranges::fill(line, 0);
            for (int plane = 0; plane < 3; ++plane) {
                if (const float gain = projection_.gain[plane]; gain != 0) {
                    std::transform(line.begin(), line.end(), reader.stored(plane, row),
                                   line.begin(),
                                   [gain](float sum, float code) { return sum + (gain * code); });
                }
            }
            // The mean level would bury the lowest frequencies.
            const float mean =
                std::transform_reduce(line.begin(), line.end(), window_.begin(), 0.0F);
            for (int x = 0; x < samples_; ++x) {
                fourier.input()[x].re = (line[x] - mean) * window_[x];
            }
            fourier.add_power_to(power);
        }
        std::vector<int> heights;
        for (const double sum : power) {
            const double level =
                10 * std::log10(std::max(sum / static_cast<double>(rows().size()), 1e-20));
            heights.push_back(std::max(
                static_cast<int>(std::ceil((level - decibels.low) / (decibels.high - decibels.low) *
                                           decibels.cells)),
                1));
        }
        draw_curve(heights, layers[0]);
    }

    int component_;
    int samples_;
    int size_;
    std::vector<float> window_;
    Projection projection_;
};

} // namespace

PluginPtr spectrum_scope() {
    return define<Spectrum>({.id = "spectrum",
                             .kind = BP_KIND_SCOPE,
                             .title = "Spectrum",
                             .summary = "The frequencies along the line.",
                             .parameters = {component_parameter, line_parameter, field_parameter,
                                            intensity_parameter}});
}

} // namespace bp::scopes
