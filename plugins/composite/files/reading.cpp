#include "composite/files/reading.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

namespace bp::composite {

int rank_by_extension(const Setup& setup, std::string_view extension) {
    return base::lower_case(setup.path()).ends_with(extension) ? 100 : 0;
}

const System* named_system(const Setup& setup) {
    const std::string name = setup.text(file_system_parameter);
    return name == "auto" ? nullptr : &system_named(name);
}

const System& settled_system(const Setup& setup, const Identity& found, const System& usual) {
    const System* named = named_system(setup);
    if (named == nullptr) {
        if (found.system == nullptr) {
            setup.note(fmt::format("it has no colour to tell its system by, so {} is assumed",
                                   usual.title));
        }
        return found.system == nullptr ? system_named(usual.name) : *found.system;
    }
    if (named->scanning->lines != usual.scanning->lines) {
        throw Refusal(fmt::format("it has {} lines, so it cannot be {}", usual.scanning->lines,
                                  named->title));
    }
    if (found.system != nullptr && !are_akin(*named, *found.system)) {
        setup.warn(fmt::format("it is read as {}, but its colour is that of {}", named->title,
                               found.system->title));
    }
    return *named;
}

void declare_signal(Setup& setup, const System& system, std::int64_t frame_samples, int runs,
                    std::int64_t place, CompositeFacts facts) {
    CompositeFormat format = system.format(runs);
    format.frame_samples = static_cast<std::int32_t>(frame_samples);
    format.sample_rate = system.scanning->rate * frame_samples;
    const int length = system.sequence_frames;
    format.first_in_sequence = static_cast<std::int32_t>(((place % length) + length) % length);
    if (setup.has(aspect_parameter)) {
        facts.aspect = setup.text(aspect_parameter) == "4:3" ? Rational(4, 3) : Rational(16, 9);
        facts.aspect_origin = Origin::overridden;
    }
    if (system.name == "ntsc-j" && facts.has_setup != 0) {
        facts.setup_origin = Origin::assumed;
    }
    setup.output.rate = system.scanning->rate;
    setup.output.set_format(format);
    facts.attach_to(setup.output);
}

} // namespace bp::composite
