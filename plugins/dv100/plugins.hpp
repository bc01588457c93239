#pragma once

#include "dv100/video/picture_decoder.hpp"

#include <backporch/plugin.hpp>

namespace bp::dv100 {

inline constexpr const char* codec_name = "dv100";

/// Side data, an array of Loss: the macroblocks that were made up for, and so are not those of the
/// picture's packet.
inline constexpr const char* mended_record = "backporch.dv100-mended/1";

PluginPtr source();
PluginPtr sink();
PluginPtr meter();
PluginPtr inspector();
PluginPtr status_overlay();
PluginPtr quantiser_overlay();
PluginPtr mode_overlay();
PluginPtr bits_overlay();

inline ForEach workers_of(const Context& context) {
    return [&context](int count, const std::function<void(int)>& body) {
        context.parallel_for(count, body);
    };
}

inline Planes<const std::uint8_t> planes_in(const Frame& frame) {
    return {frame.plane<std::uint8_t>(0), frame.plane<std::uint8_t>(1),
            frame.plane<std::uint8_t>(2)};
}

inline Planes<std::uint8_t> planes_to_write(const NewFrame& frame) {
    return {frame.write<std::uint8_t>(0), frame.write<std::uint8_t>(1),
            frame.write<std::uint8_t>(2)};
}

/// As it is coded. The standard leaves no choice but the order of the fields.
inline PictureFormat format_of(const dif::System& system) {
    return {.width = system.width,
            .height = system.height,
            .depth = 8,
            .scan = system.is_paired() ? Scan::progressive : Scan::top_first};
}

/// A frame's own damage, in place of that of all the frames that were read for it.
inline void set_damage(NewFrame& frame, std::string_view damage) {
    if (damage.empty()) {
        frame.remove_side(BP_RECORD_DAMAGE);
    } else {
        frame.mark_damaged(damage);
    }
}

} // namespace bp::dv100
