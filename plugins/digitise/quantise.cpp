// The `quantise` step: fewer levels, with dither and companding.
#include "digitise/kernels.hpp"
#include "digitise/line_step.hpp"
#include "digitise/steps.hpp"

#include <fmt/core.h>

namespace bp::digitise {
namespace {

constexpr Parameter bits_parameter{.id = "bits",
                                   .type = Type::integer,
                                   .label = "Bits",
                                   .unit = "bits",
                                   .fallback = "8",
                                   .minimum = 1,
                                   .maximum = 16,
                                   .keyframes = true,
                                   .help = "2^bits equal steps span black to white."};
constexpr Parameter levels_parameter{.id = "levels",
                                     .type = Type::integer,
                                     .label = "Levels",
                                     .minimum = 2,
                                     .maximum = 65'536,
                                     .keyframes = true,
                                     .help = "Any number of steps, in place of bits."};
constexpr Parameter dither_parameter{
    .id = "dither",
    .type = Type::choice,
    .label = "Dither",
    .fallback = "none",
    .choices = "none|rectangular|triangular",
    .help = "Noise added first, one or two steps from peak to peak. It turns contours into grain."};
constexpr Parameter companding_parameter{
    .id = "companding",
    .type = Type::choice,
    .label = "Companding",
    .fallback = "none",
    .choices = "none|mu-law|a-law",
    .help = "Makes the steps finer near black and near no colour, and coarser elsewhere."};
constexpr Parameter strength_parameter{
    .id = "strength",
    .label = "Strength",
    .minimum = 1,
    .maximum = 1000,
    .keyframes = true,
    .help = "The µ or the A of the law. Left out, 255 or 87.6, as in telephony."};
constexpr Parameter seed_parameter{.id = "seed",
                                   .type = Type::integer,
                                   .label = "Seed",
                                   .fallback = "1",
                                   .minimum = 0,
                                   .maximum = 1'000'000,
                                   .help = "Another seed gives another dither."};

/// The smooth laws that the segments of ITU-T G.711 follow. Both keep 0 and full scale, and beyond
/// full scale they go on straight.
class Compander {
public:
    Compander(const Context& settings, float full_scale)
        : is_mu_(settings.text(companding_parameter) == "mu-law"),
          strength_(is_mu_ ? 255.0F : 87.6F), full_scale_(full_scale) {
        if (settings.has(strength_parameter)) {
            strength_ = static_cast<float>(settings.number(strength_parameter));
        }
        top_ = is_mu_ ? std::log(1 + strength_) : 1 + std::log(strength_);
    }

    void compress(std::span<float> levels) const {
        bend(levels, [this](float size) {
            const float raised = strength_ * size;
            if (is_mu_) {
                return std::log(1 + raised) / top_;
            }
            return (raised < 1 ? raised : 1 + std::log(raised)) / top_;
        });
    }

    void expand(std::span<float> levels) const {
        bend(levels, [this](float size) {
            const float raised = top_ * size;
            if (is_mu_) {
                return (std::exp(raised) - 1) / strength_;
            }
            return (raised < 1 ? raised : std::exp(raised - 1)) / strength_;
        });
    }

private:
    template <typename Law> void bend(std::span<float> levels, const Law& law) const {
        for (float& level : levels) {
            if (const float size = std::abs(level) / full_scale_; size < 1) {
                level = std::copysign(law(size) * full_scale_, level);
            }
        }
    }

    bool is_mu_;
    float strength_;
    float full_scale_;
    float top_ = 1;
};

double steps_of(const Context& settings) {
    if (settings.has(levels_parameter)) {
        return static_cast<double>(settings.integer(levels_parameter));
    }
    return std::exp2(static_cast<double>(settings.integer(bits_parameter)));
}

Stairs stairs_for(const Context& settings, const Track& track) {
    const std::string dither = settings.text(dither_parameter);
    Stairs stairs{.gain = static_cast<float>(steps_of(settings)),
                  .dithers = {dither == "none" ? 0.0F : 1, dither == "triangular" ? 1 : 0.0F}};
    if (track.is_chroma) {
        // No colour is the middle of a step, so that grey stays grey.
        stairs.offset = 0.5F;
    } else if (dither == "none") {
        stairs.white_edge = stairs.gain;
        stairs.white_end = static_cast<float>(stairs.gain * (1 + (0.5 / track.scale.span)));
    }
    return stairs;
}

class Quantise final : public LineStep {
public:
    explicit Quantise(Setup& setup) : LineStep(setup) {
        if (setup.has(levels_parameter) && setup.text(bits_parameter) != bits_parameter.fallback) {
            setup.note("bits has no effect, since levels is given");
        }
        if (setup.has(strength_parameter) && setup.text(companding_parameter) == "none") {
            setup.note("strength has no effect without companding");
        }
        // With fewer codes to a step, rounding to them adds more than 0.25 dB to the noise.
        constexpr double fewest_codes = 4;
        const Track& track = tracks().front();
        if (const double codes = track.scale.span / steps_of(setup); codes < fewest_codes) {
            setup.note(fmt::format(
                "a step is {:.2g} of the input's codes, and is rounded to them{}", codes,
                track.is_signal ? "" : "; for even steps, put format with more bits before it"));
        }
    }

private:
    void treat(const Call& call, const Pass& pass) const override {
        const Track& track = pass.track();
        const Stairs stairs = stairs_for(call, track);
        const bool compands = call.text(companding_parameter) != "none";
        const Compander compander(call, track.is_chroma ? 0.5F : 1);
        std::uint32_t key = scrambled(static_cast<std::uint32_t>(call.integer(seed_parameter)));
        key = scrambled(key + static_cast<std::uint32_t>(call.frame_number()));
        key = scrambled(key + static_cast<std::uint32_t>(track.plane));
        if (pass.shown() != nullptr) {
            pass.shown()->workings.samples = analogue::Workings::Samples::of_the_output;
        }
        pass.run([&] {
            return [&](Piece piece, std::span<float> levels) {
                pass.read(piece.row, piece.first, levels);
                if (compands) {
                    compander.compress(levels);
                }
                const int place = (piece.row * track.width) + piece.first;
                kernels_.quantise(stairs, key + static_cast<std::uint32_t>(place),
                                  static_cast<int>(levels.size()), levels.data());
                if (compands) {
                    compander.expand(levels);
                }
            };
        });
    }

    Kernels kernels_ = kernels();
};

} // namespace

PluginPtr quantise_step() {
    return define<Quantise>(
        {.id = "quantise",
         .title = "Quantise",
         .summary = "Rounds a picture or a composite signal to fewer levels.",
         .parameters = {bits_parameter, levels_parameter, dither_parameter, companding_parameter,
                        strength_parameter, seed_parameter, components_parameter}});
}

} // namespace bp::digitise
