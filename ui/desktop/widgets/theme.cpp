#include "desktop/widgets/theme.hpp"

#include "lettering/fonts.hpp"

#include <imgui_freetype.h>

#include <cmath>

namespace bp::desktop {
namespace {

double present_scale = 1;
double present_lesson_scale = 0;

/// Latin, Greek, Cyrillic, spaces and punctuation, raised figures, the numero sign, arrows, and
/// some signs of mathematics.
constexpr auto letters = std::to_array<ImWchar>(
    {0x20,   0x17F,  0x370,  0x4FF,  0x2009, 0x2032, 0x2070, 0x2089, 0x2116, 0x2116, 0x2190,
     0x2193, 0x2212, 0x221E, 0x2248, 0x2248, 0x2260, 0x2265, 0xFFFD, 0xFFFD, 0});
constexpr std::array<ImWchar, 3> icons{0xF000, 0xF1E0, 0};

void add_font(lettering::Font font, int size, bool with_icons, double scale = present_scale) {
    const auto scaled = [scale](int length) {
        return static_cast<float>(std::round(length * scale));
    };
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    ImFontConfig config;
    config.PixelSnapH = true;
    config.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
    atlas.AddFontFromFileTTF(lettering::font_path(font).c_str(), scaled(size), &config,
                             letters.data());
    if (with_icons) {
        config.MergeMode = true;
        atlas.AddFontFromFileTTF(lettering::font_path(lettering::Font::icons).c_str(),
                                 scaled(size - 3), &config, icons.data());
    }
}

void load_fonts() {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    atlas.Flags |= ImFontAtlasFlags_NoBakedLines | ImFontAtlasFlags_NoMouseCursors;
    // In the order of Face.
    add_font(lettering::Font::regular, 16, true);
    add_font(lettering::Font::semibold, 16, false);
    add_font(lettering::Font::regular, 14, true);
    add_font(lettering::Font::mono, 16, false);
    add_font(lettering::Font::mono, 28, false);
    add_font(lettering::Font::mono, 15, false);
    if (const double scale = present_lesson_scale; scale > 0) {
        add_font(lettering::Font::semibold, 26, false, scale);
        add_font(lettering::Font::semibold, 20, false, scale);
        add_font(lettering::Font::regular, 23, false, scale);
        add_font(lettering::Font::regular, 20, true, scale);
        add_font(lettering::Font::regular, 18, true, scale);
        add_font(lettering::Font::regular, 15, false, scale);
    }
    atlas.Build();
}

void set_colours(ImGuiStyle& style) {
    const auto set = [&style](std::uint32_t rgb, std::initializer_list<ImGuiCol> uses,
                              std::uint32_t alpha = 255) {
        for (const ImGuiCol use : uses) {
            style.Colors[use] = ImColor(ink(rgb, alpha));
        }
    };
    set(colour::text, {ImGuiCol_Text});
    set(colour::faint, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive});
    set(colour::popup, {ImGuiCol_WindowBg, ImGuiCol_PopupBg});
    set(colour::line, {ImGuiCol_Border, ImGuiCol_ScrollbarGrabHovered});
    set(colour::control, {ImGuiCol_FrameBg, ImGuiCol_FrameBgActive, ImGuiCol_Button});
    set(colour::hovered, {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered,
                          ImGuiCol_ScrollbarGrab, ImGuiCol_Separator});
    set(colour::selected, {ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive});
    set(colour::accent, {ImGuiCol_CheckMark, ImGuiCol_PlotHistogram, ImGuiCol_DragDropTarget});
    set(colour::accent, {ImGuiCol_TextSelectedBg}, 120);
    set(0,
        {ImGuiCol_ChildBg, ImGuiCol_MenuBarBg, ImGuiCol_ScrollbarBg, ImGuiCol_NavHighlight,
         ImGuiCol_ModalWindowDimBg, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive},
        0);
}

} // namespace

void apply_theme(double scale, double of_lessons) {
    present_lesson_scale = of_lessons;
    present_scale = scale;
    load_fonts();
    ImGuiStyle& style = ImGui::GetStyle();
    style = ImGuiStyle();
    style.WindowPadding = {px(12), px(10)};
    style.FramePadding = {px(8), px(4)};
    style.ItemSpacing = {px(6), px(6)};
    style.ItemInnerSpacing = {px(6), px(4)};
    style.CellPadding = {px(4), px(2)};
    style.WindowMinSize = {1, 1};
    style.WindowRounding = px(6);
    style.PopupRounding = px(5);
    style.FrameRounding = px(3);
    style.GrabRounding = px(2);
    style.GrabMinSize = px(5);
    style.ScrollbarSize = px(10);
    style.DisabledAlpha = 0.4F;
    style.AntiAliasedLinesUseTex = false;
    set_colours(style);
}

ImFont* font_of(Face face) {
    return ImGui::GetIO().Fonts->Fonts[static_cast<int>(face)];
}

double ui_scale() {
    return present_scale;
}

double lesson_scale() {
    return present_lesson_scale;
}

int pixels(int length) {
    return static_cast<int>(std::lround(length * present_scale));
}

} // namespace bp::desktop
