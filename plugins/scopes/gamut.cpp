// The gamut display. Its arrowhead is here, and its diamond in twin_plots.cpp.
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scopes.hpp"
#include "signal/envelope.hpp"

namespace bp::scopes {
namespace {

constexpr Parameter display_parameter{
    .id = "mode",
    .type = Type::choice,
    .label = "Mode",
    .fallback = "diamond",
    .choices = "diamond|arrowhead",
    .help = "R, G and B, or the levels that a composite signal would reach."};
constexpr Parameter system_parameter{
    .id = "system",
    .type = Type::choice,
    .label = "System",
    .fallback = "auto",
    .choices = "auto|pal|ntsc",
    .help = "For the arrowhead. Left to itself, it is PAL at 25 and 50 frames a second."};

signal::Composite system_of(const Setup& setup) {
    const std::string name = setup.text(system_parameter);
    const bool is_pal = name == "auto" ? setup.input().rate.round() % 25 == 0 : name == "pal";
    return is_pal ? signal::Composite::pal : signal::Composite::ntsc;
}

/// Luma runs up, and the subcarrier's amplitude to the right.
class Arrowhead final : public Scope {
public:
    explicit Arrowhead(Setup& setup) : Scope(setup) {
        const signal::Composite system = system_of(setup);
        const signal::Affine in_percent{.gain = {{{100, 0, 0}, {0, 100, 0}, {0, 0, 100}}}};
        const signal::Affine components = signal::composite_components(system).then(in_percent);
        const signal::Affine from_codes = signal::rgb_to_codes(format()).inverse().then(components);
        constexpr Extent amplitudes{0, 90, 300};
        constexpr Extent levels{-15, 120, 405};
        luma_ = projection_of(from_codes, 0, levels);
        u_ = projection_of(from_codes, 1, amplitudes);
        v_ = projection_of(from_codes, 2, amplitudes);
        add_scatter(amplitudes, levels, 1 / 20.0);
        const bool is_pal = system == signal::Composite::pal;
        const char* unit = is_pal ? "%" : "IRE";
        set_graticule({-3, amplitudes.high, unit}, {levels.low, levels.high, unit}, false,
                      graticule(components),
                      {is_pal ? "PAL gamut" : "NTSC gamut", "luma against subcarrier"});
    }

private:
    static std::vector<PlotMark> graticule(const signal::Affine& components) {
        std::vector<PlotMark> marks;
        for (int level = 0; level <= 100; level += 20) {
            marks.push_back({Shape::line, level % 100 == 0 ? Weight::major : Weight::minor, 0,
                             1.0 * level, 90, 1.0 * level});
            marks.push_back(words_at(Shape::y_tick, Weight::major, 0, level, number_text(level)));
            marks.push_back(words_at(Shape::x_tick, Weight::major, level, 0, number_text(level)));
        }
        // Along each, the signal's peaks and troughs are at one level.
        for (const auto& [weight, high, low] : {std::tuple(Weight::major, 100.0, 0.0),
                                                {Weight::limit, 120, -25},
                                                {Weight::minor, 133, -33}}) {
            const double tip = (high - low) / 2;
            marks.push_back({Shape::line, weight, 0, high, tip, high - tip});
            marks.push_back({Shape::line, weight, 0, low, tip, high - tip});
        }
        marks.push_back(words_at(Shape::label, Weight::limit, 21, 107, "120"));
        marks.push_back(words_at(Shape::label, Weight::limit, 25, -7, "−25"));
        for (const Bar& bar : bars) {
            const auto [y, u, v] =
                components({bar.rgb[0] * 0.75, bar.rgb[1] * 0.75, bar.rgb[2] * 0.75});
            const double x = std::hypot(u, v);
            marks.push_back({Shape::box, Weight::major, x - 1.3, y - 2, x + 1.3, y + 2});
            marks.push_back(words_at(Shape::label, Weight::major, x + 6, y, bar.name));
        }
        return marks;
    }

    void count(const Frame& picture, std::span<const Cells> layers) const override {
        RowReader reader(picture, format());
        Scatter scatter(format().width);
        for (const int row : rows()) {
            const Rows planes = reader.full_width(row);
            kernels_.project_length(planes, u_, v_, format().width, scatter.places());
            kernels_.project(planes, luma_, static_cast<int>(layers[0].stride), scatter.places(),
                             format().width, scatter.places());
            scatter.add_places(layers[0]);
        }
    }

    Kernels kernels_ = kernels();
    Projection luma_;
    Projection u_;
    Projection v_;
};

std::unique_ptr<NodeBase> make_gamut(Setup& setup) {
    return setup.text(display_parameter) == "diamond" ? make_diamond(setup)
                                                      : std::make_unique<Arrowhead>(setup);
}

} // namespace

PluginPtr gamut_scope() {
    const Description description{
        .id = "gamut",
        .kind = BP_KIND_SCOPE,
        .title = "Gamut",
        .summary = "Whether colours fit RGB (diamond) or a composite signal (arrowhead).",
        .parameters = {display_parameter, system_parameter, line_parameter, field_parameter,
                       intensity_parameter}};
    return std::make_shared<Plugin>(description, make_gamut, false);
}

} // namespace bp::scopes
