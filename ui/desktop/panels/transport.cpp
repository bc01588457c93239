// The timecode, the transport buttons, the marks, and what is heard.
#include "desktop/panels/panels.hpp"

#include "desktop/keys.hpp"
#include "playback/timecode_entry.hpp"

#include <fmt/core.h>
#include <imgui_stdlib.h>

namespace bp::desktop {
namespace {

int keep_typing_at_end(ImGuiInputTextCallbackData* data) {
    if (data->SelectionStart == 0 && data->SelectionEnd == 1 && data->BufTextLen == 1) {
        data->SelectionStart = data->SelectionEnd = data->CursorPos = 1;
    }
    return 0;
}

/// On the tracks, the playhead counts record frames and may stand beyond the last.
bool counts_record(const Workbench& bench) {
    return bench.is_editing() && !bench.session.is_monitor_focused() && bench.session.cut()->rate;
}

void go_to_typed(Workbench& bench, const std::string& typed) {
    session::Session& session = bench.session;
    playback::Transport& transport = bench.transport();
    if (!counts_record(bench)) {
        return transport.seek(
            value_or_throw(playback::typed_frame(typed, transport.stream(), transport.frame())));
    }
    const Project& cut = *session.cut();
    const Stream reach{.frames = cut.length() + (*cut.rate * 3600).ceil(),
                       .rate = *cut.rate,
                       .timecode = cut.start};
    session.seek(value_or_throw(playback::typed_frame(typed, reach, session.playhead())));
}

void type_timecode(Workbench& bench, float width) {
    bool& has_keyboard = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID("typing"));
    if (!std::exchange(has_keyboard, true)) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(width);
    const bool entered =
        ImGui::InputText("##typed", &*bench.typed_timecode,
                         ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_CallbackAlways,
                         keep_typing_at_end);
    if (entered && !bench.typed_timecode->empty()) {
        bench.session.attempt_to([&] { go_to_typed(bench, *bench.typed_timecode); });
    }
    if (entered || ImGui::IsItemDeactivated()) {
        bench.typed_timecode.reset();
        has_keyboard = false;
    }
}

void draw_timecode(Workbench& bench, const ImRect& bar) {
    const playback::Transport& transport = bench.transport();
    const float width = size_of("00:00:00:000", Face::large_mono).x;
    ImGui::PushFont(font_of(Face::large_mono));
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(4), px(2)});
    ImGui::SetCursorScreenPos(
        {bar.Min.x + px(8), std::floor(bar.GetCenter().y - (ImGui::GetFrameHeight() / 2))});
    const bool is_record = counts_record(bench);
    const std::int64_t frame = is_record ? bench.session.playhead() : transport.frame();
    const std::string label =
        (is_record ? bench.session.cut()->start + frame : transport.stream().label_of(frame))
            .to_string();
    if (bench.typed_timecode) {
        type_timecode(bench, width);
    } else {
        if (ImGui::InvisibleButton("timecode", {width, ImGui::GetFrameHeight()})) {
            bench.typed_timecode = "";
        }
        draw_text(ImGui::GetItemRectMin() + ImVec2(px(4), px(2)), {0, 0}, label, colour::text,
                  Face::large_mono);
    }
    ImGui::PopStyleVar();
    ImGui::PopFont();
    tip("Type digits to go to a timecode, or + or − first to move by them");

    const char* side =
        !bench.is_editing() ? "" : (bench.session.is_monitor_focused() ? "Source · " : "Record · ");
    std::string place =
        fmt::format("{}frame {} of {}", side, frame,
                    is_record ? bench.session.cut()->length() : transport.stream().frames);
    place += transport.field() ? fmt::format(", field {}", *transport.field() + 1) : "";
    const ImVec2 at(ImGui::GetItemRectMax().x + px(4), bar.GetCenter().y);
    if (at.x + size_of(place, Face::small).x < bar.GetCenter().x - px(130)) {
        draw_text(at, {0, 0.5F}, place, colour::dim, Face::small);
    }
    landmark("timecode", label);
    landmark("frame", std::to_string(frame));
    landmark("speed", std::to_string(transport.speed()));
}

void draw_buttons(Workbench& bench) {
    playback::Transport& transport = bench.transport();
    const auto button = [&](const char* name, const std::string& label, const char* command,
                            bool is_on = false) {
        const bool pressed = tool_button(name, "  " + label + "  ", tip_of(bench, command), is_on);
        ImGui::SameLine(0, px(2));
        return pressed;
    };
    const int speed = transport.speed();
    if (button("start", icon::start, "go-to-start")) {
        transport.seek(0);
    }
    if (button("reverse", icon::back, "reverse", speed < 0)) {
        transport.shuttle(-1);
    }
    if (button("previous", icon::previous, "previous-frame")) {
        bench.session.step(-1);
    }
    if (button("play", speed == 0 ? icon::play : icon::pause, "play", speed == 1)) {
        speed == 0 ? transport.play() : transport.stop();
    }
    if (button("next", icon::next, "next-frame")) {
        bench.session.step(1);
    }
    if (button("forward", icon::forward, "forward", speed > 1)) {
        transport.shuttle(1);
    }
    if (button("end", icon::end, "go-to-end")) {
        transport.seek(transport.stream().frames);
    }
    if (button("loop", icon::loop, "loop", transport.is_looping())) {
        transport.set_looping(!transport.is_looping());
    }
    if (speed != 0 && speed != 1) {
        draw_text(ImGui::GetCursorScreenPos() + ImVec2(px(4), px(4)), {0, 0},
                  fmt::format("{}{}×", speed < 0 ? "−" : "", std::abs(speed)), colour::accent);
    }
}

void draw_sound_menu(Workbench& bench, const std::string& label) {
    playback::SoundPlayer& sound = bench.session.deck().sound;
    if (!begin_drop_down("monitor", label, "The channels that are heard")) {
        return;
    }
    const int channels = bench.transport().stream().sound->channels;
    for (int pair = 0; 2 * pair < channels; ++pair) {
        const int left = (2 * pair) + 1;
        if (choice(left == channels ? fmt::format("Channel {}", left)
                                    : fmt::format("Channels {} and {}", left, left + 1),
                   pair == sound.pair && !sound.muted)) {
            sound.pair = pair;
            sound.solo.reset();
            sound.muted = false;
        }
    }
    sound.muted = choice("Mute", sound.muted) ? !sound.muted : sound.muted;
    ImGui::EndPopup();
}

std::string sound_label(const Workbench& bench) {
    const playback::SoundPlayer& sound = bench.session.deck().sound;
    const auto& format = bench.transport().stream().sound;
    if (!format) {
        return {};
    }
    const int left = (2 * std::min(sound.pair, (format->channels - 1) / 2)) + 1;
    const std::string pair =
        left == format->channels ? std::to_string(left) : fmt::format("{}+{}", left, left + 1);
    const std::string heard =
        sound.solo ? fmt::format("{} solo", std::min(*sound.solo + 1, format->channels)) : pair;
    return sound.muted ? fmt::format("{}  muted", icon::muted)
                       : fmt::format("{}  {}", icon::sound, heard);
}

void draw_marks_and_sound(Workbench& bench) {
    playback::Transport& transport = bench.transport();
    const Stream& stream = transport.stream();
    const Span marked = transport.marked();
    const std::string sound = sound_label(bench);
    const float spare = ImGui::GetContentRegionAvail().x - px(130);
    const bool is_roomy = spare > px(390);
    const auto mark = [&](const char* name, std::int64_t frame) {
        return is_roomy ? fmt::format("{}  {}", name, stream.label_of(frame).to_string()) : name;
    };
    const std::string in = mark("In", marked.first);
    const std::string out = mark("Out", marked.end - 1);
    const Timecode length(marked.count(), stream.label_of(0).base(),
                          stream.label_of(0).drop_frame());
    const std::string duration = is_roomy ? "Length  " + length.to_string() : "";
    align_right(tool_width(in) + tool_width(out) + size_of(duration).x + tool_width(sound) +
                px(26));
    if (tool_button("in", in, with_key(bench, "Mark in", "mark-in"), marked.first > 0)) {
        bench.session.mark(project::Edge::head);
    }
    ImGui::SameLine(0, px(2));
    if (tool_button("out", out, with_key(bench, "Mark out; that frame is included", "mark-out"),
                    marked.end < stream.frames)) {
        bench.session.mark(project::Edge::tail);
    }
    ImGui::SameLine(0, px(10));
    ImGui::AlignTextToFramePadding();
    text(duration, colour::dim);
    if (!sound.empty()) {
        ImGui::SameLine(0, px(14));
        draw_sound_menu(bench, sound);
    }
    landmark("marked", fmt::format("{}:{}", marked.first, marked.end));
}

} // namespace

void draw_transport(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const Panel panel("transport", box, bar_padding(box, 8));
    if (!bench.has_material()) {
        bench.typed_timecode.reset();
        return;
    }
    const ImRect bar = rect_of(box);
    draw_timecode(bench, bar);
    ImGui::SetCursorScreenPos(
        ImFloor({bar.GetCenter().x - px(126), bar.Min.y + bar_padding(box).y}));
    draw_buttons(bench);
    draw_marks_and_sound(bench);
}

} // namespace bp::desktop
