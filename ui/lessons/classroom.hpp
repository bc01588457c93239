// The state of the Lessons workspace, with no drawing in it. It leaves the project alone.
#pragma once

#include "lessons/covers.hpp"
#include "lessons/stage.hpp"

namespace bp::lessons {

class Classroom {
public:
    Classroom(graph::Engine& engine, playback::Speaker& speaker, const std::function<void()>& wake);

    Language language = Language::en;
    Stage stage;
    Covers covers;

    /// The gallery. The files are read when it is first asked for, and again when they change.
    const std::vector<Entry>& entries();
    /// Null in the gallery.
    [[nodiscard]] const Lesson* lesson() const { return lesson_ ? &*lesson_ : nullptr; }
    void open(Lesson lesson, int page = 1);
    void close();
    /// While another workspace is on show, it does no work.
    void rest();
    /// Why the file of the open lesson, which has changed, cannot be read. Empty if it can.
    [[nodiscard]] const std::string& fault() const { return fault_; }

    // With a lesson open:
    /// From 1.
    [[nodiscard]] int page_number() const { return page_number_; }
    [[nodiscard]] const Page& page() const;
    [[nodiscard]] const Scene& scene() const { return scene_; }
    /// The page starts afresh.
    void turn_to(int page);
    void move(const Control& control, int position);
    /// It stands in for the page's start until the page is reset.
    void show(Scene scene) { scene_ = std::move(scene); }
    void pick(const std::string& viewer, Spot spot);
    /// The control that the keys move.
    [[nodiscard]] int focus() const { return focus_; }
    void focus_on(int control);
    void nudge(int direction);
    void toggle_play();
    /// Also while it waits for a control to come to rest.
    [[nodiscard]] bool is_playing() const {
        return stage.player.transport.is_playing() || resumes_;
    }
    /// The user has hold of a control.
    bool is_held = false;
    /// Pages that would play stand still, for a screenshot.
    bool holds_still = false;

    /// `now` is in seconds on a steady clock. True if there is something new to draw.
    bool update(double now);
    /// When update() is next needed, short of a wake.
    [[nodiscard]] double next_update() const;
    [[nodiscard]] bool is_settled() const;
    /// To be called when the screen has been brought up to date.
    void note_drawn();
    /// For each move of a control that was seen through, the seconds until the screen showed it.
    struct Answers {
        int count = 0;
        double last_seconds = 0;
    };
    [[nodiscard]] const Answers& answers() const { return answers_; }

private:
    bool follow_files();
    void hold_for_change();

    graph::Engine& engine_;
    std::optional<std::vector<Entry>> entries_;
    /// Names, sizes and times of the files when they were read.
    std::string files_state_;
    double next_look_ = 0;
    std::string fault_;

    std::optional<Lesson> lesson_;
    int page_number_ = 1;
    Scene scene_;
    int focus_ = 0;
    /// The transport takes the page's frame, and starts, once there is a stream.
    bool is_cueing_ = false;
    bool resumes_ = false;
    std::optional<std::chrono::steady_clock::time_point> changed_at_;
    Answers answers_;
};

} // namespace bp::lessons
