#include "desktop/widgets/parameters.hpp"

#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

#include "host/failure.hpp"
#include "host/settings.hpp"

#include <fmt/core.h>
#include <imgui_stdlib.h>

namespace bp::desktop {
namespace {

using host::ParameterInfo;
/// A parameter's new text; empty for its default.
using Change = std::optional<std::string>;

std::string unset_label(const ParameterInfo& parameter) {
    if (parameter.required) {
        return "required";
    }
    return parameter.fallback.empty() ? "not set" : parameter.fallback;
}

/// What is typed counts once the field is left.
Change text_field(const char* id, const std::string& value, const std::string& hint) {
    static std::string typed;
    static ImGuiID typed_into = 0;
    const ImGuiID own = ImGui::GetID(id);
    std::string shown = typed_into == own ? typed : value;
    ImGui::InputTextWithHint(id, hint.c_str(), &shown, ImGuiInputTextFlags_AutoSelectAll);
    if (ImGui::IsItemActive()) {
        typed = shown;
        typed_into = own;
    } else if (typed_into == own) {
        typed_into = 0;
    }
    return ImGui::IsItemDeactivatedAfterEdit() ? Change(shown) : std::nullopt;
}

Change choice_control(const ParameterInfo& parameter, const std::string& value) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size(ImGui::CalcItemWidth(), ImGui::GetFrameHeight());
    ImDrawList& outer = *ImGui::GetWindowDrawList();
    const std::string shown = value.empty() ? unset_label(parameter) : value;
    Change change;
    if (ImGui::BeginCombo("##value", shortened(shown, size.x - px(28)).c_str(),
                          ImGuiComboFlags_NoArrowButton | ImGuiComboFlags_HeightLarge)) {
        if (parameter.type == Type::text) {
            ImGui::SetNextItemWidth(-FLT_MIN);
            change = text_field("##other", "", "other…");
        }
        if (parameter.fallback.empty() && choice(unset_label(parameter), value.empty())) {
            change = "";
        }
        for (const std::string& option : parameter.choices) {
            change = choice(option, option == value) ? option : change;
        }
        if (change) {
            ImGui::CloseCurrentPopup();
        }
        ImGui::EndCombo();
    }
    outer.AddText(corner + ImVec2(size.x - px(16), px(4)), ink(colour::dim), icon::down);
    return change;
}

/// A diamond that sets or removes the key at this frame.
bool key_button(const ParameterInfo& parameter, host::Curve& curve, std::int64_t frame) {
    const bool is_key = curve.has_key(frame);
    const bool pressed = tool_button("key:" + parameter.id, "",
                                     is_key ? "Remove this keyframe" : "Set a keyframe here");
    draw_diamond((ImGui::GetItemRectMin() + ImGui::GetItemRectMax()) / 2,
                 curve.keys().empty() ? colour::faint : colour::accent, is_key);
    if (pressed && is_key) {
        curve.remove_key(frame);
    } else if (pressed) {
        curve.set_key({frame, curve.at(static_cast<double>(frame))});
    }
    return pressed;
}

/// Along the last item's lower edge, where it does not cover the figure as ImGui's own would.
void draw_slider_mark(double fraction) {
    const ImVec2 from = ImGui::GetItemRectMin();
    const ImVec2 to = ImGui::GetItemRectMax();
    const float x = std::floor(ImLerp(from.x + px(5), to.x - px(5), static_cast<float>(fraction)));
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({from.x + px(2), to.y - px(2)}, {x, to.y}, ink(colour::accent, 110));
    list.AddRectFilled({x - px(3), to.y - px(4)}, {x + px(3), to.y}, ink(colour::accent), px(1));
}

Change slider_control(const ParameterInfo& parameter, host::Curve curve, std::int64_t frame) {
    double value = curve.at(static_cast<double>(frame));
    const bool is_ratio = parameter.minimum > 0 && parameter.maximum >= 10 * parameter.minimum;
    const float key_width = parameter.keyframes ? tool_width("") + px(2) : 0;
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - key_width);
    bool changed = ImGui::SliderScalar(
        "##value", ImGuiDataType_Double, &value, &parameter.minimum, &parameter.maximum,
        parameter.type == Type::integer ? "%.0f" : "%.3f",
        ImGuiSliderFlags_AlwaysClamp | (is_ratio ? ImGuiSliderFlags_Logarithmic : 0));
    draw_slider_mark(is_ratio
                         ? std::log(value / parameter.minimum) /
                               std::log(parameter.maximum / parameter.minimum)
                         : (value - parameter.minimum) / (parameter.maximum - parameter.minimum));
    landmark("parameter:" + parameter.id);
    tip(parameter.help + " Ctrl+click to type a value.");
    if (changed) {
        curve.set_value(frame, parameter.type == Type::integer ? std::round(value) : value);
    }
    if (parameter.keyframes) {
        ImGui::SameLine(0, px(2));
        changed = key_button(parameter, curve, frame) || changed;
    }
    return changed ? Change(curve.to_string()) : std::nullopt;
}

Change control(const ParameterInfo& parameter, const std::string& given, std::int64_t frame) {
    const std::string value = given.empty() ? parameter.fallback : given;
    host::Setting setting;
    std::string fault;
    try {
        setting = value.empty() ? setting : host::checked_value(parameter, value);
    } catch (const host::Failure& failure) {
        setting.text = value;
        fault = failure.what();
    }
    constexpr double most_whole_steps = 1000;
    const bool too_fine =
        parameter.type == Type::integer && parameter.maximum - parameter.minimum > most_whole_steps;
    if (setting.number && parameter.has_range() && !too_fine) {
        return slider_control(parameter, *setting.number, frame);
    }
    Change change;
    if (parameter.type == Type::on_off) {
        bool is_on = setting.text == "on";
        change = ImGui::Checkbox("##value", &is_on) ? Change(is_on ? "on" : "off") : std::nullopt;
    } else if (!parameter.choices.empty()) {
        change = choice_control(parameter, setting.text);
    } else {
        change = text_field("##value", given, unset_label(parameter));
    }
    landmark("parameter:" + parameter.id);
    tip(parameter.help);
    if (!fault.empty()) {
        wrapped_text(fault, colour::fault, Face::small);
    }
    return change;
}

} // namespace

void row_label(std::string_view label, bool is_set) {
    const float width = std::floor(std::min(ImGui::GetContentRegionAvail().x * 0.38F, px(130)));
    if (ImGui::GetContentRegionAvail().x < px(190)) {
        text(label, is_set ? colour::text : colour::dim, Face::small);
        ImGui::SetNextItemWidth(-FLT_MIN);
        return;
    }
    const float start = ImGui::GetCursorPosX();
    ImGui::AlignTextToFramePadding();
    text(shortened(label, width - px(4)), is_set ? colour::text : colour::dim);
    ImGui::SameLine(start + width);
    ImGui::SetNextItemWidth(-FLT_MIN);
}

bool parameter_controls(const host::Plugin& plugin, host::Spec& spec, std::int64_t frame) {
    const host::Spec before = spec;
    for (const ParameterInfo& parameter : plugin.parameters) {
        ImGui::PushID(parameter.id.c_str());
        const std::string given = spec.get(parameter.id).value_or("");
        const std::string name = parameter.label.empty() ? parameter.id : parameter.label;
        const bool shows_unit = !parameter.unit.empty() && parameter.unit.size() <= 5;
        row_label(shows_unit ? fmt::format("{} ({})", name, parameter.unit) : name, !given.empty());
        const bool reset =
            ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
        tip(given.empty() ? "" : "Double-click to reset");
        ImGui::SetNextItemWidth(-FLT_MIN);
        const Change change = control(parameter, given, frame);
        if (reset || change == "") {
            spec.unset(parameter.id);
        } else if (change) {
            spec.set(parameter.id, *change);
        }
        ImGui::PopID();
    }
    return spec != before;
}

} // namespace bp::desktop
