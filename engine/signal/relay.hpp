// For a step that has hidden steps do its work.
#pragma once

#include "base/spec.hpp"

#include <backporch/call.hpp>

namespace bp::signal {

/// That plugin, with those of the parameters that have a value here.
inline Spec relayed(const std::string& id, const Context& context,
                    const std::vector<Parameter>& parameters) {
    Spec spec{id, {}};
    for (const Parameter& parameter : parameters) {
        if (context.has(parameter)) {
            spec.set(parameter.id, context.text(parameter));
        }
    }
    return spec;
}

/// Has the host bring an added input to the size of the pictures in input 0.
inline void require_size_of_input(const Setup& setup, int added) {
    const PictureFormat given = setup.input().picture();
    Stream stream = setup.input(added);
    PictureFormat picture = stream.picture();
    picture.width = given.width;
    picture.height = given.height;
    stream.set_format(picture);
    setup.require(stream, added);
}

/// Gives a frame the damage of the first of those that has any, and not that of all that were read.
inline void take_damage(NewFrame& frame, std::initializer_list<Frame> causes) {
    frame.remove_side(BP_RECORD_DAMAGE);
    for (const Frame& cause : causes) {
        if (const auto damage = cause.damage()) {
            frame.mark_damaged(*damage);
            return;
        }
    }
}

} // namespace bp::signal
