// The chromaticity charts of the CIE, from 1931 and 1976.
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scopes.hpp"
#include "signal/light.hpp"
#include "signal/names.hpp"

#include <set>

namespace bp::scopes {
namespace {

using signal::Chromaticity;

constexpr Parameter chart_parameter{.id = "chart",
                                    .type = Type::choice,
                                    .label = "Chart",
                                    .fallback = "1931",
                                    .choices = "1931|1976",
                                    .help = "x and y, or the more even u' and v'."};

struct Wavelength {
    int nanometres;
    Chromaticity place;
};

// The CIE 1931 standard observer, of 2 degrees.
// clang-format off
constexpr auto locus = std::to_array<Wavelength>({
    {380, {0.1741, 0.0050}}, {420, {0.1714, 0.0051}}, {440, {0.1644, 0.0109}},
    {450, {0.1566, 0.0177}}, {460, {0.1440, 0.0297}}, {465, {0.1355, 0.0399}},
    {470, {0.1241, 0.0578}}, {475, {0.1096, 0.0868}}, {480, {0.0913, 0.1327}},
    {485, {0.0687, 0.2007}}, {490, {0.0454, 0.2950}}, {495, {0.0235, 0.4127}},
    {500, {0.0082, 0.5384}}, {505, {0.0039, 0.6548}}, {510, {0.0139, 0.7502}},
    {515, {0.0389, 0.8120}}, {520, {0.0743, 0.8338}}, {525, {0.1142, 0.8262}},
    {530, {0.1547, 0.8059}}, {535, {0.1929, 0.7816}}, {540, {0.2296, 0.7543}},
    {550, {0.3016, 0.6923}}, {560, {0.3731, 0.6245}}, {570, {0.4441, 0.5547}},
    {580, {0.5125, 0.4866}}, {590, {0.5752, 0.4242}}, {600, {0.6270, 0.3725}},
    {610, {0.6658, 0.3340}}, {620, {0.6915, 0.3083}}, {640, {0.7190, 0.2809}},
    {700, {0.7347, 0.2653}}});
// clang-format on

/// R', G' and B' are looked up in these steps.
constexpr Extent level_steps{-0.25, 1.25, 4096};
constexpr int chart_cells = 480;

/// Black has no colour. This much stray light puts it, and its noise, near the white point.
constexpr double flare = 1e-4;

std::string primaries_title(Primaries primaries) {
    return as_title(signal::name_of(primaries));
}

class Cie final : public Scope {
public:
    explicit Cie(Setup& setup) : Scope(setup), is_uniform_(setup.text(chart_parameter) == "1976") {
        const auto gamut = signal::gamut_of(format().primaries);
        if (!gamut) {
            throw Refusal("it does not know the primaries " + signal::name_of(format().primaries));
        }
        for (int step = 0; step < level_steps.cells; ++step) {
            const double level =
                std::lerp(level_steps.low, level_steps.high, (step + 0.5) / level_steps.cells);
            light_.push_back(
                static_cast<float>(signal::light_of(format().transfer, level) + flare));
        }
        const Extent extent{0, is_uniform_ ? 0.7 : 0.9, chart_cells};
        const signal::Affine ratios = gamut->to_xyz().then(sums());
        chart_ = {.light = light_.data(), .cells = extent.cells};
        for (int row = 0; row < 3; ++row) {
            components_[row] =
                projection_of(signal::rgb_to_codes(format()).inverse(), row, level_steps);
            const double scale = row < 2 ? extent.cells / extent.high : 1;
            std::ranges::transform(
                ratios.gain[row], chart_.gain[row].begin(),
                [scale](double gain) { return static_cast<float>(gain * scale); });
        }
        add_scatter(extent, extent, 1 / 80.0);
        const double edge = -0.07 * extent.high;
        set_graticule({edge, extent.high, is_uniform_ ? "u′" : "x"},
                      {edge / 3, extent.high, is_uniform_ ? "v′" : "y"}, true,
                      graticule(*gamut, extent.high),
                      {"CIE " + setup.text(chart_parameter),
                       primaries_title(format().primaries) + " primaries"});
    }

private:
    /// From X, Y and Z to the two numerators and their denominator.
    [[nodiscard]] signal::Affine sums() const {
        return is_uniform_ ? signal::Affine{.gain = {{{4, 0, 0}, {0, 9, 0}, {1, 15, 3}}}}
                           : signal::Affine{.gain = {{{1, 0, 0}, {0, 1, 0}, {1, 1, 1}}}};
    }

    [[nodiscard]] Chromaticity place_of(Chromaticity xy) const {
        const signal::Triple parts = sums()({xy[0], xy[1], 1 - xy[0] - xy[1]});
        return {parts[0] / parts[2], parts[1] / parts[2]};
    }

    [[nodiscard]] std::vector<PlotMark> triangle(const signal::Gamut& gamut, Weight weight,
                                                 std::uint32_t colour) const {
        return outline(weight,
                       {place_of(gamut.primaries[0]), place_of(gamut.primaries[1]),
                        place_of(gamut.primaries[2])},
                       colour);
    }

    [[nodiscard]] std::vector<PlotMark> spectrum_marks(Chromaticity white, double side) const {
        std::vector<PlotMark> marks;
        std::vector<Chromaticity> curve;
        for (const auto& [nanometres, xy] : locus) {
            const auto [x, y] = curve.emplace_back(place_of(xy));
            const double outwards = 0.05 * side / std::hypot(x - white[0], y - white[1]);
            if (nanometres % 20 == 0 && nanometres >= 480 && nanometres <= 620) {
                marks.push_back(
                    words_at(Shape::label, Weight::minor, x + ((x - white[0]) * outwards),
                             y + ((y - white[1]) * outwards), std::to_string(nanometres)));
            }
        }
        append(marks, outline(Weight::major, curve));
        return marks;
    }

    [[nodiscard]] std::vector<PlotMark> graticule(const signal::Gamut& gamut, double side) const {
        const Chromaticity white = place_of(gamut.white);
        std::vector<PlotMark> marks = spectrum_marks(white, side);
        for (int tenths = 0; tenths < std::lround(side * 10); ++tenths) {
            const double at = tenths / 10.0;
            marks.push_back({Shape::line, Weight::minor, at, 0, at, side});
            marks.push_back({Shape::line, Weight::minor, 0, at, side, at});
            marks.push_back(words_at(Shape::x_tick, Weight::major, at, 0, number_text(at)));
            marks.push_back(words_at(Shape::y_tick, Weight::major, 0, at, number_text(at)));
        }
        // The key goes where the chart is empty.
        double row = is_uniform_ ? 0.03 : side * 0.78;
        for (const Primaries each :
             std::set{Primaries::bt709, Primaries::bt2020, format().primaries}) {
            const bool is_own = each == format().primaries;
            const std::uint32_t colour =
                is_own ? 0xC9A257 : (each == Primaries::bt709 ? 0x8A78B8 : 0x4F82B8);
            append(marks, triangle(*signal::gamut_of(each), is_own ? Weight::major : Weight::minor,
                                   colour));
            marks.push_back({Shape::label, Weight::major, side * 0.8, row, 0, 0,
                             std::string_view(primaries_title(each)), colour});
            row += side * 0.08;
        }
        const double radius = side / 80;
        marks.push_back({Shape::ellipse, Weight::major, white[0] - radius, white[1] - radius,
                         white[0] + radius, white[1] + radius});
        return marks;
    }

    void count(const Frame& picture, std::span<const Cells> layers) const override {
        const int width = format().width;
        RowReader reader(picture, format());
        Scatter scatter(width);
        const std::vector<std::int32_t> zeros(whole_blocks(width));
        std::array found{zeros, zeros, zeros};
        for (const int row : rows()) {
            const Rows planes = reader.full_width(row);
            for (std::size_t component = 0; component < 3; ++component) {
                kernels_.project(planes, components_[component], 1, zeros.data(), width,
                                 found[component].data());
            }
            kernels_.project_light({found[0].data(), found[1].data(), found[2].data()}, chart_,
                                   static_cast<int>(layers[0].stride), width, scatter.places());
            scatter.add_places(layers[0]);
        }
    }

    Kernels kernels_ = kernels();
    bool is_uniform_;
    std::vector<float> light_;
    std::array<Projection, 3> components_;
    Chart chart_;
};

} // namespace

PluginPtr cie_scope() {
    return define<Cie>(
        {.id = "cie",
         .kind = BP_KIND_SCOPE,
         .title = "CIE chart",
         .summary = "The chromaticity of the light, within the triangles of the primaries.",
         .parameters = {chart_parameter, line_parameter, field_parameter, intensity_parameter}});
}

} // namespace bp::scopes
