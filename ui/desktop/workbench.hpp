// What the panels and the commands share.
#pragma once

#include "desktop/gpu/scene.hpp"

#include "session/preferences.hpp"
#include "session/session.hpp"

namespace bp::desktop {

class Workbench {
public:
    Workbench(session::Session& of, session::Preferences remembered);

    session::Session& session;
    session::Preferences preferences;
    /// Filled by each redraw.
    Scene scene;

    std::string workspace;
    session::Pane layout;
    /// The tile that has all the room, by its number.
    std::optional<int> maximised;
    /// The tile under the pointer at the last redraw.
    std::optional<int> pointed_at;

    /// A word in the status bar, until the next key or click.
    std::string remark;
    /// Text being typed into the timecode.
    std::optional<std::string> typed_timecode;
    bool shows_open_dialog = false;
    bool shows_export_dialog = false;
    bool shows_keys = false;
    bool shows_about = false;
    bool is_full_screen = false;
    bool has_no_speaker = false;
    bool wants_to_quit = false;

    [[nodiscard]] playback::Transport& transport() const { return session.player.transport; }
    [[nodiscard]] bool has_material() const { return !session.chain().points.empty(); }
    [[nodiscard]] bool is_exporting() const;
    [[nodiscard]] bool shows_dialog() const;

    void open_file(const std::string& path);
    void open_generator(const std::string& id);
    void switch_workspace(const std::string& name);
    /// Copies the layout into the preferences, unless it is the standard one.
    void remember_layout();

    /// The file's name, or the generator's title.
    [[nodiscard]] std::string material_name() const;
    /// "Source", "Output", "After Convert"
    [[nodiscard]] std::string point_name(int point) const;
    [[nodiscard]] std::string link_name(session::Link link) const;
};

} // namespace bp::desktop
