// The spectrum along the line, as the mean power of the chosen lines.
#include "analogue/windows.hpp"
#include "scopes/fourier.hpp"
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scopes.hpp"
#include "signal/standards.hpp"

#include <bit>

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

class Spectrum final : public Scope {
public:
    explicit Spectrum(Setup& setup)
        : Scope(setup), component_(static_cast<int>(setup.integer(component_parameter))),
          samples_(format().shape(component_).width),
          size_(static_cast<int>(std::bit_ceil(std::max<unsigned>(samples_, 1024)))),
          window_(analogue::cosine_window(analogue::blackman_harris, samples_)) {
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
        const Axis across = rate ? frequencies_shown(setup, highest, highest / 2)
                                 : Axis{0, highest, "cycles a line"};
        set_graticule(across, {decibels.low, decibels.high, "dB"}, false,
                      spectrum_graticule(across), std::move(caption));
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
                fourier.input()[x] = (line[x] - mean) * window_[x];
            }
            fourier.add_power_to(power);
        }
        std::vector<int> heights;
        heights.reserve(power.size());
        for (const double sum : power) {
            heights.push_back(height_of(sum / static_cast<double>(rows().size())));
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
    return define_for_both<Spectrum>(
        {.id = "spectrum",
         .kind = BP_KIND_SCOPE,
         .title = "Spectrum",
         .summary = "The frequencies along the line, or those of a field of composite.",
         .parameters = {component_parameter, centre_parameter, span_parameter, line_parameter,
                        field_parameter, intensity_parameter}},
        make_signal_spectrum);
}

} // namespace bp::scopes
