#include "desktop/commands.hpp"

#include <SDL_clipboard.h>

namespace bp::desktop {
namespace {

using Bench = Workbench;

bool has_material(const Bench& bench) {
    return bench.has_material();
}

bool has_step_selected(const Bench& bench) {
    return bench.session.document.selected() > 0;
}

session::Document& document(Bench& bench) {
    return bench.session.document;
}

std::int64_t a_second(const Bench& bench) {
    return Timecode::base_for(bench.transport().stream().rate);
}

void move_step(Bench& bench, int places) {
    const session::Link link = document(bench).selected();
    document(bench).move_step(link, link + places);
}

void copy_command_line(Bench& bench) {
    const std::string line = "backporch render " + session::arguments_of(document(bench).recipe());
    SDL_SetClipboardText(line.c_str());
    bench.remark = "Copied: " + line;
}

void toggle_safe_areas(Bench& bench) {
    std::vector<session::Tile*> tiles = bench.layout.tiles();
    const bool any = std::ranges::any_of(tiles, &session::Tile::safe_areas);
    for (session::Tile* tile : tiles) {
        tile->safe_areas = !any && tile->kind == session::Tile::Kind::viewer;
    }
}

void toggle_maximised(Bench& bench) {
    bench.maximised = bench.maximised ? std::nullopt : std::optional(bench.pointed_at.value_or(0));
}

void let_go(Bench& bench) {
    if (!std::exchange(bench.session.pin, std::nullopt)) {
        bench.maximised.reset();
    }
}

void reset_layout(Bench& bench) {
    bench.layout = session::standard_layout(bench.workspace);
    bench.maximised.reset();
}

void toggle_play(Bench& bench) {
    if (bench.transport().is_playing()) {
        bench.transport().stop();
    } else {
        bench.transport().play();
    }
}

void flip(bool& flag) {
    flag = !flag;
}

constexpr int ctrl = KMOD_CTRL;
constexpr int shift = KMOD_SHIFT;
constexpr int alt = KMOD_ALT;

// clang-format off
constexpr std::array table = std::to_array<Command>({
    {"File", "Open…", {SDLK_o, ctrl}, [](Bench& b) { b.shows_open_dialog = true; }},
    {"File", "Export…", {SDLK_e, ctrl}, [](Bench& b) { b.shows_export_dialog = true; },
     has_material},
    {"File", "-Quit", {SDLK_q, ctrl}, [](Bench& b) { b.wants_to_quit = true; }},

    {"Edit", "Undo", {SDLK_z, ctrl}, [](Bench& b) { document(b).undo(); },
     [](const Bench& b) { return b.session.document.can_undo(); }},
    {"Edit", "Redo", {SDLK_z, ctrl | shift}, [](Bench& b) { document(b).redo(); },
     [](const Bench& b) { return b.session.document.can_redo(); }},
    {"Edit", "-Copy as command line", {SDLK_c, ctrl | shift}, copy_command_line},

    {"View", "Safe areas", {SDLK_s}, toggle_safe_areas},
    {"View", "Whole frame", {SDLK_w}, [](Bench& b) { b.transport().show_field({}); }, nullptr,
     [](const Bench& b) { return !b.transport().field(); }},
    {"View", "Release the pinned line", {SDLK_ESCAPE}, let_go},
    {"View", "-Maximise the tile", {SDLK_BACKQUOTE}, toggle_maximised, nullptr,
     [](const Bench& b) { return b.maximised.has_value(); }},
    {"View", "Full screen", {SDLK_F11}, [](Bench& b) { flip(b.is_full_screen); }, nullptr,
     [](const Bench& b) { return b.is_full_screen; }},
    {"View", "Reset the layout", {}, reset_layout},

    {"Playback", "Play or stop", {SDLK_SPACE}, toggle_play, has_material},
    {"Playback", "Reverse, then faster", {SDLK_j}, [](Bench& b) { b.transport().shuttle(-1); },
     has_material},
    {"Playback", "Stop", {SDLK_k}, [](Bench& b) { b.transport().stop(); }},
    {"Playback", "Forward, then faster", {SDLK_l}, [](Bench& b) { b.transport().shuttle(1); },
     has_material},
    {"Playback", "-Previous frame", {SDLK_LEFT}, [](Bench& b) { b.transport().step(-1); },
     has_material, nullptr, true},
    {"Playback", "Next frame", {SDLK_RIGHT}, [](Bench& b) { b.transport().step(1); },
     has_material, nullptr, true},
    {"Playback", "Previous field", {SDLK_LEFT, alt}, [](Bench& b) { b.transport().step_field(-1); },
     has_material, nullptr, true},
    {"Playback", "Next field", {SDLK_RIGHT, alt}, [](Bench& b) { b.transport().step_field(1); },
     has_material, nullptr, true},
    {"Playback", "Back a second", {SDLK_LEFT, shift},
     [](Bench& b) { b.transport().step(-a_second(b)); }, has_material, nullptr, true},
    {"Playback", "On a second", {SDLK_RIGHT, shift},
     [](Bench& b) { b.transport().step(a_second(b)); }, has_material, nullptr, true},
    {"Playback", "Go to the start", {SDLK_HOME}, [](Bench& b) { b.transport().seek(0); }},
    {"Playback", "Go to the end", {SDLK_END},
     [](Bench& b) { b.transport().seek(b.transport().stream().frames); }},
    {"Playback", "Go to a timecode…", {SDLK_g}, [](Bench& b) { b.typed_timecode = ""; },
     has_material},
    {"Playback", "-Mark in", {SDLK_i}, [](Bench& b) { b.transport().mark_in(); }, has_material},
    {"Playback", "Mark out", {SDLK_o}, [](Bench& b) { b.transport().mark_out(); }, has_material},
    {"Playback", "Go to in", {SDLK_i, shift},
     [](Bench& b) { b.transport().seek(b.transport().marked().first); }},
    {"Playback", "Go to out", {SDLK_o, shift},
     [](Bench& b) { b.transport().seek(b.transport().marked().end - 1); }},
    {"Playback", "Clear in and out", {SDLK_x, alt}, [](Bench& b) { b.transport().clear_marks(); },
     [](const Bench& b) { return b.transport().has_marks(); }},
    {"Playback", "-Loop", {SDLK_l, ctrl},
     [](Bench& b) { b.transport().set_looping(!b.transport().is_looping()); }, nullptr,
     [](const Bench& b) { return b.transport().is_looping(); }},
    {"Playback", "Mute", {SDLK_m, ctrl}, [](Bench& b) { flip(b.session.player.sound.muted); },
     nullptr, [](const Bench& b) { return b.session.player.sound.muted; }},

    {"Chain", "Bypass the step", {SDLK_b},
     [](Bench& b) { document(b).toggle_bypass(document(b).selected()); }, has_step_selected},
    {"Chain", "Move it earlier", {SDLK_LEFT, ctrl}, [](Bench& b) { move_step(b, -1); },
     has_step_selected},
    {"Chain", "Move it later", {SDLK_RIGHT, ctrl}, [](Bench& b) { move_step(b, 1); },
     has_step_selected},
    {"Chain", "Remove it", {SDLK_DELETE},
     [](Bench& b) { document(b).remove_step(document(b).selected()); }, has_step_selected},

    {"Help", "Keys", {SDLK_F1}, [](Bench& b) { b.shows_keys = true; }},
    {"Help", "About Backporch", {}, [](Bench& b) { b.shows_about = true; }},
});
// clang-format on

/// With a Cyrillic or Greek layout, a letter goes by the place of its key.
SDL_Keycode latin_key(const SDL_Keysym& key) {
    const bool is_letter = key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z;
    return is_letter && key.sym > SDLK_DELETE ? SDLK_a + (key.scancode - SDL_SCANCODE_A) : key.sym;
}

} // namespace

std::string Shortcut::name() const {
    if (key == SDLK_UNKNOWN) {
        return {};
    }
    return std::string((modifiers & ctrl) != 0 ? "Ctrl+" : "") +
           ((modifiers & alt) != 0 ? "Alt+" : "") + ((modifiers & shift) != 0 ? "Shift+" : "") +
           SDL_GetKeyName(key);
}

std::span<const Command> commands() {
    return table;
}

void run_shortcut(Workbench& bench, const SDL_Keysym& key, bool is_repeat, bool stop_is_held) {
    const SDL_Keycode code = latin_key(key);
    if (stop_is_held && (code == SDLK_j || code == SDLK_l)) {
        bench.transport().step(code == SDLK_j ? -1 : 1);
        return;
    }
    int modifiers = 0;
    for (const int either : {ctrl, shift, alt}) {
        modifiers |= (key.mod & either) != 0 ? either : 0;
    }
    for (const Command& command : table) {
        if (code != SDLK_UNKNOWN && command.shortcut.key == code &&
            command.shortcut.modifiers == modifiers && (command.repeats || !is_repeat) &&
            (command.is_enabled == nullptr || command.is_enabled(bench))) {
            command.run(bench);
        }
    }
}

} // namespace bp::desktop
