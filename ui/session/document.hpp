// The project that the user is working on, with its history.
#pragma once

#include "project/history.hpp"

#include <functional>

namespace bp::session {

using project::Id;
using project::Ids;
using project::Project;
using project::ProjectRef;

/// Works on a copy, so one that throws a Failure changes nothing.
using Change = std::function<void(Project&)>;

class Document {
public:
    /// Each state is a new object, so a pointer tells whether anything has changed.
    [[nodiscard]] const ProjectRef& project() const { return project_; }
    /// Empty until it has been saved.
    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] bool is_modified() const { return project_ != saved_; }

    /// Starts afresh, with no history.
    void reset(Project project, std::string path = {});
    void mark_saved(std::string path);
    void mark_unsaved() { saved_ = nullptr; }

    /// One step of the history, if it changes anything. It is made to `base` if there is one,
    /// which is the project as it is shown.
    void edit(const std::string& name, const Change& change, const ProjectRef& base = nullptr);
    /// Those of one name are a single step until end_gesture(). Each adds to the last.
    void tune(const std::string& name, const Change& change, const ProjectRef& base = nullptr);
    /// The same, but each replaces the last.
    void drag(const std::string& name, const Change& change, const ProjectRef& base = nullptr);
    void end_gesture();
    /// False if there is none.
    bool cancel_gesture();

    /// Empty if there is nothing to undo or redo.
    [[nodiscard]] std::string undo_name() const;
    [[nodiscard]] std::string redo_name() const;
    void undo();
    void redo();

private:
    struct Gesture {
        std::string name;
        ProjectRef before;
        ProjectRef base;
    };

    void begin_gesture(const std::string& name, const ProjectRef& base);
    void apply(const Change& change, const ProjectRef& to);
    void arrive_at(Project project);

    ProjectRef project_ = std::make_shared<const Project>();
    ProjectRef saved_ = project_;
    std::string path_;
    project::History history_;
    std::optional<Gesture> gesture_;
};

} // namespace bp::session
