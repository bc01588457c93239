// Small pieces that the panels share.
#pragma once

#include "desktop/widgets/theme.hpp"

#include "host/notices.hpp"

namespace bp::desktop {

/// A fixed part of the window. Its background is one of the scene's fills.
class Panel {
public:
    Panel(const std::string& name, const Box& box, ImVec2 padding, ImGuiWindowFlags flags = fixed);
    Panel(const Panel&) = delete;
    Panel& operator=(const Panel&) = delete;
    ~Panel() { ImGui::End(); }

    static constexpr ImGuiWindowFlags fixed =
        ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;
};

/// Padding that centres one row of controls in a bar.
[[nodiscard]] ImVec2 bar_padding(const Box& bar, int sides = 6);

void text(std::string_view words, std::uint32_t rgb = colour::text, Face face = Face::normal);
/// With the line ends that `wrapped_text` gives it in that width.
std::string in_lines(std::string_view words, Face face, float width);
void wrapped_text(std::string_view words, std::uint32_t rgb = colour::text,
                  Face face = Face::normal);
void heading(std::string_view words);
void message(const host::Notice& notice);

[[nodiscard]] ImVec2 size_of(std::string_view words, Face face = Face::normal);
/// With an ellipsis in its middle if it would be wider.
[[nodiscard]] std::string shortened(std::string_view words, float width, Face face = Face::normal);
/// `anchor` is the part of the text, from 0 to 1 each way, that lies at `place`.
void draw_text(ImVec2 place, ImVec2 anchor, std::string_view words, std::uint32_t rgb,
               Face face = Face::normal);
/// The same on a dark plate, to be read over pictures.
void draw_tag(ImVec2 place, ImVec2 anchor, std::string_view words, std::uint32_t rgb = colour::text,
              Face face = Face::small);
void draw_diamond(ImVec2 centre, std::uint32_t rgb, bool filled);
/// A box's only content: a word on why it has no other.
void draw_slate(const Box& box, std::string_view words, bool is_fault);
/// The step that a refusal asks for, or nothing. Such a refusal is no fault.
std::string step_asked_for(std::string_view failure);
void draw_failure_slate(const Box& box, std::string_view failure);

/// For the last item, after the pointer has rested on it.
void tip(std::string_view words);

/// Flat until pointed at. `name` identifies it; `label` may be any text.
bool tool_button(const std::string& name, std::string_view label, std::string_view help = {},
                 bool is_on = false);
/// A tool button that opens a menu. If true, fill the menu and call ImGui::EndPopup().
bool begin_drop_down(const std::string& name, std::string_view label, std::string_view help = {});
/// A line of a menu or a list. Its label may be any text.
bool choice(std::string_view label, bool is_chosen = false);
bool main_button(const char* label);

/// Puts the next items so that they end at the panel's right edge.
void align_right(float width);
[[nodiscard]] float tool_width(std::string_view label);

} // namespace bp::desktop
