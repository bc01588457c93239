#include "desktop/widgets/parameters.hpp"

#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "host/settings.hpp"

#include "desktop/widgets/file_browser.hpp"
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

/// A field, and a button that opens a list of files.
Change file_control(const ParameterInfo& parameter, const std::string& given) {
    static FileBrowser browser;
    Change change;
    if (tool_button("browse:" + parameter.id, icon::folder, "Choose a file")) {
        browser.start(given);
        ImGui::OpenPopup("##files");
    }
    ImGui::SetNextWindowSize({px(460), 0});
    if (ImGui::BeginPopup("##files")) {
        if (browser.draw(12)) {
            change = browser.path();
            ImGui::CloseCurrentPopup();
        }
        ImGui::EndPopup();
    }
    ImGui::SameLine(0, px(2));
    ImGui::SetNextItemWidth(-FLT_MIN);
    const Change typed = text_field("##value", given, unset_label(parameter));
    return typed ? Change(expanded_path(*typed)) : change;
}

/// A diamond that sets or removes the key at this frame.
bool key_button(const ParameterInfo& parameter, Curve& curve, std::int64_t frame) {
    const bool is_key = curve.has_key(frame);
    const bool pressed = tool_button("key:" + parameter.id, "",
                                     is_key ? "Remove this keyframe" : "Set a keyframe here");
    draw_diamond((ImGui::GetItemRectMin() + ImGui::GetItemRectMax()) / 2,
                 curve.keys().empty() ? colour::faint : colour::accent, is_key);
    if (pressed && is_key) {
        curve.remove_key(frame);
    } else if (pressed) {
        curve.key_value(frame, curve.at(static_cast<double>(frame)));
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

std::string slider_format(const ParameterInfo& parameter) {
    const double span = parameter.maximum - parameter.minimum;
    const int decimals = span > 50 ? (span > 5000 ? 0 : 1) : (span > 5 ? 2 : 3);
    std::string format = fmt::format("%.{}f", parameter.type == Type::integer ? 0 : decimals);
    format += parameter.unit.empty() || parameter.unit == "%" || parameter.unit == "°" ? "" : " ";
    for (const char letter : parameter.unit) {
        format.append(letter == '%' ? 2 : 1, letter);
    }
    return format;
}

bool suits_a_slider(const ParameterInfo& parameter) {
    constexpr double most_whole_steps = 1000;
    constexpr double least_span = 0.05;
    const double span = parameter.maximum - parameter.minimum;
    return parameter.has_range() &&
           (parameter.type == Type::integer ? span <= most_whole_steps : span >= least_span);
}

Change slider_control(const ParameterInfo& parameter, Curve curve, std::int64_t frame) {
    double value = curve.at(static_cast<double>(frame));
    const bool is_ratio = parameter.minimum > 0 && parameter.maximum >= 10 * parameter.minimum;
    const float key_width = parameter.keyframes ? tool_width("") + px(2) : 0;
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - key_width);
    bool changed = ImGui::SliderScalar("##value", ImGuiDataType_Double, &value, &parameter.minimum,
                                       &parameter.maximum, slider_format(parameter).c_str(),
                                       ImGuiSliderFlags_AlwaysClamp |
                                           (is_ratio ? ImGuiSliderFlags_Logarithmic : 0));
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

/// For a figure that is absent until it is dragged or typed.
Change idle_slider(const ParameterInfo& parameter) {
    double value = parameter.minimum;
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - tool_width("") - px(2));
    ImGui::PushStyleColor(ImGuiCol_Text, ink(colour::dim));
    const bool changed =
        ImGui::SliderScalar("##value", ImGuiDataType_Double, &value, &parameter.minimum,
                            &parameter.maximum, "not set", ImGuiSliderFlags_AlwaysClamp);
    ImGui::PopStyleColor();
    landmark("parameter:" + parameter.id);
    tip(parameter.help + " Drag to set it; double-click its name to unset it again.");
    return changed ? Change(fmt::format("{:.1f}", value)) : std::nullopt;
}

Change control(const ParameterInfo& parameter, const std::string& given, std::int64_t frame) {
    const std::string value = given.empty() ? parameter.fallback : given;
    host::Setting setting;
    std::string fault;
    try {
        setting = value.empty() ? setting : host::checked_value(parameter, value);
    } catch (const Failure& failure) {
        setting.text = value;
        fault = failure.what();
    }
    if (setting.number && suits_a_slider(parameter)) {
        return slider_control(parameter, *setting.number, frame);
    }
    if (value.empty() && parameter.keyframes && parameter.has_range()) {
        return idle_slider(parameter);
    }
    Change change;
    if (parameter.type == Type::on_off) {
        bool is_on = setting.text == "on";
        change = ImGui::Checkbox("##value", &is_on) ? Change(is_on ? "on" : "off") : std::nullopt;
    } else if (!parameter.choices.empty()) {
        change = choice_control(parameter, setting.text);
    } else if (parameter.type == Type::file || parameter.type == Type::clip) {
        change = file_control(parameter, given);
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
    const float width = std::floor(std::min(ImGui::GetContentRegionAvail().x * 0.44F, px(140)));
    if (ImGui::GetContentRegionAvail().x < px(190) ||
        size_of(label, Face::small).x > width - px(4)) {
        text(label, is_set ? colour::text : colour::dim, Face::small);
        ImGui::SetNextItemWidth(-FLT_MIN);
        return;
    }
    const float start = ImGui::GetCursorPosX();
    ImGui::AlignTextToFramePadding();
    text(label, is_set ? colour::text : colour::dim,
         size_of(label).x > width - px(4) ? Face::small : Face::normal);
    ImGui::SameLine(start + width);
    ImGui::SetNextItemWidth(-FLT_MIN);
}

Change parameter_row(const ParameterInfo& parameter, const std::string& given, std::int64_t frame) {
    ImGui::PushID(parameter.id.c_str());
    const std::string name = parameter.label.empty() ? parameter.id : parameter.label;
    // A slider has the unit after its figure.
    const bool is_slider =
        suits_a_slider(parameter) && !(given.empty() && parameter.fallback.empty());
    const bool shows_unit = !parameter.unit.empty() && !is_slider;
    row_label(shows_unit ? fmt::format("{} ({})", name, parameter.unit) : name, !given.empty());
    const bool reset = ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    tip(parameter.help + (given.empty() ? "" : " Double-click to reset it."));
    ImGui::SetNextItemWidth(-FLT_MIN);
    const Change change = control(parameter, given, frame);
    ImGui::PopID();
    return reset ? "" : change;
}

bool parameter_controls(const host::Plugin& plugin, Spec& spec, std::int64_t frame,
                        std::initializer_list<std::string_view> hidden) {
    const Spec before = spec;
    for (const ParameterInfo& parameter : plugin.parameters) {
        if (std::ranges::count(hidden, parameter.id) > 0) {
            continue;
        }
        const Change change = parameter_row(parameter, spec.get(parameter.id).value_or(""), frame);
        if (change == "") {
            spec.unset(parameter.id);
        } else if (change) {
            spec.set(parameter.id, *change);
        }
    }
    // The plugin may have been built again without it.
    for (const auto& [key, value] : before.values) {
        if (plugin.parameter(key) == nullptr &&
            tool_button("drop:" + key, fmt::format("{}  Drop {}={}", icon::close, key, value),
                        "The plugin has no such parameter")) {
            spec.unset(key);
        }
    }
    return spec != before;
}

Change text_row(const char* label, const std::string& value, const std::string& hint,
                bool takes_keyboard) {
    row_label(label);
    if (takes_keyboard) {
        ImGui::SetKeyboardFocusHere();
    }
    Change change = text_field(fmt::format("##{}", label).c_str(), value, hint);
    landmark(fmt::format("field:{}", base::trimmed(label)));
    return change;
}

std::optional<std::size_t> choice_row(const char* label, const std::string& shown,
                                      const std::vector<std::string>& choices) {
    row_label(label);
    ImGui::PushID(label);
    const Change change =
        choice_control({.type = Type::choice, .fallback = shown, .choices = choices}, shown);
    landmark(fmt::format("field:{}", label));
    ImGui::PopID();
    return change
               ? std::optional<std::size_t>(std::ranges::find(choices, *change) - choices.begin())
               : std::nullopt;
}

bool check_row(const char* label, bool is_on, std::string_view help) {
    row_label(label);
    const bool pressed = ImGui::Checkbox(fmt::format("##{}", label).c_str(), &is_on);
    landmark(fmt::format("field:{}", label));
    tip(help);
    return pressed;
}

host::PluginRef writer_row(const std::vector<host::PluginRef>& sinks, const host::PluginRef& chosen,
                           const std::string& path) {
    std::vector<host::PluginRef> offered;
    std::vector<std::string> titles;
    for (const host::PluginRef& sink : sinks) {
        if (sink->claims_extension_of(path)) {
            offered.push_back(sink);
            titles.push_back(sink->title);
        }
    }
    if (!chosen || offered.size() < 2) {
        row_label("Writer");
        text(chosen ? chosen->title : "None goes by this extension",
             chosen ? colour::text : colour::caution);
        return nullptr;
    }
    const auto index = choice_row("Writer", chosen->title, titles);
    return index ? offered[*index] : nullptr;
}

} // namespace bp::desktop
