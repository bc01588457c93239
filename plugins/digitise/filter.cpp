// The `filter` step: a low-pass along the line.
#include "digitise/convolution.hpp"
#include "digitise/line_step.hpp"
#include "digitise/steps.hpp"

#include <fmt/core.h>

namespace bp::digitise {
namespace {

constexpr Parameter shape_parameter{
    .id = "shape",
    .type = Type::choice,
    .label = "Shape",
    .fallback = "ideal",
    .choices = "ideal|raised-cosine|gaussian|bessel|butterworth|chebyshev|elliptic",
    .help = "The first three have linear phase. The others are analogue networks whose group "
            "delay is not corrected, so they ring only after an edge."};
constexpr Parameter cutoff_parameter{
    .id = "cutoff",
    .label = "Cutoff",
    .unit = "MHz",
    .fallback = "6",
    .minimum = 0.1,
    .maximum = 150,
    .keyframes = true,
    .help = "Where ideal and raised-cosine are 6 dB down, gaussian, bessel and butterworth 3 dB, "
            "and chebyshev and elliptic leave their ripple."};
constexpr Parameter order_parameter{
    .id = "order",
    .type = Type::integer,
    .label = "Order",
    .minimum = 1,
    .maximum = 20,
    .keyframes = true,
    .help = "The poles of a network. Left out, 20 for chebyshev, 7 for elliptic, and otherwise 5."};
constexpr Parameter ripple_parameter{
    .id = "ripple-db",
    .label = "Ripple",
    .unit = "dB",
    .fallback = "0.044",
    .minimum = 0.001,
    .maximum = 3,
    .keyframes = true,
    .help = "Of chebyshev and elliptic, from peak to peak. 0.044 dB is a reflection of 10%."};
constexpr Parameter roll_off_parameter{
    .id = "roll-off",
    .label = "Roll-off",
    .unit = "%",
    .fallback = "50",
    .minimum = 3,
    .maximum = 100,
    .keyframes = true,
    .help = "How far the slope of raised-cosine reaches to each side of the cutoff."};

constexpr double ideal_roll_off = 0.02;
constexpr double elliptic_stop_db = 60;

LowPass shape_of(const Context& settings) {
    const std::string shape = settings.text(shape_parameter);
    const auto order_or = [&](int usual) {
        return settings.has(order_parameter) ? static_cast<int>(settings.integer(order_parameter))
                                             : usual;
    };
    if (shape == "ideal") {
        return raised_cosine(ideal_roll_off);
    }
    if (shape == "raised-cosine") {
        return raised_cosine(settings.number(roll_off_parameter) / 100);
    }
    if (shape == "gaussian") {
        return gaussian();
    }
    if (shape == "bessel") {
        return bessel(order_or(5));
    }
    if (shape == "butterworth") {
        return butterworth(order_or(5));
    }
    const double ripple = settings.number(ripple_parameter);
    return shape == "chebyshev" ? chebyshev(order_or(20), ripple)
                                : elliptic(order_or(7), ripple, elliptic_stop_db);
}

void note_what_is_unheeded(const Setup& setup) {
    const std::string shape = setup.text(shape_parameter);
    const auto check = [&](const Parameter& parameter, bool is_heeded) {
        if (!is_heeded && setup.text(parameter) != parameter.fallback) {
            setup.note(fmt::format("{} has no effect on the shape {}", parameter.id, shape));
        }
    };
    const bool has_ripple = shape == "chebyshev" || shape == "elliptic";
    check(order_parameter, has_ripple || shape == "bessel" || shape == "butterworth");
    check(ripple_parameter, has_ripple);
    check(roll_off_parameter, shape == "raised-cosine");
}

class Filter final : public LineStep {
public:
    explicit Filter(Setup& setup) : LineStep(setup), raster_mhz_(raster_mhz(setup)) {
        note_what_is_unheeded(setup);
        check_length(setup, shape_of(setup), tracks().front());
    }

private:
    /// In cycles a sample.
    [[nodiscard]] double cutoff_on(const Context& settings, const Track& track) const {
        return settings.number(cutoff_parameter) / (raster_mhz_ * track.density);
    }

    void check_length(const Context& settings, const LowPass& shape, const Track& track) const {
        if (!Convolution::is_possible(shape, cutoff_on(settings, track), track.piece_size())) {
            throw Refusal(fmt::format(
                "this filter rings for {:.0f} µs, which is too long for samples at {:g} MHz; "
                "raise the cutoff, or choose a lower order or a gentler shape",
                shape.reach / settings.number(cutoff_parameter), raster_mhz_));
        }
    }

    void treat(const Call& call, const Pass& pass) const override {
        const Track& track = pass.track();
        const LowPass shape = shape_of(call);
        check_length(call, shape, track);
        const Convolution filter(shape, cutoff_on(call, track), track.piece_size(),
                                 !track.is_signal);
        pass.run([&] {
            const auto worker = std::make_shared<Convolution::Worker>(filter);
            return [&, worker](Piece piece, std::span<float> out) {
                pass.read(piece.row, piece.first - filter.reach(), worker->input());
                worker->run(out);
            };
        });
    }

    double raster_mhz_;
};

} // namespace

PluginPtr filter_step() {
    return define<Filter>(
        {.id = "filter",
         .title = "Low-pass filter",
         .summary = "Limits the bandwidth of each line, or of a composite signal.",
         .parameters = {shape_parameter, cutoff_parameter, order_parameter, ripple_parameter,
                        roll_off_parameter, components_parameter, raster_parameter}});
}

} // namespace bp::digitise
