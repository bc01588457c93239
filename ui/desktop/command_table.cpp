// The commands themselves.
#include "desktop/commands.hpp"

#include <SDL_clipboard.h>

namespace bp::desktop {
namespace {

using Bench = Workbench;
using project::Edge;
using session::Placing;

bool has_material(const Bench& bench) {
    return bench.has_material();
}

bool has_step_selected(const Bench& bench) {
    return selected_link(bench.session) > 0;
}

bool is_editing(const Bench& bench) {
    return bench.is_editing();
}

bool has_clips(const Bench& bench) {
    return bench.is_editing() && bench.session.cut()->length() > 0;
}

bool has_selection(const Bench& bench) {
    return bench.is_editing() && !bench.editor.selected().empty();
}

bool has_source(const Bench& bench) {
    return bench.is_editing() && (bench.session.monitored() != nullptr ||
                                  bench.session.selection.of(Selection::Kind::medium) != Id::none);
}

bool can_paste(const Bench& bench) {
    return bench.is_editing() && bench.editor.can_paste();
}

/// Delete is also the key of a selected step or marker.
bool can_lift(const Bench& bench) {
    const bool is_marker = bench.session.selection.of(Selection::Kind::marker) != Id::none;
    return has_clips(bench) && !has_step_selected(bench) && !is_marker;
}

bool has_marker_selected(const Bench& bench) {
    return find(bench.session.project().markers,
                bench.session.selection.of(Selection::Kind::marker)) != nullptr;
}

bool can_mark(const Bench& bench) {
    return bench.has_material() &&
           (bench.session.is_monitor_focused() || !bench.session.is_beyond_end());
}

bool has_event_selected(const Bench& bench) {
    return bench.session.review.selected() != nullptr;
}

bool has_been_checked(const Bench& bench) {
    return bench.session.review.is_complete();
}

/// The note is typed in the QC tile.
void accept_event(Bench& bench) {
    session::Review& review = bench.session.review;
    if (review.dossier()->acceptance_of(*review.selected()) == nullptr) {
        review.accept("");
    }
    if (std::ranges::count(bench.layout.tiles(), session::Tile::Kind::qc, &session::Tile::kind) ==
        0) {
        bench.switch_workspace("qc");
    }
    bench.wants_event_note = true;
}

template <Dialog Which> void ask(Bench& bench) {
    bench.dialog = Which;
}

template <Tool Which> void take(Bench& bench) {
    bench.tool = Which;
}

template <Tool Which> bool holds(const Bench& bench) {
    return bench.tool == Which;
}

void export_as(Bench& bench, const char* extension) {
    bench.export_extension = extension;
    bench.dialog = Dialog::export_file;
}

void deliver_all(Bench& bench) {
    std::vector<Id> all;
    std::ranges::transform(bench.session.project().deliveries, std::back_inserter(all),
                           &project::Delivery::id);
    bench.deliver(all);
}

void cut_clips(Bench& bench) {
    bench.editor.copy();
    bench.editor.remove(false);
}

/// A second press at a marker goes on to its note.
void add_marker(Bench& bench) {
    const std::size_t before = bench.session.cut()->markers.size();
    bench.editor.add_marker();
    bench.wants_marker_note = bench.session.cut()->markers.size() == before;
}

void remove_marker(Bench& bench) {
    bench.editor.edit("Remove a marker", [id = bench.session.selection.item](Project& project) {
        std::erase_if(project.markers, [id](const project::Marker& each) { return each.id == id; });
    });
    bench.session.selection = {};
}

/// It also puts the clip selected in the bin there.
void switch_monitor(Bench& bench) {
    session::Session& session = bench.session;
    const Id chosen = session.selection.of(Selection::Kind::medium);
    if (chosen != Id::none &&
        (session.monitored() == nullptr || session.monitored()->id != chosen)) {
        session.monitor(chosen);
    } else {
        session.focus(!session.is_monitor_focused());
    }
}

void zoom(Bench& bench, double factor) {
    session::TimeView& view = bench.time_view;
    view.zoom(factor, std::clamp<double>(view.x_of(static_cast<double>(bench.session.playhead())),
                                         0, view.width()));
}

std::int64_t a_second(const Bench& bench) {
    return Timecode::base_for(bench.transport().stream().rate);
}

void move_step(Bench& bench, int places) {
    const session::Link link = selected_link(bench.session);
    move_step(bench.session, link, link + places);
}

void copy_command_line(Bench& bench) {
    const std::string arguments = arguments_of(bench.session);
    if (arguments.empty()) {
        bench.session.remark = "Save the project first";
        return;
    }
    const std::string line = "backporch render " + arguments;
    SDL_SetClipboardText(line.c_str());
    bench.session.remark = "Copied: " + line;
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
    session::Session& session = bench.session;
    const bool has_done = session.document.cancel_gesture() ||
                          std::exchange(session.pin, std::nullopt) ||
                          std::exchange(bench.maximised, std::nullopt);
    if (!has_done && bench.is_editing()) {
        session.selection = {};
    }
}

void reset_layout(Bench& bench) {
    bench.layout = session::standard_layout(bench.workspace);
    bench.maximised.reset();
}

void show_plugins(Bench& bench) {
    bench.switch_workspace("develop");
    if (std::ranges::count(bench.layout.tiles(), session::Tile::Kind::plugins,
                           &session::Tile::kind) == 0) {
        reset_layout(bench);
    }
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

void toggle_mute(Bench& bench) {
    flip(bench.session.player.sound.muted);
    bench.session.monitor_player.sound.muted = bench.session.player.sound.muted;
}

// clang-format off
constexpr std::array table = std::to_array<Command>({
    {"new-project", "File", "New project", {SDLK_n, ctrl}, [](Bench& b) { b.new_project(); }},
    {"open", "File", "Open…", {SDLK_o, ctrl}, ask<Dialog::open>},
    {"save", "File", "Save", {SDLK_s, ctrl}, [](Bench& b) { b.save(); }},
    {"save-as", "File", "Save as…", {SDLK_s, ctrl | shift}, ask<Dialog::save>},
    {"save-as-lesson", "File", "Save as a lesson…", {}, ask<Dialog::save_lesson>, has_material},
    {"import", "File", "-Import…", {SDLK_i, ctrl}, ask<Dialog::import>},
    {"relink", "File", "Relink from a folder…", {}, ask<Dialog::relink>},
    {"reread", "File", "Read all media again", {SDLK_F5},
     [](Bench& b) { b.session.reopen(false); }},
    {"export", "File", "-Export…", {SDLK_e, ctrl},
     [](Bench& b) { export_as(b, ""); }, has_material},
    {"export-edl", "File", "Export an EDL…", {},
     [](Bench& b) { export_as(b, ".edl"); }, has_material},
    {"export-opentimelineio", "File", "Export OpenTimelineIO…", {},
     [](Bench& b) { export_as(b, ".otio"); }, has_material},
    {"export-test-line-report", "File", "Export a test line report…", {},
     [](Bench& b) { export_as(b, "-its.html"); }, has_material},
    {"render-all-deliveries", "File", "Render all deliveries", {SDLK_r, ctrl}, deliver_all,
     [](const Bench& b) { return !b.session.project().deliveries.empty(); }},
    {"quit", "File", "-Quit", {SDLK_q, ctrl}, [](Bench& b) { b.quit(); }},

    {"undo", "Edit", "Undo", {SDLK_z, ctrl}, [](Bench& b) { b.session.document.undo(); },
     [](const Bench& b) { return !b.session.document.undo_name().empty(); }, nullptr, true},
    {"redo", "Edit", "Redo", {SDLK_z, ctrl | shift}, [](Bench& b) { b.session.document.redo(); },
     [](const Bench& b) { return !b.session.document.redo_name().empty(); }, nullptr, true},
    {"cut", "Edit", "-Cut", {SDLK_x, ctrl}, cut_clips, has_selection},
    {"copy", "Edit", "Copy", {SDLK_c, ctrl}, [](Bench& b) { b.editor.copy(); }, has_selection},
    {"paste", "Edit", "Paste", {SDLK_v, ctrl}, [](Bench& b) { b.editor.paste(Placing::overwrite); },
     can_paste},
    {"paste-as-insert", "Edit", "Paste as an insert", {SDLK_v, ctrl | shift},
     [](Bench& b) { b.editor.paste(Placing::insert); }, can_paste},
    {"select-all", "Edit", "-Select all", {SDLK_a, ctrl},
     [](Bench& b) { b.editor.select_all(); }, has_clips},
    {"select-at-playhead", "Edit", "Select at the playhead", {SDLK_d},
     [](Bench& b) { b.editor.select_at_playhead(); },
     has_clips},
    {"copy-as-command-line", "Edit", "-Copy as command line", {SDLK_c, ctrl | shift},
     copy_command_line},

    {"split", "Clip", "Split", {SDLK_k, ctrl}, [](Bench& b) { b.editor.split(); }, has_clips},
    {"lift", "Clip", "Lift", {SDLK_DELETE}, [](Bench& b) { b.editor.remove(false); }, can_lift},
    {"ripple-delete", "Clip", "Ripple delete", {SDLK_DELETE, shift},
     [](Bench& b) { b.editor.remove(true); },
     has_clips},
    {"trim-start-to-here", "Clip", "-Trim its start to here", {SDLK_LEFTBRACKET},
     [](Bench& b) { b.editor.trim_to_playhead(Edge::head, false); }, has_clips},
    {"trim-end-to-here", "Clip", "Trim its end to here", {SDLK_RIGHTBRACKET},
     [](Bench& b) { b.editor.trim_to_playhead(Edge::tail, false); }, has_clips},
    {"ripple-start-to-here", "Clip", "Ripple its start to here", {SDLK_LEFTBRACKET, ctrl},
     [](Bench& b) { b.editor.trim_to_playhead(Edge::head, true); }, has_clips},
    {"ripple-end-to-here", "Clip", "Ripple its end to here", {SDLK_RIGHTBRACKET, ctrl},
     [](Bench& b) { b.editor.trim_to_playhead(Edge::tail, true); }, has_clips},
    {"nudge-earlier", "Clip", "Nudge it earlier", {SDLK_LEFT, ctrl},
     [](Bench& b) { b.editor.nudge(-1); },
     has_selection, nullptr, true},
    {"nudge-later", "Clip", "Nudge it later", {SDLK_RIGHT, ctrl},
     [](Bench& b) { b.editor.nudge(1); },
     has_selection, nullptr, true},
    {"add-dissolve", "Clip", "-Add a dissolve", {SDLK_d, ctrl},
     [](Bench& b) { b.editor.add_transition(); },
     has_clips},
    {"freeze-from-here", "Clip", "Freeze from here", {SDLK_f, shift},
     [](Bench& b) { b.editor.freeze(); }, has_clips},
    {"switch-clip", "Clip", "Switch it off or on", {SDLK_e},
     [](Bench& b) { b.editor.toggle_enabled(); },
     has_selection},
    {"link", "Clip", "Link or unlink", {SDLK_u},
     [](Bench& b) { b.editor.toggle_link(); }, has_selection},

    {"insert", "Timeline", "Insert", {SDLK_F9}, [](Bench& b) { b.editor.place(Placing::insert); },
     has_source},
    {"overwrite", "Timeline", "Overwrite", {SDLK_F10},
     [](Bench& b) { b.editor.place(Placing::overwrite); },
     has_source},
    {"switch-monitor", "Timeline", "Source or record", {SDLK_q}, switch_monitor, has_source},
    {"select-tool", "Timeline", "-Select, move and trim", {SDLK_a}, take<Tool::select>, is_editing,
     holds<Tool::select>},
    {"ripple-tool", "Timeline", "Ripple", {SDLK_r},
     take<Tool::ripple>, is_editing, holds<Tool::ripple>},
    {"roll-tool", "Timeline", "Roll", {SDLK_t}, take<Tool::roll>, is_editing, holds<Tool::roll>},
    {"slip-tool", "Timeline", "Slip", {SDLK_y}, take<Tool::slip>, is_editing, holds<Tool::slip>},
    {"snapping", "Timeline", "Snapping", {SDLK_n}, [](Bench& b) { flip(b.snaps); }, is_editing,
     [](const Bench& b) { return b.snaps; }},
    {"add-marker", "Timeline", "-Add a marker", {SDLK_m}, add_marker,
     [](const Bench& b) { return b.session.cut()->length() > 0; }},
    {"remove-marker", "Timeline", "Remove the marker", {SDLK_DELETE},
     remove_marker, has_marker_selected},
    {"zoom-in", "Timeline", "-Zoom in", {SDLK_EQUALS, ctrl},
     [](Bench& b) { zoom(b, 1.5); }, is_editing,
     nullptr, true},
    {"zoom-out", "Timeline", "Zoom out", {SDLK_MINUS, ctrl},
     [](Bench& b) { zoom(b, 1 / 1.5); }, is_editing,
     nullptr, true},
    {"fit-timeline", "Timeline", "Fit the timeline", {SDLK_z, shift},
     [](Bench& b) { b.time_view.fit(); },
     is_editing},

    {"palette", "View", "Find a command or a plugin…", {SDLK_p, ctrl}, ask<Dialog::palette>},
    {"safe-areas", "View", "-Safe areas", {SDLK_s}, toggle_safe_areas},
    {"whole-frame", "View", "Whole frame", {SDLK_w},
     [](Bench& b) { b.transport().show_field({}); }, nullptr,
     [](const Bench& b) { return !b.transport().field(); }},
    {"let-go", "View", "Unpin or deselect", {SDLK_ESCAPE}, let_go},
    {"maximise-tile", "View", "-Maximise the tile", {SDLK_BACKQUOTE}, toggle_maximised, nullptr,
     [](const Bench& b) { return b.maximised.has_value(); }},
    {"full-screen", "View", "Full screen", {SDLK_F11},
     [](Bench& b) { flip(b.is_full_screen); }, nullptr,
     [](const Bench& b) { return b.is_full_screen; }},
    {"reset-layout", "View", "Reset the layout", {}, reset_layout},

    {"play", "Playback", "Play or stop", {SDLK_SPACE}, toggle_play, has_material},
    {"reverse", "Playback", "Reverse, then faster", {SDLK_j},
     [](Bench& b) { b.transport().shuttle(-1); },
     has_material},
    {"stop", "Playback", "Stop", {SDLK_k}, [](Bench& b) { b.transport().stop(); }},
    {"forward", "Playback", "Forward, then faster", {SDLK_l},
     [](Bench& b) { b.transport().shuttle(1); },
     has_material},
    {"previous-frame", "Playback", "-Previous frame", {SDLK_LEFT},
     [](Bench& b) { b.session.step(-1); },
     has_material, nullptr, true},
    {"next-frame", "Playback", "Next frame", {SDLK_RIGHT}, [](Bench& b) { b.session.step(1); },
     has_material, nullptr, true},
    {"previous-field", "Playback", "Previous field", {SDLK_LEFT, alt},
     [](Bench& b) { b.transport().step_field(-1); },
     has_material, nullptr, true},
    {"next-field", "Playback", "Next field", {SDLK_RIGHT, alt},
     [](Bench& b) { b.transport().step_field(1); },
     has_material, nullptr, true},
    {"second-back", "Playback", "Back a second", {SDLK_LEFT, shift},
     [](Bench& b) { b.session.step(-a_second(b)); }, has_material, nullptr, true},
    {"second-on", "Playback", "On a second", {SDLK_RIGHT, shift},
     [](Bench& b) { b.session.step(a_second(b)); }, has_material, nullptr, true},
    {"previous-edit", "Playback", "-Previous edit", {SDLK_UP},
     [](Bench& b) { b.editor.go_to_edit(-1); }, is_editing,
     nullptr, true},
    {"next-edit", "Playback", "Next edit", {SDLK_DOWN},
     [](Bench& b) { b.editor.go_to_edit(1); }, is_editing,
     nullptr, true},
    {"previous-marker", "Playback", "Previous marker", {SDLK_UP, shift},
     [](Bench& b) { b.editor.go_to_marker(-1); }},
    {"next-marker", "Playback", "Next marker", {SDLK_DOWN, shift},
     [](Bench& b) { b.editor.go_to_marker(1); }},
    {"go-to-start", "Playback", "Go to the start", {SDLK_HOME},
     [](Bench& b) { b.transport().seek(0); }},
    {"go-to-end", "Playback", "Go to the end", {SDLK_END},
     [](Bench& b) { b.transport().seek(b.transport().stream().frames); }},
    {"go-to-timecode", "Playback", "Go to a timecode…", {SDLK_g},
     [](Bench& b) { b.typed_timecode = ""; },
     has_material},
    {"mark-in", "Playback", "-Mark in", {SDLK_i},
     [](Bench& b) { b.session.mark(Edge::head); }, can_mark},
    {"mark-out", "Playback", "Mark out", {SDLK_o},
     [](Bench& b) { b.session.mark(Edge::tail); }, can_mark},
    {"go-to-in", "Playback", "Go to in", {SDLK_i, shift},
     [](Bench& b) { b.transport().seek(b.transport().marked().first); }},
    {"go-to-out", "Playback", "Go to out", {SDLK_o, shift},
     [](Bench& b) { b.transport().seek(b.transport().marked().end - 1); }},
    {"clear-in-and-out", "Playback", "Clear in and out", {SDLK_x, alt},
     [](Bench& b) { b.transport().clear_marks(); },
     [](const Bench& b) { return b.transport().has_marks(); }},
    {"loop", "Playback", "-Loop", {SDLK_l, ctrl},
     [](Bench& b) { b.transport().set_looping(!b.transport().is_looping()); }, nullptr,
     [](const Bench& b) { return b.transport().is_looping(); }},
    {"mute", "Playback", "Mute", {SDLK_m, ctrl}, toggle_mute,
     nullptr, [](const Bench& b) { return b.session.player.sound.muted; }},

    {"bypass-step", "Chain", "Bypass the step", {SDLK_b},
     [](Bench& b) { toggle_bypass(b.session, selected_link(b.session)); }, has_step_selected},
    {"move-step-earlier", "Chain", "Move the step earlier", {SDLK_LEFT, ctrl},
     [](Bench& b) { move_step(b, -1); },
     has_step_selected},
    {"move-step-later", "Chain", "Move the step later", {SDLK_RIGHT, ctrl},
     [](Bench& b) { move_step(b, 1); },
     has_step_selected},
    {"remove-step", "Chain", "Remove the step", {SDLK_DELETE},
     [](Bench& b) { remove_step(b.session, selected_link(b.session)); }, has_step_selected},
    {"save-as-preset", "Chain", "-Save as a preset…", {},
     ask<Dialog::save_preset>, [](const Bench& b) { return b.session.step_count() > 0; }},

    {"new-plugin", "Plugins", "New plugin…", {}, ask<Dialog::new_plugin>},
    {"watch", "Plugins", "Watch a folder or a file…", {}, ask<Dialog::watch>},
    {"rebuild", "Plugins", "Build and look again", {SDLK_F5, ctrl},
     [](Bench& b) { b.session.workshop.look_again(); }},
    {"show-plugin-manager", "Plugins", "-Show the plugin manager", {}, show_plugins},

    {"check", "QC", "Check the output", {SDLK_F7},
     [](Bench& b) { flip(b.session.review.is_on); }, nullptr,
        [](const Bench& b) { return b.session.review.is_on; }},
    {"next-event", "QC", "-Next event", {SDLK_F8},
     [](Bench& b) { b.session.review.go_to_next(1); }, has_material,
        nullptr, true},
    {"previous-event", "QC", "Previous event", {SDLK_F8, shift},
     [](Bench& b) { b.session.review.go_to_next(-1); },
        has_material, nullptr, true},
    {"accept-event", "QC", "Accept it with a note", {SDLK_F6}, accept_event, has_event_selected},
    {"legalise-event", "QC", "Legalise its frames", {},
     [](Bench& b) { b.session.review.legalise(); },
        [](const Bench& b) { return b.session.review.can_legalise(); }},
    {"save-report", "QC", "-Save a report…", {}, ask<Dialog::report>, has_been_checked},
    {"mark-events", "QC", "Add markers for the events", {},
     [](Bench& b) { b.session.review.add_markers(); },
        has_been_checked},
    {"reset-sound-meters", "QC", "-Reset the sound meters", {},
     [](Bench& b) { b.session.reset_meters(); }},

    {"keys", "Help", "Keys", {SDLK_F1}, ask<Dialog::keys>},
    {"about", "Help", "About Backporch", {}, ask<Dialog::about>},
});
// clang-format on

} // namespace

std::span<const Command> commands() {
    return table;
}

} // namespace bp::desktop
