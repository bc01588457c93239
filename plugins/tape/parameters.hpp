// What `tape` takes, and hands on to its deck.
#pragma once

#include <backporch/parameter.hpp>

#include <vector>

namespace bp::tape {

inline constexpr Parameter format_parameter{
    .id = "format",
    .type = Type::choice,
    .label = "Format",
    .fallback = "vhs",
    .choices = "vhs|s-vhs",
    .help = "S-VHS has a higher carrier, and so finer luma. Its colour is the same."};
inline constexpr Parameter generations_parameter{
    .id = "generations",
    .type = Type::integer,
    .label = "Generations",
    .fallback = "1",
    .minimum = 1,
    .maximum = 10,
    .keyframes = true,
    .help = "1 is a recording, 2 a copy of that, and so on."};
inline constexpr Parameter cnr_parameter{
    .id = "cnr-db",
    .label = "C/N",
    .unit = "dB",
    .fallback = "36",
    .minimum = 6,
    .maximum = 100,
    .keyframes = true,
    .help = "The FM carrier against the tape's noise in its band. Colour gets the same density."};
inline constexpr Parameter emphasis_parameter{
    .id = "emphasis",
    .type = Type::on_off,
    .label = "Emphasis",
    .fallback = "on",
    .help = "Boosts luma's detail in recording and cuts it in playback, with the noise. Real decks "
            "always do."};
inline constexpr Parameter crosstalk_parameter{
    .id = "crosstalk-db",
    .label = "Crosstalk",
    .unit = "dB",
    .fallback = "-26",
    .minimum = -100,
    .maximum = 0,
    .keyframes = true,
    .help = "How much of the next track's colour a head reads."};
inline constexpr Parameter comb_parameter{
    .id = "comb",
    .type = Type::on_off,
    .label = "Comb",
    .fallback = "on",
    .help = "Cancels that crosstalk, and moves colour down the picture. Real decks always do."};
inline constexpr Parameter line_parameter{
    .id = "scope-line",
    .type = Type::integer,
    .label = "Scope's line",
    .minimum = 1,
    .maximum = 625,
    .keyframes = true,
    .help = "The first of the 16 lines that the scope tape-signal shows. Left out, it is in the "
            "middle of the first field."};
inline constexpr Parameter seed_parameter{.id = "seed",
                                          .type = Type::integer,
                                          .label = "Seed",
                                          .fallback = "1",
                                          .minimum = 0,
                                          .maximum = 4'294'967'295,
                                          .help = "The same seed gives the same noise."};

inline std::vector<Parameter> deck_parameters() {
    return {format_parameter,    generations_parameter, cnr_parameter,  emphasis_parameter,
            crosstalk_parameter, comb_parameter,        line_parameter, seed_parameter};
}

} // namespace bp::tape
