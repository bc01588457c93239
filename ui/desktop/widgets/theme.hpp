// Colours, fonts, icons and sizes. The greys are neutral, so that nothing tints the picture.
#pragma once

#include "desktop/gpu/scene.hpp"

#include <imgui.h>
#include <imgui_internal.h>

namespace bp::desktop {

/// 0xRRGGBB
namespace colour {
inline constexpr std::uint32_t gap = 0x050506;
inline constexpr std::uint32_t well = 0x0E0F11;
inline constexpr std::uint32_t panel = 0x1A1B1E;
inline constexpr std::uint32_t popup = 0x222428;
inline constexpr std::uint32_t control = 0x2B2D32;
inline constexpr std::uint32_t hovered = 0x393C43;
inline constexpr std::uint32_t line = 0x474B53;
inline constexpr std::uint32_t faint = 0x6F757F;
inline constexpr std::uint32_t dim = 0x9AA0AA;
inline constexpr std::uint32_t text = 0xE2E5EA;
inline constexpr std::uint32_t accent = 0x5AA9F5;
inline constexpr std::uint32_t selected = 0x27425F;
inline constexpr std::uint32_t chosen = 0x2F6FAE;
inline constexpr std::uint32_t good = 0x55C58A;
inline constexpr std::uint32_t caution = 0xE3B552;
inline constexpr std::uint32_t fault = 0xF26D66;
} // namespace colour

/// From Fork Awesome.
namespace icon {
inline constexpr const char* add = "\uf067";
inline constexpr const char* back = "\uf04a";
inline constexpr const char* bypass = "\uf011";
inline constexpr const char* clear = "\uf12d";
inline constexpr const char* close = "\uf00d";
inline constexpr const char* copy = "\uf0c5";
inline constexpr const char* down = "\uf107";
inline constexpr const char* end = "\uf050";
inline constexpr const char* fault = "\uf057";
inline constexpr const char* file = "\uf016";
inline constexpr const char* film = "\uf008";
inline constexpr const char* folder = "\uf07b";
inline constexpr const char* forward = "\uf04e";
inline constexpr const char* gallery = "\uf00a";
inline constexpr const char* left = "\uf053";
inline constexpr const char* loop = "\uf01e";
inline constexpr const char* maximise = "\uf065";
inline constexpr const char* more = "\uf141";
inline constexpr const char* muted = "\uf026";
inline constexpr const char* next = "\uf051";
inline constexpr const char* note = "\uf05a";
inline constexpr const char* overlay = "\uf043";
inline constexpr const char* passed = "\uf058";
inline constexpr const char* pause = "\uf04c";
inline constexpr const char* play = "\uf04b";
inline constexpr const char* previous = "\uf048";
inline constexpr const char* restore = "\uf066";
inline constexpr const char* right = "\uf054";
inline constexpr const char* safe_areas = "\uf096";
inline constexpr const char* settings = "\uf1de";
inline constexpr const char* sound = "\uf028";
inline constexpr const char* start = "\uf049";
inline constexpr const char* store = "\uf08d";
inline constexpr const char* up = "\uf148";
inline constexpr const char* warning = "\uf071";
inline constexpr const char* wipe = "\uf0db";
inline constexpr const char* zoom_in = "\uf00e";
inline constexpr const char* zoom_out = "\uf010";
} // namespace icon

enum class Face {
    normal,
    strong,
    small,
    mono,
    large_mono,
    small_mono,
    // These exist only while there is a lesson_scale().
    lesson_title,
    lesson_label,
    lesson_large,
    lesson_medium,
    lesson_small,
    lesson_tiny
};

/// Sets the style and rebuilds the font atlas. Call it between redraws.
void apply_theme(double scale, double of_lessons);

[[nodiscard]] ImFont* font_of(Face face);

[[nodiscard]] double ui_scale();
/// That of a presentation, which grows with the window; 0 if there has been none.
[[nodiscard]] double lesson_scale();
/// A length at the present scale, in whole pixels.
[[nodiscard]] int pixels(int length);
[[nodiscard]] inline float px(int length) {
    return static_cast<float>(pixels(length));
}

[[nodiscard]] constexpr ImU32 ink(std::uint32_t rgb, std::uint32_t alpha = 255) {
    return IM_COL32((rgb >> 16) & 0xFF, (rgb >> 8) & 0xFF, rgb & 0xFF, alpha);
}

[[nodiscard]] inline ImRect rect_of(const Box& box) {
    return {static_cast<float>(box.left), static_cast<float>(box.top),
            static_cast<float>(box.right()), static_cast<float>(box.bottom())};
}

[[nodiscard]] inline Box box_of(const ImRect& rect) {
    return {static_cast<int>(rect.Min.x), static_cast<int>(rect.Min.y),
            static_cast<int>(rect.GetWidth()), static_cast<int>(rect.GetHeight())};
}

} // namespace bp::desktop
