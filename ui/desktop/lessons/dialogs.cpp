#include "desktop/lessons/dialogs.hpp"

#include "base/text_file.hpp"
#include "desktop/widgets/parameters.hpp"
#include "lessons/drafting.hpp"
#include "lessons/slide.hpp"

#include <fmt/core.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <utility>

namespace bp::desktop {
namespace {

namespace fs = std::filesystem;

/// Not that of the project's own export.
constexpr Id slide_job{-3};

bool exists(const fs::path& path) {
    std::error_code unknown;
    return fs::exists(path, unknown);
}

void show_fault(const std::string& fault) {
    if (!fault.empty()) {
        message({host::Notice::Level::damage, fault});
        landmark("fault", fault);
    }
}

/// It goes by way of the end, so that the field scrolls back and has the line at its top.
int place_cursor(ImGuiInputTextCallbackData* field) {
    std::optional<int>& line = *static_cast<std::optional<int>*>(field->UserData);
    if (!line) {
        return 0;
    }
    const std::string_view text(field->Buf, static_cast<std::size_t>(field->BufTextLen));
    const std::vector<std::string_view> lines = base::lines_of(text);
    if (field->CursorPos != field->BufTextLen) {
        field->CursorPos = field->BufTextLen;
    } else if (const int number = std::exchange(line, std::nullopt).value_or(0);
               number >= 1 && number <= std::ssize(lines)) {
        field->CursorPos = static_cast<int>(lines[number - 1].data() - text.data());
    }
    field->SelectionStart = field->SelectionEnd = field->CursorPos;
    return 0;
}

void draw_editor(Workbench& bench) {
    Workbench::LessonDraft& draft = bench.lesson_draft;
    if (ImGui::IsWindowAppearing() || (draft.line && !ImGui::IsAnyItemActive())) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::PushFont(font_of(Face::mono));
    const bool is_keyed = ImGui::InputTextMultiline(
        "##text", &draft.text, {-FLT_MIN, ImGui::GetIO().DisplaySize.y - px(210)},
        ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_CallbackAlways, place_cursor,
        &draft.line);
    ImGui::PopFont();
    landmark("field:Lesson");

    std::string place;
    if (const ImGuiInputTextState* state = ImGui::GetInputTextState(ImGui::GetItemID())) {
        const ImWchar* start = state->TextW.Data;
        place =
            fmt::format("Line {}. ", 1 + std::count(start, start + state->GetCursorPos(), '\n'));
    }
    show_fault(draft.fault);
    ImGui::AlignTextToFramePadding();
    text(shortened(place + "Ctrl+Enter saves it as " + draft.path.string(),
                   ImGui::GetContentRegionAvail().x - px(320), Face::small),
         colour::dim, Face::small);
    const std::optional<int> pressed = dialog_buttons({"Discard", "Later", "Save"});

    if (pressed == 0) {
        draft = {};
    }
    if (pressed == 2 || is_keyed ? bench.save_lesson_draft() : pressed.has_value()) {
        close_dialog(bench);
    }
}

void start_export(Workbench& bench, std::size_t kind, const graph::Destination& destination) {
    const lessons::Classroom& room = bench.classroom;
    lessons::Slide slide{room.lesson()->title, room.page(), room.scene(), room.language};
    if (kind > 0) {
        slide.seconds = lessons::usual_clip_seconds;
        slide.sweep = kind > 1 ? room.page().controls.at(kind - 2).name : "";
    }
    const auto work = [&engine = bench.session.engine, slide, destination](const auto& watch) {
        return timeline::Outcome{write_slide(engine, slide, destination, watch).messages};
    };
    bench.session.renders.add(slide_job, destination.path, work);
}

/// True once the user has done with it.
bool follow_export(session::Render& render) {
    const Result<timeline::Outcome>* outcome = render.outcome();
    if (outcome == nullptr) {
        ImGui::ProgressBar(render.progress(), {-FLT_MIN, 0});
    } else if (*outcome) {
        wrapped_text("Written: " + render.path);
    } else {
        message({host::Notice::Level::damage, outcome->error().what()});
    }
    landmark("export",
             outcome == nullptr ? "at work" : (*outcome ? "done" : outcome->error().what()));
    ImGui::Dummy({0, 0});
    const bool pressed = dialog_buttons({outcome == nullptr ? "Stop" : "Close"}).has_value();
    if (pressed) {
        render.cancel();
    }
    return pressed;
}

} // namespace

void LessonDialogs::ask_for_title(Workbench& bench) {
    if (ImGui::IsWindowAppearing()) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(-1);
    const bool entered = ImGui::InputTextWithHint("##title", "Its title", &title_,
                                                  ImGuiInputTextFlags_AutoSelectAll |
                                                      ImGuiInputTextFlags_EnterReturnsTrue);
    const auto path = attempt([&] { return lessons::path_for_title(title_); });
    const bool replaces = path && desktop::exists(*path);

    show_fault(bench.session.remark);
    wrapped_text(replaces
                     ? "It takes the place of the lesson " + path->stem().string() + '.'
                     : "It keeps the chain, the viewers and the scopes. You write its text next.",
                 replaces ? colour::caution : colour::dim, Face::small);
    ImGui::Dummy({0, 0});
    const std::optional<int> pressed = dialog_buttons({"Cancel", replaces ? "Replace" : "Save"});
    if (pressed == 0) {
        close_dialog(bench);
    } else if (pressed || entered) {
        bench.save_as_lesson(title_);
    }
}

void LessonDialogs::ask_about_export(Workbench& bench) {
    const lessons::Classroom& room = bench.classroom;
    session::Render* render = bench.session.renders.find(slide_job);
    if (ImGui::IsWindowAppearing()) {
        std::error_code unknown;
        browser_.start(fs::current_path(unknown) /
                       fmt::format("{}-{}.png", room.lesson()->id, room.page_number()));
        kind_ = 0;
        may_replace_ = false;
        is_exporting_ = render != nullptr && render->outcome() == nullptr;
    }
    if (is_exporting_ && render != nullptr) {
        bench.dialog = follow_export(*render) ? Dialog::none : bench.dialog;
        return;
    }
    std::vector<std::string> kinds{"A still", "A clip"};
    for (const lessons::Control& control : room.page().controls) {
        kinds.push_back("A clip that sweeps: " + control.label.in(room.language));
    }
    const bool entered = browser_.draw(8);
    const std::string path = browser_.path();
    kind_ = lessons::is_still(path) ? 0 : std::clamp<std::size_t>(kind_, 1, kinds.size() - 1);
    if (const std::optional<std::size_t> chosen = choice_row("Make", kinds[kind_], kinds)) {
        if ((*chosen == 0) != (kind_ == 0)) {
            browser_.start(fs::path(path).replace_extension(*chosen == 0 ? ".png" : ".mp4"));
        }
        kind_ = *chosen;
    }
    const bool replaces = desktop::exists(path);
    if (replaces) {
        ImGui::Checkbox("Replace the file that is there", &may_replace_);
        landmark("replace");
    }
    ImGui::AlignTextToFramePadding();
    text("1920x1080, with the titles and the controls' readings.", colour::faint, Face::small);
    const bool can_go = !path.empty() && (!replaces || may_replace_);
    const std::optional<int> pressed = dialog_buttons({"Cancel", "Export"}, can_go);
    if (pressed == 0) {
        close_dialog(bench);
    } else if (can_go && (pressed || entered)) {
        start_export(bench, kind_, {.path = path, .may_replace = may_replace_});
        is_exporting_ = true;
    }
}

void LessonDialogs::draw(Workbench& bench) {
    const auto begin = [&](Dialog dialog, const char* title, int width) {
        return begin_dialog(bench, title, bench.dialog == dialog ? title : nullptr, width);
    };
    if (begin(Dialog::save_lesson, "Save the workspace as a lesson", 500)) {
        ask_for_title(bench);
        ImGui::EndPopup();
    }
    if (begin(Dialog::edit_lesson, "Edit the lesson", 1100)) {
        draw_editor(bench);
        ImGui::EndPopup();
    }
    if (begin(Dialog::export_slide, "Export the page", 680)) {
        ask_about_export(bench);
        ImGui::EndPopup();
    }
}

} // namespace bp::desktop
