#include "convert/active_format.hpp"

#include <cmath>

namespace bp::convert {
namespace {

constexpr int undefined = 0;
constexpr int wider_than_16_9 = 4;
constexpr int full_frame = 8;

constexpr double narrow = 4.0 / 3;
constexpr double wide = 16.0 / 9;

/// A picture as large as the frame can hold.
struct Box {
    int code;
    double aspect;
    bool at_top = false;
    /// It also promises that cropping to a narrower or lower shape loses nothing of importance.
    bool protects = false;
};
constexpr std::array boxes{
    Box{9, narrow},
    Box{10, wide},
    Box{11, 14.0 / 9},
    Box{2, wide, true},
    Box{3, 14.0 / 9, true},
    Box{.code = 13, .aspect = narrow, .protects = true},
    Box{.code = 14, .aspect = wide, .protects = true},
    Box{.code = 15, .aspect = wide, .protects = true},
};

Area area_of(const Box& box, double frame_aspect) {
    const double width = std::min(box.aspect / frame_aspect, 1.0);
    const double height = std::min(frame_aspect / box.aspect, 1.0);
    return {{(1 - width) / 2, width}, {box.at_top ? 0 : (1 - height) / 2, height}};
}

/// Within about three lines.
bool matches(Extent a, Extent b) {
    constexpr double tolerance = 0.005;
    return std::abs(a.start - b.start) < tolerance && std::abs(a.end() - b.end()) < tolerance;
}

bool matches(const Area& a, const Area& b) {
    return matches(a.across, b.across) && matches(a.down, b.down);
}

int code_of(const Area& shown, double frame_aspect) {
    if (matches(shown, {})) {
        return full_frame;
    }
    for (const Box& box : boxes) {
        if (!box.protects && matches(shown, area_of(box, frame_aspect))) {
            return box.code;
        }
    }
    const Area centred{{}, {(1 - shown.down.size) / 2, shown.down.size}};
    const bool wider = frame_aspect > wide * shown.down.size;
    return wider && matches(shown, centred) ? wider_than_16_9 : undefined;
}

} // namespace

Afd active_format(const Area& picture, Rational frame_aspect, const std::optional<Afd>& source) {
    const double aspect = frame_aspect.to_double();
    const std::int32_t wide_frame = frame_aspect == Rational(16, 9) ? 1 : 0;
    const auto* box = std::ranges::find(boxes, source ? source->code : undefined, &Box::code);
    if (box == boxes.end()) {
        const int code = code_of(picture.visible(), aspect);
        // Bars of unknown height are still there if nothing was cropped above or below.
        const bool keeps_bars = source && source->code == wider_than_16_9 && code != undefined &&
                                matches(picture.down, picture.down.visible()) &&
                                matches(picture.across, {});
        return {keeps_bars ? wider_than_16_9 : code, wide_frame};
    }
    const Area active = picture.part(area_of(*box, source->wide_frame != 0 ? wide : narrow));
    const bool still_protects = box->protects && matches(active, area_of(*box, aspect));
    return {still_protects ? box->code : code_of(active.visible(), aspect), wide_frame};
}

} // namespace bp::convert
