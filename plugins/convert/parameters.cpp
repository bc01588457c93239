#include "convert/parameters.hpp"

#include "base/text.hpp"

namespace bp::convert {

Parameter standard_parameter() {
    static const std::string choices = std::string("auto|") + signal::standard_names;
    return {.id = "to",
            .type = Type::text,
            .label = "Standard",
            .fallback = "auto",
            .choices = choices.c_str(),
            .help = "The standard to make, or any raster as in 1440x1080i25. auto is the SD "
                    "standard that suits the input's rate."};
}

signal::Standard chosen_standard(const Setup& setup) {
    const std::string name = setup.text(standard_parameter());
    if (base::lower_case(base::trimmed(name)) != "auto") {
        return signal::raster_named(name);
    }
    const Rational rate = setup.input().rate;
    const bool is_of_60_hz = rate.den() == 1001 || Timecode::base_for(rate) % 15 == 0;
    return signal::standard_named(is_of_60_hz ? "525" : "625");
}

Fit chosen_fit(const Setup& setup) {
    const std::string name = setup.text(fit_parameter);
    if (name == "auto" || name == "letterbox" || name == "pillarbox") {
        return Fit::whole;
    }
    if (name == "letterbox-14:9") {
        return Fit::compromise;
    }
    return name == "anamorphic" ? Fit::stretch : Fit::fill;
}

std::optional<Rational> asked_aspect(const Setup& setup) {
    const std::string name = setup.text(aspect_parameter);
    if (name == "auto") {
        return std::nullopt;
    }
    return name == "16:9" ? Rational(16, 9) : Rational(4, 3);
}

Wishes wishes_of(const Setup& setup) {
    const auto asked = [&](const Parameter& parameter) {
        return setup.text(parameter) == "auto" ? std::nullopt
                                               : std::optional(setup.is_on(parameter));
    };
    Wishes wishes{.deinterlace = asked(deinterlace_parameter),
                  .twitter_filter = asked(twitter_parameter)};
    for (const Motion motion : {Motion::repeat, Motion::blend, Motion::compensate}) {
        if (name_of(motion) == setup.text(motion_parameter)) {
            wishes.motion = motion;
        }
    }
    return wishes;
}

Shot shot_at(const Call& call, int field) {
    const double offset = field / 2.0;
    return {call.number(x_parameter, offset), call.number(y_parameter, offset),
            call.number(scale_parameter, offset)};
}

} // namespace bp::convert
