#include "lessons/classroom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace bp::lessons {
namespace {

namespace fs = std::filesystem;

constexpr double look_interval_seconds = 0.5;

std::string state_of(const fs::path& file) {
    std::error_code unknown;
    return fmt::format("{} {} {}\n", file.string(), fs::file_size(file, unknown),
                       fs::last_write_time(file, unknown).time_since_epoch().count());
}

std::string state_of_files(const Lesson* open) {
    if (open != nullptr) {
        return state_of(open->path);
    }
    std::string state;
    for (const fs::path& file : lesson_files.files()) {
        state += state_of(file);
    }
    return state;
}

} // namespace

Classroom::Classroom(graph::Engine& engine, playback::Speaker& speaker,
                     const std::function<void()>& wake)
    : stage(engine, speaker, wake), covers(engine, wake), engine_(engine) {}

const std::vector<Entry>& Classroom::entries() {
    if (!entries_) {
        files_state_ = state_of_files(lesson());
        entries_ = all_lessons(engine_.registry);
    }
    return *entries_;
}

void Classroom::open(Lesson lesson, int page) {
    covers.pause();
    files_state_ = state_of_files(&lesson);
    fault_.clear();
    lesson_ = std::move(lesson);
    turn_to(page);
}

void Classroom::close() {
    stage.clear();
    lesson_.reset();
    page_number_ = 1;
    entries_.reset();
    fault_.clear();
}

void Classroom::rest() {
    covers.pause();
    stage.clear();
    resumes_ = false;
}

bool Classroom::follow_files() {
    const std::string state = state_of_files(lesson());
    if (std::exchange(files_state_, state) == state) {
        return false;
    }
    if (!lesson_) {
        entries_.reset();
        return true;
    }
    const fs::path path = lesson_->path;
    Result<Lesson> again =
        attempt([&] { return parse_lesson(engine_.registry, text_of_lesson(path), path); });
    if (again) {
        open(*std::move(again), page_number_);
    } else {
        fault_ = again.error().what();
    }
    return true;
}

const Page& Classroom::page() const {
    if (!lesson_) {
        throw Failure::refused("no lesson is open");
    }
    return lesson_->page(page_number_);
}

void Classroom::turn_to(int page_number) {
    page_number_ =
        std::clamp(page_number, 1, lesson_ ? static_cast<int>(lesson_->pages.size()) : 1);
    scene_ = page().start;
    focus_ = 0;
    is_cueing_ = true;
    resumes_ = false;
    changed_at_.reset();
    stage.clear();
}

/// In playback it would be seen only after the frames that have been made ahead.
void Classroom::hold_for_change() {
    resumes_ = is_playing();
    if (stage.player.transport.is_playing()) {
        stage.player.transport.stop();
    }
    stage.expect_order();
}

void Classroom::move(const Control& control, int position) {
    const std::int64_t frame = scene_.frame;
    control.move(scene_, position);
    hold_for_change();
    if (scene_.frame != frame) {
        resumes_ = false;
        stage.player.transport.seek(scene_.frame);
    }
    changed_at_ = std::chrono::steady_clock::now();
}

void Classroom::pick(const std::string& viewer, Spot spot) {
    if (viewer != scene_.picked_viewer || spot != scene_.picked_spot) {
        scene_.picked_viewer = viewer;
        scene_.picked_spot = spot;
        hold_for_change();
    }
}

void Classroom::focus_on(int control) {
    const int count = std::max(static_cast<int>(page().controls.size()), 1);
    focus_ = (control + count) % count;
}

void Classroom::nudge(int direction) {
    constexpr int presses_across = 40;
    if (page().controls.empty()) {
        return;
    }
    const Control& control = page().controls[focus_];
    const int stride = std::max(control.positions() / presses_across, 1);
    move(control, control.position_in(scene_).value_or(0) + (direction * stride));
}

void Classroom::toggle_play() {
    playback::Transport& transport = stage.player.transport;
    if (is_playing()) {
        resumes_ = false;
        transport.stop();
    } else if (transport.stream().frames > 0) {
        transport.play();
    }
}

bool Classroom::update(double now) {
    bool has_news = covers.take_news();
    if (now >= next_look_) {
        next_look_ = now + look_interval_seconds;
        has_news = follow_files() || has_news;
    }
    has_news = stage.update(now) || has_news;
    playback::Transport& transport = stage.player.transport;
    if (lesson_ && transport.stream().frames > 0) {
        if (std::exchange(is_cueing_, false)) {
            transport.seek(scene_.frame);
            if (page().plays && !holds_still) {
                transport.play();
            }
            has_news = stage.update(now) || has_news;
        }
        scene_.frame = transport.frame();
    }
    return has_news;
}

double Classroom::next_update() const {
    return std::min(next_look_, stage.player.next_update().value_or(next_look_));
}

void Classroom::note_drawn() {
    if (!stage.is_settled()) {
        return;
    }
    if (const auto since = std::exchange(changed_at_, std::nullopt)) {
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - *since;
        answers_ = {answers_.count + 1, taken.count()};
    }
    if (!is_held && std::exchange(resumes_, false)) {
        stage.player.transport.play();
    }
}

bool Classroom::is_settled() const {
    return lesson_ ? stage.is_settled() : entries_ && covers.is_complete();
}

} // namespace bp::lessons
