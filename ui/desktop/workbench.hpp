// What the panels and the commands share.
#pragma once

#include "desktop/gpu/scene.hpp"

#include "lessons/classroom.hpp"
#include "session/autosave.hpp"
#include "session/editor.hpp"
#include "session/filing.hpp"
#include "session/links.hpp"
#include "session/preferences.hpp"
#include "session/time_view.hpp"

namespace bp::desktop {

using project::Id;
using project::Project;
using session::Selection;

/// What a drag on a clip does in the Edit workspace.
enum class Tool { select, ripple, roll, slip };

/// At most one is open.
enum class Dialog {
    none,
    open,
    import,
    relink,
    locate,
    save,
    report,
    export_file,
    rate,
    unsaved,
    replace,
    list_report,
    new_plugin,
    watch,
    save_preset,
    save_lesson,
    edit_lesson,
    export_slide,
    palette,
    keys,
    about
};

class Workbench {
public:
    Workbench(session::Session& of, playback::Speaker& speaker, session::Preferences remembered,
              const std::function<void()>& wake);

    session::Session& session;
    session::Editor editor;
    session::Preferences preferences;
    session::Autosave autosave;
    /// Those that the user has not decided on.
    std::vector<session::Recovery> recoveries;
    lessons::Classroom classroom;
    /// Filled by each redraw.
    Scene scene;

    std::string workspace;
    session::Pane layout;
    /// The tile that has all the room, by its number.
    std::optional<int> maximised;
    /// The tile under the pointer at the last redraw.
    std::optional<int> pointed_at;

    /// What the viewers showed in place of pictures at the last redraw.
    std::vector<std::string> slates;

    session::TimeView time_view;
    Tool tool = Tool::select;
    bool snaps = true;

    Dialog dialog = Dialog::none;
    /// What waits for the answer to Dialog::unsaved, and for the saving that it may lead to.
    std::function<void()> when_safe;
    /// The list that Dialog::rate is about, and why it asks.
    std::pair<std::string, std::string> rateless;
    /// What Dialog::replace is about.
    std::vector<Id> to_deliver;
    /// What Dialog::export_file proposes, if not a movie.
    std::string export_extension;
    /// The reader or writer that the next file dialog starts with, if any.
    std::string picked_plugin;
    /// What is typed in Dialog::save_preset.
    std::array<char, 128> preset_name{};
    /// What is typed in Dialog::edit_lesson, and where it is to go.
    struct LessonDraft {
        std::filesystem::path path;
        std::string original;
        std::string text;
        /// What `path` is known to hold; nothing if it should not exist.
        std::optional<std::string> stored;
        /// Why it did not read as a lesson when that was last tried.
        std::string fault;
        /// Where the cursor is to go.
        std::optional<int> line;
    };
    LessonDraft lesson_draft;
    /// If some text has been typed and put off, this shows it again and is true.
    bool recall_lesson_draft();
    /// Text being typed into the timecode.
    std::optional<std::string> typed_timecode;
    bool wants_marker_note = false;
    bool wants_event_note = false;
    bool shows_lesson_text = true;
    bool is_full_screen = false;
    bool has_no_speaker = false;
    bool wants_to_quit = false;

    /// That of the source monitor or the programme, whichever has the keys.
    [[nodiscard]] playback::Transport& transport() const { return session.deck().transport; }
    [[nodiscard]] bool is_teaching() const { return workspace == session::lessons_workspace; }
    /// Whatever is on show.
    [[nodiscard]] bool is_playing() const {
        return (is_teaching() ? classroom.stage.player.transport : transport()).is_playing();
    }
    [[nodiscard]] bool is_settled() const {
        return is_teaching() ? classroom.is_settled() : session.is_settled();
    }
    [[nodiscard]] bool has_material() const { return transport().stream().frames > 0; }
    [[nodiscard]] bool is_editing() const { return workspace == "edit"; }

    /// Does it at once, or once the user has dealt with unsaved work.
    void leave_project(std::function<void()> then);
    void new_project();
    /// A project, a list or a medium.
    void open_file(const graph::Input& input);
    void open_generator(const std::string& id);
    /// In the Edit workspace, media join the bin.
    void take_dropped(const std::string& path);
    void recover(std::size_t index);
    /// Asks for a name if there is none.
    void save();
    bool save_as(const std::string& path);
    /// Asks first if that would replace files.
    void deliver(const std::vector<Id>& deliveries);
    void quit();

    void switch_workspace(const std::string& name);
    /// At the user's own wish, so that the next run starts there.
    void visit_workspace(const std::string& name);
    /// Copies the layout into the preferences, unless it is the standard one.
    void remember_layout();

    void speak(lessons::Language language);
    /// The page's chain becomes the project, and its tiles stand in Engineering for this visit.
    void take_lesson_apart();
    void save_as_lesson(const std::string& title);
    /// One of Backporch's own is saved among the user's.
    void edit_lesson(const std::filesystem::path& file);
    /// False, with the draft's fault, if it is no lesson.
    bool save_lesson_draft();

    /// The project's name, or that of its sole medium.
    [[nodiscard]] std::string material_name() const;
    /// "Source", "Output", "After Convert"
    [[nodiscard]] std::string point_name(int point) const;
    [[nodiscard]] std::string link_name(session::Link link) const;

private:
    void start_with(timeline::Opened opened, const std::string& path);

    /// The layout is a lesson's, and is not to be remembered.
    bool is_layout_lent_ = false;
    bool has_warned_of_render_ = false;
};

} // namespace bp::desktop
