// What the menus and the keys do in the Lessons workspace.
#include "desktop/commands.hpp"

#include <array>

namespace bp::desktop {
namespace {

using Bench = Workbench;

bool is_open(const Bench& bench) {
    return bench.classroom.lesson() != nullptr;
}

template <int Pages> bool can_turn(const Bench& bench) {
    const int page = bench.classroom.page_number() + Pages;
    return is_open(bench) && page >= 1 && page <= std::ssize(bench.classroom.lesson()->pages);
}

template <int Pages> void turn(Bench& bench) {
    bench.classroom.turn_to(bench.classroom.page_number() + Pages);
}

template <int Places> void shift_focus(Bench& bench) {
    bench.classroom.focus_on(bench.classroom.focus() + Places);
}

void switch_language(Bench& bench) {
    using lessons::Language;
    bench.speak(bench.classroom.language == Language::en ? Language::ru : Language::en);
}

void flip(bool& flag) {
    flag = !flag;
}

// Those of no menu are second keys, such as a presenter's remote control sends.
// clang-format off
constexpr std::array table = std::to_array<Command>({
    {"open", "File", "Open…", {SDLK_o, ctrl}, [](Bench& b) { b.dialog = Dialog::open; }},
    {"export-page", "File", "Export a still or a clip…", {SDLK_e, ctrl},
     [](Bench& b) { b.dialog = Dialog::export_slide; }, is_open},
    {"quit", "File", "-Quit", {SDLK_q, ctrl}, [](Bench& b) { b.quit(); }},

    {"all-lessons", "Lesson", "All lessons", {SDLK_HOME},
     [](Bench& b) { b.classroom.close(); }, is_open},
    {"next-page", "Lesson", "-Next page", {SDLK_PAGEDOWN}, turn<1>, can_turn<1>},
    {"previous-page", "Lesson", "Previous page", {SDLK_PAGEUP}, turn<-1>, can_turn<-1>},
    {"next-page-2", "", "Next page, second key", {SDLK_RIGHT}, turn<1>, can_turn<1>},
    {"previous-page-2", "", "Previous page, second key", {SDLK_LEFT}, turn<-1>, can_turn<-1>},
    {"reset-page", "Lesson", "Reset the page", {SDLK_r}, turn<0>, is_open},
    {"next-control", "Lesson", "-Next control", {SDLK_TAB}, shift_focus<1>, is_open},
    {"previous-control", "Lesson", "Previous control", {SDLK_TAB, KMOD_SHIFT},
     shift_focus<-1>, is_open},
    {"raise-control", "Lesson", "Move it up", {SDLK_UP},
     [](Bench& b) { b.classroom.nudge(1); }, is_open, nullptr, true},
    {"lower-control", "Lesson", "Move it down", {SDLK_DOWN},
     [](Bench& b) { b.classroom.nudge(-1); }, is_open, nullptr, true},
    {"play", "Lesson", "-Play or stop", {SDLK_SPACE},
     [](Bench& b) { b.classroom.toggle_play(); }, is_open},
    {"lesson-sound", "Lesson", "Sound", {SDLK_m, ctrl},
     [](Bench& b) { flip(b.classroom.stage.player.sound.muted); }, is_open, [](const Bench& b) { return !b.classroom.stage.player.sound.muted; }},
    {"open-in-engineering", "Lesson", "-Open in Engineering", {SDLK_e},
     [](Bench& b) { b.take_lesson_apart(); }, is_open},
    {"edit-lesson", "Lesson", "Edit the lesson…", {SDLK_F2},
     [](Bench& b) { b.edit_lesson(b.classroom.lesson()->path); }, is_open},

    {"palette", "View", "Find a command or a plugin…", {SDLK_p, ctrl},
     [](Bench& b) { b.dialog = Dialog::palette; }},
    {"page-text", "View", "The page's text", {SDLK_t},
     [](Bench& b) { flip(b.shows_lesson_text); }, nullptr, [](const Bench& b) { return b.shows_lesson_text; }},
    {"language", "View", "English or Russian", {SDLK_l}, switch_language},
    {"full-screen", "View", "Full screen", {SDLK_F11},
     [](Bench& b) { flip(b.is_full_screen); }, nullptr, [](const Bench& b) { return b.is_full_screen; }},
    {"leave-full-screen", "", "Leave full screen", {SDLK_ESCAPE},
     [](Bench& b) { b.is_full_screen = false; }},

    {"keys", "Help", "Keys", {SDLK_F1}, [](Bench& b) { b.dialog = Dialog::keys; }},
    {"about", "Help", "About Backporch", {}, [](Bench& b) { b.dialog = Dialog::about; }},
});
// clang-format on

} // namespace

std::span<const Command> lesson_commands() {
    return table;
}

} // namespace bp::desktop
