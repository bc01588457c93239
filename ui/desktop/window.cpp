#include "desktop/window.hpp"

#include "desktop/commands.hpp"
#include "desktop/desk.hpp"
#include "desktop/gpu/lasting_screen.hpp"
#include "desktop/keys.hpp"
#include "desktop/platform/display.hpp"
#include "desktop/platform/input.hpp"
#include "desktop/platform/speaker.hpp"

#include <SDL_vulkan.h>
#include <fmt/core.h>

namespace bp::desktop {
namespace {

/// ImGui shows the full effect of an event only after so many redraws.
constexpr int redraws_to_settle = 3;
constexpr double redraw_interval_seconds = 1.0 / 60;
/// A little longer than a tip waits.
constexpr double rest_seconds = 0.6;

double seconds_now() {
    const auto since = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(since).count();
}

double seconds_of_work() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + (static_cast<double>(time.tv_nsec) / 1e9);
}

std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> make_widgets() {
    ImGuiContext* context = ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().ConfigInputTextCursorBlink = false;
    return {context, ImGui::DestroyContext};
}

class Window {
public:
    Window(graph::Engine& engine, const Startup& startup, const session::Preferences& preferences)
        : startup_(startup), screen_(display_.window()), widgets_(make_widgets()),
          session_(engine, speaker_, [this] { display_.wake(); }),
          bench_(session_, speaker_, preferences, [this] { display_.wake(); }) {
        const bool is_edit = startup.opened.project.sole == Id::none;
        bench_.switch_workspace(
            startup.workspace.value_or(is_edit ? "edit" : preferences.workspace));
        if (!startup.path.empty()) {
            bench_.preferences.note_file(startup.path);
        }
        timeline::Opened opened = startup.opened;
        project::IdSource ids(opened.project);
        for (const std::string& file : startup.other_files) {
            opened.project.bin.emplace_back(timeline::medium_of({.path = file})).id = ids();
        }
        start_with(session_, std::move(opened), startup.path,
                   startup.play && !startup.take_screenshot && !bench_.is_teaching());
        if (startup.delivery != Id::none) {
            session_.preview(startup.delivery);
            session_.selection = {Selection::Kind::delivery, 0, startup.delivery};
        }
        for (const std::string& folder : startup.watched) {
            session_.workshop.watch(folder);
        }
        bench_.transport().set_looping(startup.loop);
        open_lesson();
    }

    /// Also when a failure ends the window.
    ~Window() { keep_unsaved_work(); }

    void run(const std::stop_token& stop) {
        const std::stop_callback wake_on_stop(stop, [this] { display_.wake(); });
        while (!stop.stop_requested() && !should_close()) {
            display_.wait(seconds_to_wait());
            woke_at_ = seconds_of_work();
            take_events();
            const double now = seconds_now();
            const bool has_lesson_news = bench_.is_teaching() && bench_.classroom.update(now);
            const bool has_news = session_.update(now) || has_lesson_news;
            const bool is_owed =
                (owed_ > 0 && now >= drawn_at_ + owed_interval()) || (rest_at_ && now >= *rest_at_);
            if (has_news || is_owed) {
                // What playback brings needs no settling.
                owed_ = std::max(owed_ - 1, has_news && !bench_.is_playing() ? 1 : 0);
                redraw(now);
            }
            keep_unsaved_work();
        }
        bench_.remember_layout();
    }

    [[nodiscard]] const Workbench& bench() const { return bench_; }

private:
    void open_lesson() {
        lessons::Classroom& room = bench_.classroom;
        room.language = startup_.language.value_or(room.language);
        room.holds_still = startup_.take_screenshot != nullptr;
        if (startup_.lesson) {
            room.open(*startup_.lesson, startup_.page);
            room.show(startup_.scene);
        }
    }

    void keep_unsaved_work() {
        const session::Document& document = session_.document;
        bench_.autosave.keep(document.is_modified() ? document.project() : nullptr,
                             document.path());
    }

    /// While playing, the pointer alone does not add redraws to those of the frames.
    [[nodiscard]] double owed_interval() const {
        if (!display_.events.empty()) {
            return 0;
        }
        return redraw_interval_seconds * (bench_.is_playing() ? 3 : 1);
    }

    [[nodiscard]] std::optional<double> seconds_to_wait() const {
        std::optional<double> next = session_.next_update();
        for (const auto also :
             {rest_at_,
              bench_.is_teaching() ? std::optional(bench_.classroom.next_update()) : std::nullopt,
              owed_ > 0 ? std::optional(drawn_at_ + owed_interval()) : std::nullopt}) {
            next = also && (!next || also < next) ? also : next;
        }
        return next ? std::optional(*next - seconds_now()) : std::nullopt;
    }

    bool should_close() {
        const bool ends_by_itself = startup_.exit_at_end || startup_.take_screenshot;
        const bool is_empty = session_.project().sole == Id::none &&
                              session_.project().length() == 0 && !startup_.exit_at_end;
        if (const auto& failure = session_.chain().failure;
            failure && !has_been_built_ && !is_empty) {
            if (ends_by_itself) {
                throw Failure(*failure);
            }
            startup_.tell({graph::Message::Level::warning, failure->what()});
        }
        has_been_built_ = has_been_built_ || !session_.is_opening();

        const playback::Transport& transport = bench_.transport();
        const bool has_ended = session_.player.statistics().frames_shown > 0 &&
                               !transport.is_playing() &&
                               transport.frame() + 1 == transport.stream().frames;
        return bench_.wants_to_quit || (startup_.exit_at_end && has_ended);
    }

    void take_events() {
        while (!display_.events.empty() && held_back_ == 0) {
            const bool was_typing = is_typing();
            const SDL_Event& event = display_.events.front();
            // ImGui must not see it, or Escape would close the dialog.
            if (event.type == SDL_KEYDOWN && desk_.keys_dialog.awaits_key()) {
                desk_.keys_dialog.take_key(bench_, event.key.keysym);
            } else if (input_.offer(event)) {
                handle(event);
            } else {
                break;
            }
            const bool was_key = display_.events.front().type == SDL_KEYDOWN;
            display_.events.pop_front();
            // The letter of a shortcut that opens a field is not for that field.
            if (was_key && is_typing() && !was_typing && !display_.events.empty() &&
                display_.events.front().type == SDL_TEXTINPUT) {
                display_.events.pop_front();
            }
            // A field that has just appeared takes the keyboard only after some redraws.
            held_back_ = is_typing() && !was_typing ? redraws_to_settle : 0;
            owed_ = redraws_to_settle + 1;
            rest_at_ = seconds_now() + rest_seconds;
        }
    }

    [[nodiscard]] bool is_typing() const {
        // ImGuiIO::WantTextInput would say so for two redraws too long.
        const bool is_in_field =
            widgets_->ActiveId != 0 && widgets_->ActiveId == widgets_->InputTextState.ID;
        return is_in_field || bench_.dialog != Dialog::none || bench_.typed_timecode ||
               bench_.wants_marker_note;
    }

    void handle(const SDL_Event& event) {
        if (event.type == SDL_KEYDOWN || event.type == SDL_MOUSEBUTTONDOWN) {
            slowest_ = 0;
        }
        // A dialog shows the remark, and without it would move its buttons from under the press.
        if (event.type == SDL_KEYDOWN ||
            (event.type == SDL_MOUSEBUTTONDOWN && bench_.dialog == Dialog::none)) {
            session_.remark.clear();
        }
        if (event.type == SDL_QUIT) {
            bench_.quit();
        } else if (event.type == SDL_DROPFILE) {
            bench_.take_dropped(event.drop.file);
        } else if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) {
            handle_key(event.key);
        } else if (event.type == SDL_TEXTINPUT && !is_typing() && bench_.has_material() &&
                   !bench_.is_teaching() &&
                   std::string_view("0123456789+-.").find(event.text.text[0]) !=
                       std::string_view::npos) {
            bench_.typed_timecode = event.text.text;
        }
        if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT) {
            SDL_free(event.drop.file);
        }
    }

    void handle_key(const SDL_KeyboardEvent& key) {
        const bool is_down = key.type == SDL_KEYDOWN;
        const Command* command = command_for(bench_, Shortcut::of(key.keysym));
        const std::string_view id = command != nullptr ? command->id : "";
        if (id == "stop" || (!is_down && key.keysym.scancode == held_stop_)) {
            held_stop_ = is_down ? key.keysym.scancode : SDL_SCANCODE_UNKNOWN;
        }
        const bool is_quit = id == "quit" && (key.keysym.mod & (ctrl | alt)) != 0;
        if (!is_down || (is_typing() && !is_quit)) {
            return;
        }
        const bool is_reverse = id == "reverse";
        if (key.keysym.sym == SDLK_ESCAPE && !widgets_->OpenPopupStack.empty()) {
            ImGui::ClosePopupToLevel(0, true);
        } else if (held_stop_ != SDL_SCANCODE_UNKNOWN && (is_reverse || id == "forward")) {
            session_.step(is_reverse ? -1 : 1);
        } else if (command != nullptr && (command->repeats || key.repeat == 0)) {
            command->run(bench_);
        }
    }

    void follow_settings(const Box& whole) {
        // In quarters, and no larger than leaves the tiles some room.
        const double fitting =
            std::floor(4 * std::min(whole.width / 900.0, whole.height / 560.0)) / 4;
        const double scale = std::min(bench_.preferences.ui_scale, std::max(fitting, 1.0));
        const double presenting =
            std::floor(8 * std::min(whole.width / 1280.0, whole.height / 720.0)) / 8;
        const double of_lessons =
            bench_.is_teaching() ? std::clamp(presenting, 0.625, 4.0) : lesson_scale();
        if (std::exchange(ui_scale_, scale) != scale || of_lessons != lesson_scale()) {
            apply_theme(ui_scale_, of_lessons);
            screen_.set_atlas(*ImGui::GetIO().Fonts);
        }
        if (std::exchange(is_full_screen_, bench_.is_full_screen) != bench_.is_full_screen) {
            SDL_SetWindowFullscreen(display_.window(),
                                    is_full_screen_ ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
        }
        const std::string name =
            bench_.material_name() + (session_.document.is_modified() ? " *" : "");
        display_.set_title((bench_.is_teaching() ? "Lessons" : name) + " - Backporch");
        bench_.has_no_speaker = speaker_.is_missing();
    }

    void redraw(double now) {
        Box whole;
        SDL_Vulkan_GetDrawableSize(display_.window(), &whole.width, &whole.height);
        follow_settings(whole);
        ImGuiIO& io = ImGui::GetIO();
        io.DisplaySize = rect_of(whole).Max;
        io.DeltaTime =
            static_cast<float>(std::clamp(now - std::exchange(drawn_at_, now), 1e-4, 1.0));
        // A key's repeats come from ImGui's clock, which must not count time spent idle.
        io.DeltaTime = display_.events.empty() ? io.DeltaTime : std::min(io.DeltaTime, 0.02F);
        if (startup_.take_screenshot) {
            io.MousePos = {-FLT_MAX, -FLT_MAX};
        }
        const bool was_settled = bench_.is_settled();
        const bool had_dialog = bench_.dialog != Dialog::none;
        ImGui::NewFrame();
        desk_.draw(bench_, whole);
        bench_.wants_marker_note = false;
        ImGui::Render();
        slowest_ = std::max(slowest_, seconds_of_work() - woke_at_);
        input_.redrawn();
        held_back_ = std::max(held_back_ - 1, 0);
        // A click has opened it, and what was typed ahead is for its field.
        if (bench_.dialog != Dialog::none && !had_dialog) {
            held_back_ = redraws_to_settle;
            owed_ = redraws_to_settle + 1;
        }
        rest_at_ = rest_at_ > now ? rest_at_ : std::nullopt;
        // Held keys and buttons repeat.
        owed_ =
            std::max(owed_, io.WantTextInput && std::ranges::count(io.KeysDown, true) > 0 ? 1 : 0);

        const bool is_final = startup_.take_screenshot && was_settled && bench_.is_settled();
        const bool is_hidden =
            (SDL_GetWindowFlags(display_.window()) & SDL_WINDOW_MINIMIZED) != 0 || whole.is_empty();
        if (!is_hidden && !screen_.draw(bench_.scene, *ImGui::GetDrawData(), is_final)) {
            owed_ = std::max(owed_, 1);
        } else if (is_final && !is_hidden) {
            bench_.classroom.stage.require_all();
            startup_.take_screenshot(screen_.copy());
            bench_.wants_to_quit = true;
        }
        if (bench_.is_teaching()) {
            bench_.classroom.note_drawn();
            const auto [count, seconds] = bench_.classroom.answers();
            landmark("lesson.answers", fmt::format("{} {:.1f} ms", count, 1000 * seconds));
        }
        landmark("slowest-ms", fmt::format("{:.2f}", 1000 * slowest_));
        landmark("busy",
                 display_.events.empty() && (owed_ == 0 || bench_.is_playing()) ? "no" : "yes");
        publish_landmarks();
        display_.wake(); // The user may have given the session something to do.
    }

    const Startup& startup_;
    Display display_;
    LastingScreen screen_;
    std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> widgets_;
    Input input_;
    SdlSpeaker speaker_;
    session::Session session_;
    Workbench bench_;
    Desk desk_;

    int owed_ = redraws_to_settle;
    int held_back_ = 0;
    double drawn_at_ = 0;
    /// This thread's time from waking to the driver, at its worst since the last key or click.
    double slowest_ = 0;
    double woke_at_ = 0;
    std::optional<double> rest_at_;
    double ui_scale_ = 0;
    bool is_full_screen_ = false;
    /// While the key that stops is down, those that shuttle step.
    SDL_Scancode held_stop_ = SDL_SCANCODE_UNKNOWN;
    bool has_been_built_ = false;
};

} // namespace

playback::Statistics run_window(graph::Engine& engine, const Startup& startup,
                                const std::stop_token& stop) {
    const std::filesystem::path path = session::preferences_path();
    std::optional<session::Preferences> remembered;
    try {
        remembered = session::load_preferences(path);
    } catch (const Failure& failure) {
        startup.tell(
            {graph::Message::Level::warning,
             failure.what() + std::string("; it is left as it is, and nothing is remembered")});
    }
    const session::Preferences preferences = remembered.value_or(session::Preferences());
    Window window(engine, startup, preferences);
    for (const std::string& fault : faults_in_keys(preferences)) {
        startup.tell({graph::Message::Level::warning, path.string() + ": " + fault});
    }
    window.run(stop);
    const bool is_scripted = startup.exit_at_end || startup.take_screenshot;
    try {
        if (remembered && !is_scripted && window.bench().preferences != remembered) {
            // Another window may have saved its own changes meanwhile.
            session::save_preferences(with_changes(session::load_preferences(path), preferences,
                                                   window.bench().preferences),
                                      path);
        }
    } catch (const Failure& failure) {
        startup.tell({graph::Message::Level::warning, failure.what()});
    }
    return window.bench().session.player.statistics();
}

} // namespace bp::desktop
