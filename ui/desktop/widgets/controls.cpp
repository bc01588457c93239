#include "desktop/widgets/controls.hpp"

#include "desktop/widgets/landmarks.hpp"
#include "session/line_breaks.hpp"

namespace bp::desktop {
namespace {

constexpr float tip_delay_seconds = 0.5F;

bool starts_letter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

} // namespace

Panel::Panel(const std::string& name, const Box& box, ImVec2 padding, ImGuiWindowFlags flags) {
    ImGui::SetNextWindowPos(rect_of(box).Min);
    ImGui::SetNextWindowSize(ImMax(rect_of(box).GetSize(), {1, 1}));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, padding);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    // A panel that is new must not come before a dialog that is open.
    ImGui::Begin(name.c_str(), nullptr,
                 flags | ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoTitleBar |
                     ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoFocusOnAppearing |
                     ImGuiWindowFlags_NoNav);
    ImGui::PopStyleVar(3);
}

ImVec2 bar_padding(const Box& bar, int sides) {
    return {px(sides), std::floor((static_cast<float>(bar.height) - ImGui::GetFrameHeight()) / 2)};
}

void text(std::string_view words, std::uint32_t rgb, Face face) {
    ImGui::PushFont(font_of(face));
    ImGui::PushStyleColor(ImGuiCol_Text, ink(rgb));
    ImGui::TextUnformatted(std::string(words).c_str());
    ImGui::PopStyleColor();
    ImGui::PopFont();
}

std::string in_lines(std::string_view words, Face face, float width) {
    const ImFont& font = *font_of(face);
    return session::broken_into_lines(words, [&](std::string_view line) {
        return font.CalcTextSizeA(font.FontSize, FLT_MAX, 0, line.data(), line.data() + line.size())
                   .x <= width;
    });
}

void wrapped_text(std::string_view words, std::uint32_t rgb, Face face) {
    // This is left to part words that are wider than a line.
    ImGui::PushTextWrapPos();
    text(in_lines(words, face, ImGui::GetContentRegionAvail().x), rgb, face);
    ImGui::PopTextWrapPos();
}

void heading(std::string_view words) {
    if (ImGui::GetCursorPosY() > ImGui::GetCursorStartPos().y + ImGui::GetScrollY()) {
        ImGui::Spacing();
        ImGui::Separator();
    }
    text(words, colour::text, Face::strong);
}

void message(const host::Notice& notice) {
    using Level = host::Notice::Level;
    if (notice.level == Level::note) {
        text(icon::note, colour::dim, Face::small);
    } else if (notice.level == Level::warning) {
        text(icon::warning, colour::caution, Face::small);
    } else {
        text(icon::fault, colour::fault, Face::small);
    }
    ImGui::SameLine();
    wrapped_text(notice.text, notice.level == Level::note ? colour::dim : colour::text,
                 Face::small);
}

ImVec2 size_of(std::string_view words, Face face) {
    const ImFont& font = *font_of(face);
    return font.CalcTextSizeA(font.FontSize, FLT_MAX, 0, std::string(words).c_str());
}

std::string shortened(std::string_view words, float width, Face face) {
    std::string result(words);
    for (std::size_t kept = std::min<std::size_t>(words.size() / 2, 200);
         kept > 0 && size_of(result, face).x > width; --kept) {
        std::size_t head = kept - 1;
        std::size_t tail = words.size() - head;
        while (head > 0 && !starts_letter(words[head])) {
            --head;
        }
        while (tail < words.size() && !starts_letter(words[tail])) {
            ++tail;
        }
        result = std::string(words.substr(0, head)) + "…" + std::string(words.substr(tail));
    }
    return result;
}

void draw_text(ImVec2 place, ImVec2 anchor, std::string_view words, std::uint32_t rgb, Face face) {
    ImFont* font = font_of(face);
    ImGui::GetWindowDrawList()->AddText(font, font->FontSize,
                                        ImFloor(place - (size_of(words, face) * anchor)),
                                        ImGui::GetColorU32(ink(rgb)), std::string(words).c_str());
}

void draw_tag(ImVec2 place, ImVec2 anchor, std::string_view words, std::uint32_t rgb, Face face) {
    const ImVec2 padding(px(6), px(3));
    const ImVec2 size = size_of(words, face) + (padding * 2);
    const ImVec2 corner = ImFloor(place - (size * anchor));
    ImGui::GetWindowDrawList()->AddRectFilled(corner, corner + size, ink(colour::gap, 205), px(3));
    draw_text(corner + padding, {0, 0}, words, rgb, face);
}

void draw_diamond(ImVec2 centre, std::uint32_t rgb, bool filled) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (filled) {
        list.AddNgonFilled(centre, px(5), ink(rgb), 4);
    } else {
        list.AddNgon(centre, px(5), ink(rgb), 4);
    }
}

std::string step_asked_for(std::string_view failure) {
    constexpr std::string_view advice = "add the step ";
    const std::size_t start = failure.find(advice);
    if (start == std::string_view::npos) {
        return "";
    }
    const std::string_view rest = failure.substr(start + advice.size());
    return std::string(rest.substr(0, rest.find_first_of(" ;")));
}

void draw_failure_slate(const Box& box, std::string_view failure) {
    draw_slate(box, failure, !failure.empty() && step_asked_for(failure).empty());
}

void draw_slate(const Box& box, std::string_view words, bool is_fault) {
    const ImRect area = rect_of(box.inset(pixels(16)));
    ImFont* font = font_of(Face::normal);
    const float wrap = std::clamp(area.GetWidth(), px(40), px(460));
    const std::string whole = in_lines(words, Face::normal, wrap);
    const ImVec2 size = font->CalcTextSizeA(font->FontSize, FLT_MAX, wrap, whole.c_str());
    const ImVec2 corner = ImFloor(area.GetCenter() - (size / 2));
    if (is_fault) {
        draw_text({area.GetCenter().x, corner.y - px(8)}, {0.5F, 1}, icon::warning, colour::fault);
    }
    ImGui::GetWindowDrawList()->AddText(font, font->FontSize, corner,
                                        ink(is_fault ? colour::text : colour::faint), whole.c_str(),
                                        nullptr, wrap);
}

void tip(std::string_view words) {
    const ImGuiContext& context = *ImGui::GetCurrentContext();
    // Plain text has no timer of its own.
    const bool has_rested =
        ImGui::GetItemID() == 0 || context.HoveredIdNotActiveTimer > tip_delay_seconds;
    if (words.empty() || !ImGui::IsItemHovered() || !has_rested) {
        return;
    }
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(380));
    text(in_lines(words, Face::normal, px(360)));
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

float tool_width(std::string_view label) {
    return std::max(size_of(label).x + px(14), ImGui::GetFrameHeight() + px(2));
}

bool tool_button(const std::string& name, std::string_view label, std::string_view help,
                 bool is_on) {
    const bool pressed =
        ImGui::InvisibleButton(name.c_str(), {tool_width(label), ImGui::GetFrameHeight()});
    landmark(name);
    const ImRect area(ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
    const bool hovered = ImGui::IsItemHovered();
    if (is_on || hovered) {
        ImGui::GetWindowDrawList()->AddRectFilled(
            area.Min, area.Max, ink(is_on ? colour::selected : colour::hovered), px(3));
    }
    draw_text(area.GetCenter(), {0.5F, 0.5F}, label, is_on || hovered ? colour::text : 0xC3C8D0);
    tip(help);
    return pressed;
}

bool begin_drop_down(const std::string& name, std::string_view label, std::string_view help) {
    if (tool_button(name, label, help, ImGui::IsPopupOpen(name.c_str()))) {
        ImGui::OpenPopup(name.c_str());
    }
    if (!ImGui::IsPopupOpen(name.c_str())) {
        return false;
    }
    const ImVec2 room = ImGui::GetIO().DisplaySize;
    const ImVec2 pivot(ImGui::GetItemRectMin().x > room.x * 0.7F ? 1 : 0,
                       ImGui::GetItemRectMin().y > room.y * 0.6F ? 1 : 0);
    const ImGuiContext& context = *ImGui::GetCurrentContext();
    // It is drawn unseen at first, and has its size from then on.
    const ImGuiWindow* popup = context.OpenPopupStack[context.BeginPopupStack.Size].Window;
    const ImVec2 size = popup != nullptr ? popup->Size : ImVec2();
    const ImVec2 anchor =
        ImLerp(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), {pivot.x, 1 - pivot.y});
    ImGui::SetNextWindowPos(ImMax(ImMin(anchor - (size * pivot), room - size), {0, 0}));
    ImGui::SetNextWindowSizeConstraints({0, 0}, room);
    return ImGui::BeginPopup(name.c_str());
}

bool choice(std::string_view label, bool is_chosen) {
    const std::string name(label);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const float width = std::max(size_of(label).x, ImGui::GetContentRegionAvail().x);
    ImGui::PushID(name.c_str());
    const bool pressed = ImGui::Selectable("##choice", is_chosen, 0, {width, 0});
    landmark("choice:" + name);
    ImGui::PopID();
    draw_text(corner, {0, 0}, label, colour::text);
    return pressed;
}

bool main_button(const char* label) {
    ImGui::PushStyleColor(ImGuiCol_Button, ink(colour::chosen));
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered, ink(0x3C84C9));
    const bool pressed = ImGui::Button(label, {px(96), 0});
    landmark(std::string("button:") + label);
    ImGui::PopStyleColor(2);
    return pressed;
}

void align_right(float width) {
    ImGui::SameLine();
    ImGui::SetCursorPosX(std::max(ImGui::GetCursorPosX(), ImGui::GetContentRegionMax().x - width));
}

} // namespace bp::desktop
