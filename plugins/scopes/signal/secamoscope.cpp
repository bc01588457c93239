// SECAM's colour is in the carrier's frequency: along the line, or Dr against Db.
#include "scopes/marks.hpp"
#include "scopes/scopes.hpp"
#include "scopes/signal/beam.hpp"
#include "scopes/signal/plane.hpp"
#include "scopes/vector_graticule.hpp"

#include "analogue/secam.hpp"
#include "signal/colour.hpp"

namespace bp::scopes {
namespace {

namespace secam = analogue::secam;

constexpr Parameter emphasis_parameter{
    .id = "de-emphasis",
    .type = Type::on_off,
    .label = "De-emphasis",
    .fallback = "off",
    .help = "Takes out the overshoots that the encoder adds, as a receiver does."};

constexpr std::size_t most_secam_lines = 96;
constexpr analogue::Interval carrier_time{6.4, 62};
constexpr std::array components{&secam::blue, &secam::red};
constexpr std::array<std::uint32_t, 2> colours{0x7CB8FF, 0xFF8C96};

/// In kHz from rest, for Db and Dr.
std::array<double, 2> deviations_of(const Bar& bar, double amplitude) {
    const signal::Triple coded = signal::encoding(Matrix::bt601)(bar.rgb);
    const auto of = [&](const secam::Component& component) {
        return 1000 * amplitude * coded.at(component.plane) * component.scale *
               component.deviation_mhz;
    };
    return {of(secam::blue), of(secam::red)};
}

/// For one frame.
class Deviations {
public:
    Deviations(Sight& sight, const analogue::Input& input)
        : sight_(sight), per_us_(input.samples_per_us()), discriminator_(per_us_),
          sequence_(secam::Sequence::find(sight.signal.chroma, sight.sync)) {
        if (!sequence_) {
            sight.caption.insert(sight.caption.begin() + 1, "no SECAM carrier");
        }
    }

    [[nodiscard]] bool are_found() const { return sequence_.has_value(); }
    /// 0 for Db and 1 for Dr.
    [[nodiscard]] int component_on(int line) const { return (*sequence_)[line].plane - 1; }

    /// In kHz from rest over the carrier's time. Empty if the line has no carrier.
    std::vector<float> on(int line, bool is_de_emphasised) {
        const double start = sight_.sync[line].start;
        const secam::Component& component = (*sequence_)[line];
        if (std::abs(sight_.signal.chroma.phasor(start, secam::rest_time, component.rest_mhz)) <
            sight_.sync.depth / 16) {
            return {};
        }
        const std::span all =
            discriminator_.deviation(sight_.signal.chroma, std::llround(start), component);
        const std::span known = all.subspan(std::lround(carrier_time.from * per_us_),
                                            std::lround(carrier_time.length() * per_us_));
        if (is_de_emphasised) {
            secam::de_emphasise(known, per_us_);
        }
        std::vector<float> kilohertz(known.size());
        std::ranges::transform(known, kilohertz.begin(), [](float mhz) { return 1000 * mhz; });
        return kilohertz;
    }

private:
    const Sight& sight_;
    double per_us_;
    secam::Discriminator discriminator_;
    std::optional<secam::Sequence> sequence_;
};

class Secamoscope final : public SignalScope {
public:
    explicit Secamoscope(Setup& setup)
        : SignalScope(setup), shown_(picture_lines(most_secam_lines)),
          is_de_emphasised_(setup.is_on(emphasis_parameter)) {
        if (system().colour != analogue::Colour::secam) {
            throw Refusal(fmt::format(
                "it needs SECAM, but the signal is {}; the vectorscope shows its colour",
                system().title));
        }
        const int columns =
            std::min(static_cast<int>(carrier_time.length() * input().samples_per_us()) - 1, 1200);
        for (const std::uint32_t colour : colours) {
            add_layer({carrier_time.from, kilohertz.low, carrier_time.to, kilohertz.high,
                       0.2 * beam_hits * std::max(static_cast<double>(shown_.size()) / 2, 1.0),
                       colour},
                      columns, kilohertz.cells);
        }
        std::vector<std::string> caption{title(), "Dr red, Db blue"};
        if (shown_.size() > 1) {
            caption.push_back(fmt::format("{} lines", shown_.size()));
        }
        set_graticule(across, upright, false, graticule(target_amplitude(setup)),
                      std::move(caption));
    }

private:
    static constexpr Extent kilohertz{3750, 4900, 460};
    /// As on the line scope, so that one can stand above the other.
    static constexpr Axis across{-2.5, 70, "µs"};
    static constexpr Axis upright{kilohertz.low, kilohertz.high, "kHz"};

    static std::vector<PlotMark> graticule(double amplitude) {
        std::vector<PlotMark> marks = upright_divisions(across, upright);
        const auto add_line = [&](Weight weight, double from, double to, double frequency,
                                  std::uint32_t colour) {
            marks.push_back({Shape::line, weight, from, frequency, to, frequency, {}, colour});
        };
        for (int frequency = 3800; frequency < kilohertz.high; frequency += 100) {
            add_line(Weight::minor, across.minimum, carrier_time.to, frequency, 0);
            marks.push_back(
                words_at(Shape::y_tick, Weight::major, 0, frequency, number_text(frequency)));
        }
        for (const double limit : {secam::lowest_mhz, secam::highest_mhz}) {
            add_line(Weight::limit, across.minimum, carrier_time.to, 1000 * limit, 0);
        }
        for (const int index : {0, 1}) {
            const secam::Component& component = *components.at(index);
            const double rest = 1000 * component.rest_mhz;
            const auto add_name = [&](double x, double frequency, const char* name) {
                marks.push_back(words_at(Shape::label, Weight::major, x, frequency, name));
                marks.back().colour = colours.at(index);
            };
            add_line(Weight::major, 5, carrier_time.to, rest, 0);
            add_name(2, rest, component.name);
            for (const Bar& bar : bars) {
                add_name(64.6 + (3.6 * index), rest + deviations_of(bar, amplitude).at(index),
                         bar.name);
            }
        }
        return marks;
    }

    void draw(Sight& sight) const override {
        Deviations deviations(sight, input());
        for (const int line : deviations.are_found() ? shown_ : std::vector<int>()) {
            const int index = deviations.component_on(line);
            const double rest = 1000 * components.at(index)->rest_mhz;
            draw_beam(deviations.on(line, is_de_emphasised_),
                      {kilohertz.low - rest, kilohertz.high - rest, kilohertz.cells},
                      sight.layers[index]);
        }
    }

    std::vector<int> shown_;
    bool is_de_emphasised_;
};

/// Each line is plotted against the one before, as a receiver pairs them. Both axes are turned so
/// that the colours lie as on a vectorscope.
class DeviationPlane final : public PlaneScope {
public:
    explicit DeviationPlane(Setup& setup)
        : PlaneScope(setup), shown_(picture_lines(most_secam_lines / 2)) {
        const double reach = 440 / setup.number(vector_gain_parameter);
        const double amplitude = target_amplitude(setup);
        add_plane(reach, shown_.size(),
                  static_cast<int>(carrier_time.length() * input().samples_per_us()));
        const Axis x{-reach, reach, "Db kHz"};
        const Axis y{-reach, reach, "−Dr kHz"};
        std::vector<PlotMark> marks = upright_divisions(x, y);
        for (const PlotMark& mark : upright_divisions(x, y)) {
            const Shape shape = mark.shape == Shape::line ? Shape::line : Shape::y_tick;
            marks.push_back({shape, mark.weight, mark.y0, mark.x0, mark.y1, mark.x1, mark.text});
        }
        constexpr double box = 14;
        for (const Bar& bar : bars) {
            const auto [blue, red] = deviations_of(bar, amplitude);
            marks.push_back(
                {Shape::box, Weight::major, blue - box, -red - box, blue + box, box - red});
            marks.push_back(words_at(Shape::label, Weight::major, blue,
                                     std::copysign(45, -red) - red, bar.name));
        }
        std::vector<std::string> caption{title(), fmt::format("{:g}%", 100 * amplitude)};
        if (shown_.size() > 1) {
            caption.push_back(fmt::format("{} lines", shown_.size()));
        }
        set_graticule(x, y, true, std::move(marks), std::move(caption));
    }

private:
    void draw(Sight& sight) const override {
        Deviations deviations(sight, input());
        for (std::size_t index = 0; index < shown_.size() && deviations.are_found(); ++index) {
            std::array<std::vector<float>, 2> both;
            for (const int line : {shown_[index], std::max(shown_[index] - 1, 1)}) {
                both.at(deviations.component_on(line)) = deviations.on(line, true);
            }
            std::ranges::transform(both[1], both[1].begin(), std::negate());
            if (both[0].size() == both[1].size()) {
                plot(sight, index, both[0], both[1]);
            }
        }
    }

    std::vector<int> shown_;
};

} // namespace

std::unique_ptr<NodeBase> make_deviation_plane(Setup& setup) {
    return std::make_unique<DeviationPlane>(setup);
}

PluginPtr secamoscope() {
    return define<Secamoscope>(
        {.id = "secamoscope",
         .kind = BP_KIND_SCOPE,
         .title = "SECAMoscope",
         .summary = "The frequency of SECAM's colour carrier along its Dr and Db lines.",
         .parameters = {targets_parameter, emphasis_parameter, line_parameter, field_parameter,
                        intensity_parameter}});
}

} // namespace bp::scopes
