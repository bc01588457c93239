#include "composite/files/writing.hpp"

#include "signal/standards.hpp"
#include "signal/writing.hpp"

#include <fmt/core.h>

namespace bp::composite {

int input_to_write(const Setup& setup, const Input& input, std::string_view format) {
    const Stream stream = setup.input();
    signal::require_fixed_rate(stream);
    if (stream.sound) {
        setup.warn(fmt::format("{} holds no sound, so it drops {}; a .wav would keep all", format,
                               signal::channels_name(stream.sound->channels)));
    }
    if (stream.timecode) {
        setup.warn(fmt::format("{} has no place for the timecode {} beside the signal", format,
                               stream.timecode->to_string()));
    }
    if (const Rational shape = is_wide(input) ? Rational(16, 9) : Rational(4, 3);
        !signal::same_shape(shape, input.facts.aspect)) {
        setup.warn(fmt::format("the picture is {}, but {} will be taken for {}",
                               input.facts.aspect.to_string(':'), format, shape.to_string(':')));
    }
    if (input.is_at_4fsc()) {
        return 0;
    }
    setup.note(
        fmt::format("the signal is resampled from {:.6g} to {:.6g} MHz, with its lines steadied",
                    input.samples_per_us(), input.system->samples_per_us()));
    return setup.add_input("timebase:agc=off,clamp=off");
}

} // namespace bp::composite
