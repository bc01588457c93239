#include "session/document.hpp"

namespace bp::session {

namespace {

/// Edits work on copies, and fresh pages cost more than the copying. This leaves used ones behind.
void warm_the_heap(const Project& project) {
    // The graphics driver takes its share too, as the window opens.
    constexpr int copies = 24;
    constexpr std::size_t most_clips = 10'000;
    std::size_t clips = 0;
    for (const project::Track& track : project.tracks) {
        clips += track.clips.size();
    }
    const std::vector room(copies, std::vector<project::Clip>(std::min(clips, most_clips)));
}

} // namespace

void Document::reset(Project project, std::string path) {
    *this = Document();
    project_ = std::make_shared<const Project>(std::move(project));
    mark_saved(std::move(path));
    warm_the_heap(*project_);
}

void Document::mark_saved(std::string path) {
    saved_ = project_;
    path_ = std::move(path);
}

void Document::begin_gesture(const std::string& name, const ProjectRef& base) {
    if (!gesture_ || gesture_->name != name) {
        end_gesture();
        gesture_ = {name, project_, base ? base : project_};
    }
}

void Document::apply(const Change& change, const ProjectRef& to) {
    Project changed = *to;
    change(changed);
    if (changed == *gesture_->base) {
        project_ = gesture_->before;
    } else if (project_ == gesture_->base || changed != *project_) {
        check(changed);
        project_ = std::make_shared<const Project>(std::move(changed));
    }
}

void Document::edit(const std::string& name, const Change& change, const ProjectRef& base) {
    end_gesture();
    try {
        drag(name, change, base);
    } catch (...) {
        gesture_.reset();
        throw;
    }
    end_gesture();
}

void Document::tune(const std::string& name, const Change& change, const ProjectRef& base) {
    begin_gesture(name, base);
    apply(change, base ? base : project_);
}

void Document::drag(const std::string& name, const Change& change, const ProjectRef& base) {
    begin_gesture(name, base);
    apply(change, gesture_->base);
}

void Document::end_gesture() {
    if (const auto ended = std::exchange(gesture_, std::nullopt);
        ended && ended->before != project_) {
        history_.record(*ended->before, *project_, ended->name);
    }
}

bool Document::cancel_gesture() {
    const auto ended = std::exchange(gesture_, std::nullopt);
    project_ = ended ? ended->before : project_;
    return ended.has_value();
}

std::string Document::undo_name() const {
    return gesture_ && gesture_->before != project_ ? gesture_->name : history_.undo_name();
}

std::string Document::redo_name() const {
    return gesture_ && gesture_->before != project_ ? "" : history_.redo_name();
}

void Document::arrive_at(Project project) {
    project_ =
        saved_ && project == *saved_ ? saved_ : std::make_shared<const Project>(std::move(project));
}

void Document::undo() {
    end_gesture();
    if (!history_.undo_name().empty()) {
        arrive_at(history_.undo(*project_));
    }
}

void Document::redo() {
    end_gesture();
    if (!history_.redo_name().empty()) {
        arrive_at(history_.redo(*project_));
    }
}

} // namespace bp::session
