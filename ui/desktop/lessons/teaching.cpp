// The workbench's ways between the project and the lessons.
#include "desktop/workbench.hpp"
#include "lessons/drafting.hpp"
#include "lessons/panes.hpp"

namespace bp::desktop {
namespace {

namespace fs = std::filesystem;

lessons::Workspace workspace_of(const Workbench& bench) {
    const session::Session& session = bench.session;
    const project::Medium* sole = find(session.project().bin, session.project().sole);
    if (sole == nullptr || session.previewed() != nullptr) {
        throw Failure::refused(
            "a lesson starts from one clip or generator; export the edit, and open that");
    }
    lessons::Workspace workspace{{.input = timeline::input_of(*sole)},
                                 session.chain(),
                                 bench.layout,
                                 session.player.transport.frame()};
    for (const project::Step& step : session.project().steps) {
        workspace.recipe.steps.push_back({step.spec, step.bypassed});
    }
    return workspace;
}

void note_fault(Workbench::LessonDraft& draft, const Failure& failure) {
    draft.fault = failure.what();
    const std::string start = draft.path.string() + ": line ";
    if (draft.fault.starts_with(start)) {
        draft.line = std::stoi(draft.fault.substr(start.size()));
    }
}

} // namespace

void Workbench::speak(lessons::Language language) {
    classroom.language = language;
    preferences.language = code_of(language);
}

void Workbench::take_lesson_apart() {
    const lessons::Scene& whole = classroom.scene();
    const lessons::Tile& chosen =
        whole.picked_viewer.empty() ? whole.tiles.front() : whole.tile(whole.picked_viewer);
    const lessons::Scene seen = whole.seen_by(chosen);
    const session::Pane tiles = panes_of(classroom.page().layout, whole, chosen);
    leave_project([this, seen, tiles] {
        session.attempt_to([&] {
            start_with(timeline::open_with_steps(graph::Builder(session.engine), seen.recipe()),
                       "");
            switch_workspace("engineering");
            layout = tiles;
            is_layout_lent_ = true;
            session.seek(seen.frame);
        });
    });
}

bool Workbench::recall_lesson_draft() {
    if (lesson_draft.text == lesson_draft.original) {
        return false;
    }
    dialog = Dialog::edit_lesson;
    lesson_draft.fault = "This text is not saved. Save or discard it first.";
    return true;
}

void Workbench::save_as_lesson(const std::string& title) {
    if (recall_lesson_draft()) {
        return;
    }
    session.attempt_to([&] {
        const host::Registry& registry = session.engine.registry;
        const fs::path path = lessons::path_for_title(title);
        lessons::save_lesson(registry,
                             draft_lesson(registry, workspace_of(*this), title, classroom.language),
                             path, true);
        switch_workspace(session::lessons_workspace);
        classroom.open(lessons::load_lesson(registry, path));
        lesson_draft = {};
        edit_lesson(path);
    });
}

void Workbench::edit_lesson(const fs::path& file) {
    const bool is_shipped = file == lessons::lesson_files.shipped(file.stem());
    const fs::path path =
        is_shipped ? lessons::lesson_files.users_folder() / file.filename() : file;
    if (lesson_draft.path != path && recall_lesson_draft()) {
        return;
    }
    session.attempt_to([&] {
        if (lesson_draft.text == lesson_draft.original) {
            const std::string text = lessons::text_of_lesson(file);
            lesson_draft = {.path = path,
                            .original = text,
                            .text = text,
                            .stored = is_shipped ? std::nullopt : std::optional(text)};
        }
        dialog = Dialog::edit_lesson;
        const auto lesson = attempt([&] {
            return lessons::parse_lesson(session.engine.registry, lesson_draft.text, path);
        });
        lesson_draft.fault.clear();
        if (!lesson) {
            note_fault(lesson_draft, lesson.error());
        } else if (classroom.page_number() <= std::ssize(lesson->pages)) {
            lesson_draft.line = lesson->page(classroom.page_number()).line;
        }
    });
}

bool Workbench::save_lesson_draft() {
    const Result<std::string> stored =
        attempt([&] { return lessons::text_of_lesson(lesson_draft.path); });
    if (stored && *stored != lesson_draft.stored) {
        lesson_draft.stored = *stored;
        lesson_draft.fault =
            "The file holds changes that were made elsewhere. Save again to replace them.";
        return false;
    }
    const Result<lessons::Lesson> saved = attempt([&] {
        lessons::save_lesson(session.engine.registry, lesson_draft.text, lesson_draft.path, true);
        return lessons::load_lesson(session.engine.registry, lesson_draft.path);
    });
    if (!saved) {
        note_fault(lesson_draft, saved.error());
        return false;
    }
    classroom.open(*saved, classroom.lesson() != nullptr ? classroom.page_number() : 1);
    lesson_draft = {};
    return true;
}

} // namespace bp::desktop
