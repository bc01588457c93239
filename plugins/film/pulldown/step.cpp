// The `pulldown` step: its parameters, and what it does when they are left out.
#include "film/fields.hpp"
#include "film/plugins.hpp"
#include "film/pulldown/modes.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::film {
namespace {

constexpr Parameter mode_parameter{
    .id = "mode",
    .type = Type::choice,
    .label = "Mode",
    .fallback = "auto",
    .choices = "auto|add|remove|speed-up|slow-down",
    .help = "auto adds pulldown to progressive pictures of 23.98 to 30 a second, and removes it "
            "from others. speed-up runs 24 or 23.98 at 25, and slow-down undoes that."};
constexpr Parameter pattern_parameter{
    .id = "pattern",
    .type = Type::choice,
    .label = "Pattern",
    .fallback = "auto",
    .choices = "auto|2:3|3:2|2:3:3:2|2:2",
    .help = "The fields of each film frame. auto adds 2:3 to 24 or 23.98 and otherwise 2:2, and "
            "removes what it finds. In removal it sets only the rate; the phase is always found."};
// After auto, in the order of Scan.
constexpr Parameter scan_parameter{
    .id = "scan",
    .type = Type::choice,
    .label = "Video's scan",
    .fallback = "auto",
    .choices = "auto|progressive|tff|bff",
    .help = "That of the video which is made or taken apart. progressive repeats whole frames, as "
            "in 720p59.94. auto makes the standard's field order, and finds that of the input."};
constexpr Parameter rate_parameter{.id = "film-rate",
                                   .type = Type::choice,
                                   .label = "Film rate",
                                   .fallback = "24",
                                   .choices = "24|23.98",
                                   .help = "What slow-down makes of 25 frames a second."};

constexpr Rational slow_film_rate(24000, 1001);

bool is_film_rate(Rational rate) {
    return rate.round() == 24;
}

std::optional<Scan> chosen_scan(const Setup& setup) {
    const std::int64_t choice = setup.integer(scan_parameter);
    return choice == 0 ? std::nullopt : std::optional(static_cast<Scan>(choice - 1));
}

std::optional<Cadence> chosen_cadence(const Setup& setup) {
    const std::string name = setup.text(pattern_parameter);
    if (name == "auto") {
        return std::nullopt;
    }
    if (name == "2:2") {
        return Cadence::two_two;
    }
    return name == "2:3:3:2" ? Cadence::advanced : Cadence::three_two;
}

std::unique_ptr<NodeBase> adding(Setup& setup) {
    const Stream input = setup.input();
    const Cadence usual = is_film_rate(input.rate) ? Cadence::three_two : Cadence::two_two;
    Pattern pattern = pattern_of(chosen_cadence(setup).value_or(usual));
    if (setup.text(pattern_parameter) == "3:2") {
        pattern.letters = "AAABB";
    }
    return add_pulldown(setup, pattern, chosen_scan(setup).value_or(usual_order(input.picture())));
}

std::unique_ptr<NodeBase> removing(Setup& setup, Survey survey) {
    if (!chosen_scan(setup)) {
        tell_of_order(setup, survey.order);
    }
    const std::optional<Cadence> chosen = chosen_cadence(setup);
    if (survey.census.commonest() == Cadence::video) {
        setup.warn("most of the input that was looked at is video, with no pulldown to remove");
    } else if (!chosen && !survey.has_seen_film()) {
        setup.note(fmt::format("too little moves to show a cadence, so {} is assumed",
                               pattern_of(survey.film).name));
    }
    survey.film = chosen.value_or(survey.film);
    return remove_pulldown(setup, survey);
}

std::unique_ptr<NodeBase> changing_speed(Setup& setup, bool speeds_up) {
    const Rational rate = setup.input().rate;
    if (speeds_up ? !is_film_rate(rate) : rate != 25) {
        throw Refusal(fmt::format("mode={} takes {} frames a second, not {}",
                                  setup.text(mode_parameter), speeds_up ? "24 or 23.98" : "25",
                                  signal::rate_name(rate)));
    }
    if (chosen_cadence(setup) || chosen_scan(setup)) {
        setup.warn("pattern and scan have no effect on a change of speed");
    }
    const Rational film_rate = setup.text(rate_parameter) == "24" ? 24 : slow_film_rate;
    return change_speed(setup, speeds_up ? 25 : film_rate);
}

std::unique_ptr<NodeBase> doing_what_suits(Setup& setup) {
    const Stream input = setup.input();
    const std::int64_t rate = input.rate.round();
    if (is_film_rate(input.rate)) {
        return adding(setup);
    }
    if (input.picture().is_interlaced() || rate == 50 || rate == 60) {
        return removing(setup, survey_of(setup, chosen_scan(setup)));
    }
    if (rate != 25 && rate != 30) {
        throw Refusal(fmt::format("{} is neither film nor television; give mode=add or mode=remove",
                                  signal::raster_name(input)));
    }
    if (rate == 30) {
        const Survey survey = survey_of(setup);
        if (survey.has_seen_film() && survey.film != Cadence::two_two) {
            setup.note("the input is flagged progressive, but its fields have pulldown");
            return removing(setup, survey);
        }
    }
    return adding(setup);
}

std::unique_ptr<NodeBase> make_pulldown(Setup& setup) {
    steady_pictures(setup);
    const std::string mode = setup.text(mode_parameter);
    if (mode == "auto") {
        return doing_what_suits(setup);
    }
    if (mode == "add") {
        return adding(setup);
    }
    if (mode == "remove") {
        return removing(setup, survey_of(setup, chosen_scan(setup)));
    }
    return changing_speed(setup, mode == "speed-up");
}

} // namespace

PluginPtr pulldown_step() {
    return std::make_shared<Plugin>(
        Description{
            .id = "pulldown",
            .title = "Pulldown",
            .summary = "Adds or removes 3:2 and 2:2 pulldown, also across cuts, or runs film at 25 "
                       "frames a second.",
            .parameters = {mode_parameter, pattern_parameter, scan_parameter, rate_parameter}},
        make_pulldown, false);
}

} // namespace bp::film
