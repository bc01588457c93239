// Displays of two plots that meet at black: the diamond of RGB gamut, and the lightning.
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scopes.hpp"

namespace bp::scopes {
namespace {

class TwinPlot : public Scope {
protected:
    using Scope::Scope;

    /// `placing` makes x and y of R', G' and B'. The lower half is `y` mirrored.
    void add_halves(const std::array<signal::Affine, 2>& placing, const Extent& x, const Extent& y,
                    double spread) {
        const signal::Affine to_rgb = signal::rgb_to_codes(format()).inverse();
        for (std::size_t half = 0; half < 2; ++half) {
            const Extent own = half == 0 ? y : Extent{-y.high, -y.low, y.cells};
            const signal::Affine from_codes = to_rgb.then(placing[half]);
            halves_[half] = {projection_of(from_codes, 0, x), projection_of(from_codes, 1, own)};
            add_scatter(x, own, spread);
        }
    }

private:
    void count(const Frame& picture, std::span<const Cells> layers) const final {
        RowReader reader(picture, format());
        Scatter scatter(format().width);
        for (const int row : rows()) {
            const Rows planes = reader.full_width(row);
            for (std::size_t half = 0; half < 2; ++half) {
                scatter.add(planes, halves_[half][0], halves_[half][1], layers[half]);
            }
        }
    }

    std::array<std::array<Projection, 2>, 2> halves_;
};

std::array<double, 2> place_by(const signal::Affine& placing, const signal::Triple& rgb) {
    const signal::Triple place = placing(rgb);
    return {place[0], place[1]};
}

/// Green runs up and down to the left, blue up to the right, and red down to the right.
class Diamond final : public TwinPlot {
public:
    explicit Diamond(Setup& setup) : TwinPlot(setup) {
        const std::array placing{signal::Affine{.gain = {{{0, -100, 100}, {0, 50, 50}, {}}}},
                                 signal::Affine{.gain = {{{100, -100, 0}, {-50, -50, 0}, {}}}}};
        constexpr double reach = 135;
        add_halves(placing, {-reach, reach, 361}, {-15, 120, 270}, 1 / 25.0);
        std::vector<PlotMark> marks{{Shape::line, Weight::minor, 0, -120, 0, 120},
                                    {Shape::line, Weight::minor, -reach, 0, reach, 0}};
        for (const signal::Affine& half : placing) {
            append(marks, diamond(half, Weight::minor, 0, 0.75));
            append(marks, diamond(half, Weight::major, 0, 1));
            append(marks, diamond(half, Weight::limit, r103_low, r103_high));
        }
        for (const auto& [name, x, y] :
             {std::tuple("G", -1, 1), {"B", 1, 1}, {"G", -1, -1}, {"R", 1, -1}}) {
            marks.push_back(words_at(Shape::label, Weight::major, 116 * x, 66 * y, name));
        }
        for (const int level : {-100, -50, 0, 50, 100}) {
            marks.push_back(words_at(Shape::x_tick, Weight::major, level, 0, number_text(level)));
            marks.push_back(
                words_at(Shape::y_tick, Weight::major, 0, level, number_text(std::abs(level))));
        }
        std::vector<std::string> caption{"RGB gamut"};
        if (!format().is_rgb()) {
            caption.push_back(matrix_title(format().matrix));
        }
        set_graticule({-reach, reach, "%"}, {-120, 120, "%"}, false, std::move(marks),
                      std::move(caption));
    }

private:
    static std::vector<PlotMark> diamond(const signal::Affine& half, Weight weight, double low,
                                         double high) {
        return outline(weight,
                       {place_by(half, {low, low, low}), place_by(half, {low, high, low}),
                        place_by(half, {high, high, high}), place_by(half, {high, low, high})});
    }
};

/// Luma runs up against Cb, and down against Cr.
class Lightning final : public TwinPlot {
public:
    explicit Lightning(Setup& setup) : TwinPlot(setup) {
        const Matrix matrix = seen_as(setup, format(), Model::ycbcr).matrix;
        constexpr double mv = full_millivolts;
        const signal::Affine coding = signal::encoding(matrix);
        const std::array placing{coding.then({.gain = {{{0, mv, 0}, {mv, 0, 0}, {}}}}),
                                 coding.then({.gain = {{{0, 0, mv}, {-mv, 0, 0}, {}}}})};
        constexpr double reach = 440;
        constexpr double height = 800;
        add_halves(placing, {-reach, reach, 275}, {-64, height, 270}, 1 / 40.0);
        const double amplitude = target_amplitude(setup);
        std::vector<PlotMark> marks{{Shape::line, Weight::minor, 0, -height, 0, height}};
        for (const double share : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
            marks.push_back({Shape::line, std::abs(share) == 0.5 ? Weight::minor : Weight::major,
                             -reach, share * mv, reach, share * mv});
            marks.push_back(words_at(Shape::y_tick, Weight::major, 0, share * mv,
                                     number_text(std::abs(share) * mv)));
            marks.push_back(words_at(Shape::x_tick, Weight::major, share * mv / 2, 0,
                                     number_text(share * mv / 2)));
        }
        marks.push_back(words_at(Shape::label, Weight::major, 385, 610, "Cb"));
        marks.push_back(words_at(Shape::label, Weight::major, 385, -610, "Cr"));
        for (const signal::Affine& half : placing) {
            append(marks, targets(half, amplitude));
        }
        set_graticule({-reach, reach, "mV"}, {-height, height, "Y mV"}, false, std::move(marks),
                      {fmt::format("{} {:g}%", matrix_title(matrix), amplitude * 100)});
    }

private:
    /// Boxes of +-2%, joined in the order of the bars.
    static std::vector<PlotMark> targets(const signal::Affine& half, double amplitude) {
        constexpr double side = 0.02 * full_millivolts;
        std::vector<std::array<double, 2>> path{{0, 0}, place_by(half, {1, 1, 1})};
        std::vector<PlotMark> marks;
        for (const Bar& bar : bars) {
            const auto [x, y] = path.emplace_back(place_by(
                half, {bar.rgb[0] * amplitude, bar.rgb[1] * amplitude, bar.rgb[2] * amplitude}));
            marks.push_back({Shape::box, Weight::major, x - side, y - side, x + side, y + side});
            marks.push_back(
                words_at(Shape::label, Weight::major, x + std::copysign(55.0, x), y, bar.name));
        }
        std::ranges::sort(path, {}, [](const auto& place) { return std::abs(place[1]); });
        append(marks, outline(Weight::minor, path));
        return marks;
    }
};

} // namespace

std::unique_ptr<NodeBase> make_diamond(Setup& setup) {
    return std::make_unique<Diamond>(setup);
}

PluginPtr lightning_scope() {
    return define<Lightning>(
        {.id = "lightning",
         .kind = BP_KIND_SCOPE,
         .title = "Lightning",
         .summary = "Luma against Cb above and Cr below, for checking the gains of colour bars.",
         .parameters = {targets_parameter, line_parameter, field_parameter, intensity_parameter}});
}

} // namespace bp::scopes
