// The `pattern` source: every test picture but colour bars.
#include "base/text.hpp"
#include "patterns/colours.hpp"
#include "patterns/designs.hpp"
#include "patterns/sources.hpp"
#include "patterns/test_signal.hpp"
#include "patterns/wave_parameters.hpp"

#include <fmt/core.h>

namespace bp::patterns {
namespace {

constexpr Parameter type_parameter{
    .id = "type",
    .type = Type::choice,
    .label = "Type",
    .fallback = "multiburst",
    .choices = "black|pluge|ramp|modulated-ramp|staircase|modulated-staircase|multiburst|sine|"
               "sweep|pulse-and-bar|bowtie|zone-plate|crosshatch|ueit|clock|check-field|lights|"
               "colour-detail",
    .help =
        "Frequencies and pulses are scaled to the standard. ueit is a UEIT-style test card. "
        "The clock flashes and beeps for one frame each second. check-field stresses an SDI link."};
constexpr Parameter amplitude_parameter{
    .id = "amplitude",
    .label = "Amplitude",
    .unit = "%",
    .fallback = "60",
    .minimum = 1,
    .maximum = 100,
    .help = "Of the multiburst, sine, sweep and zone plate, from peak to peak about mid grey."};
constexpr Parameter steps_parameter{.id = "steps",
                                    .type = Type::integer,
                                    .label = "Steps",
                                    .fallback = "5",
                                    .minimum = 2,
                                    .maximum = 16,
                                    .help = "The risers of a staircase; 5 and 10 are usual."};
constexpr Parameter speed_parameter{
    .id = "speed",
    .label = "Speed",
    .unit = "Hz",
    .fallback = "0",
    .minimum = -30,
    .maximum = 30,
    .help = "Rings of the zone plate that pass each point in a second, outwards."};

constexpr std::array own_parameters{
    &amplitude_parameter,   &steps_parameter,      &speed_parameter, &frequency_parameter,
    &sweep_start_parameter, &sweep_stop_parameter, &pulse_parameter, &red_parameter,
    &green_parameter,       &blue_parameter};

struct Kind {
    std::string_view type;
    PicturePtr (*design)(const Order&);
    /// Those of `own_parameters` that it heeds.
    std::array<const Parameter*, 3> heeds{};
    Chroma chroma = Chroma::halved;
};

constexpr std::array kinds{
    Kind{"black", black_field},
    Kind{"pluge", pluge},
    Kind{"ramp", ramp},
    Kind{"modulated-ramp", modulated_ramp},
    Kind{"staircase", staircase, {&steps_parameter}},
    Kind{"modulated-staircase", modulated_staircase, {&steps_parameter}},
    Kind{"multiburst", multiburst, {&amplitude_parameter}},
    Kind{"sine", sine, {&amplitude_parameter, &frequency_parameter}},
    Kind{"sweep", sweep, {&amplitude_parameter, &sweep_start_parameter, &sweep_stop_parameter}},
    Kind{"pulse-and-bar", pulse_and_bar, {&pulse_parameter}},
    Kind{"bowtie", bowtie},
    Kind{"zone-plate", zone_plate, {&amplitude_parameter, &speed_parameter}},
    Kind{"crosshatch", crosshatch},
    Kind{"ueit", test_card},
    Kind{"clock", sync_clock},
    Kind{"check-field", check_field},
    Kind{"lights", lights, {&red_parameter, &green_parameter, &blue_parameter}, Chroma::full},
    Kind{"colour-detail", colour_detail, {}, Chroma::full}};

void note_what_is_unheeded(const Setup& setup, const Kind& kind) {
    for (const Parameter* parameter : own_parameters) {
        const bool is_set = setup.has(*parameter) &&
                            setup.number(*parameter) != base::parse_number(parameter->fallback);
        if (is_set && std::ranges::find(kind.heeds, parameter) == kind.heeds.end()) {
            setup.note(fmt::format("{} has no effect on the type {}", parameter->id, kind.type));
        }
    }
}

const Kind& chosen_kind(const Setup& setup) {
    const std::string type = setup.text(type_parameter);
    return kinds.at(std::ranges::find(kinds, type, &Kind::type) - kinds.begin());
}

PicturePtr chosen_picture(const Setup& setup, const Video& video) {
    const Kind& kind = chosen_kind(setup);
    note_what_is_unheeded(setup, kind);
    return kind.design({.video = video,
                        .workers = setup,
                        .swing = setup.number(amplitude_parameter) / 200,
                        .steps = static_cast<int>(setup.integer(steps_parameter)),
                        .speed = setup.number(speed_parameter)});
}

class Pattern final : public TestSignal {
public:
    explicit Pattern(Setup& setup)
        : TestSignal(setup, chosen_picture,
                     setup.text(type_parameter) == "clock" ? LineUp::Kind::beep
                                                           : LineUp::Kind::tone,
                     chosen_kind(setup).chroma) {}
};

} // namespace

PluginPtr pattern_source() {
    std::vector parameters{type_parameter};
    for (const Parameter* parameter : own_parameters) {
        parameters.push_back(*parameter);
    }
    return define<Pattern>(
        {.id = "pattern",
         .kind = BP_KIND_SOURCE,
         .title = "Test pattern",
         .summary = "Test signals, a test card or a sync clock, with line-up sound.",
         .parameters = test_signal_parameters(parameters)});
}

} // namespace bp::patterns
