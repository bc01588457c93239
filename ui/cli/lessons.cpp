// backporch lessons
#include "cli/json.hpp"
#include "cli/material.hpp"
#include "lessons/drafting.hpp"
#include "lessons/slide.hpp"
#include "lessons/trial.hpp"

#include <fmt/core.h>

namespace bp::cli {
namespace {

lessons::Language language_of(const LessonOptions& options) {
    return options.language ? lessons::language_named(*options.language)
                            : lessons::usual_language();
}

} // namespace

Exit list_lessons(const LessonCommandOptions& options) {
    const host::Registry registry(loading_of(options.chain.plugins));
    const lessons::Language language = language_of(options.lesson);
    Json all = Json::array();
    for (const auto& [id, path, lesson] : lessons::all_lessons(registry)) {
        if (!lesson) {
            print_message({graph::Message::Level::warning, lesson.error().what()});
            continue;
        }
        all.push_back({{"id", id},
                       {"title", lesson->title.in(language)},
                       {"summary", lesson->summary.in(language)},
                       {"pages", lesson->pages.size()},
                       {"path", path.string()}});
        if (!options.json) {
            fmt::print("{}\n", printable(fmt::format("{:<19} {}", id, lesson->title.in(language))));
        }
    }
    if (options.json) {
        print_json(all);
    }
    return Exit::done;
}

Exit check_lessons(const LessonCommandOptions& options, const std::stop_token& stop) {
    graph::Engine engine(
        {.retention = graph::Retention::everything, .plugins = loading_of(options.chain.plugins)});
    const std::vector<std::string> names =
        options.names.empty() ? lessons::lesson_files.names() : options.names;
    bool has_faults = false;
    for (const std::string& name : names) {
        const std::filesystem::path path = lessons::lesson_files.find(name);
        const auto lesson = attempt([&] { return lessons::load_lesson(engine.registry, path); });
        const std::vector<std::string> faults =
            lesson ? faults_of(engine, *lesson, stop)
                   : std::vector<std::string>{lesson.error().what()};
        for (const std::string& fault : faults) {
            fmt::print("{}\n", printable(fault));
        }
        if (faults.empty()) {
            fmt::print("{}: every page runs\n", printable(path));
        }
        has_faults = has_faults || !faults.empty();
    }
    return has_faults ? Exit::faults_found : Exit::done;
}

Exit export_lesson(const LessonCommandOptions& options, const std::stop_token& stop) {
    graph::Engine engine({.plugins = loading_of(options.chain.plugins)});
    const lessons::Lesson lesson =
        lessons::load_lesson(engine.registry, options.lesson.name.value_or(""));
    const lessons::Page& page = lesson.page(options.lesson.page);
    lessons::Slide slide{lesson.title,
                         page,
                         page.scene_with(options.lesson.settings),
                         language_of(options.lesson),
                         parse_size(options.size),
                         options.seconds,
                         options.sweep};
    if (!lessons::is_still(options.output)) {
        slide.seconds = options.seconds.value_or(lessons::usual_clip_seconds);
    } else if (options.seconds) {
        throw Failure::refused("a still takes no --seconds").in(options.output);
    }
    Console console;
    const graph::Destination destination{
        .path = options.output, .may_replace = options.force, .also_read = {lesson.path}};
    std::vector<graph::Message> messages =
        write_slide(engine, slide, destination, {.stop = stop}).messages;
    std::erase_if(messages, [&](const graph::Message& each) {
        return each.level == graph::Message::Level::note || page.expects(each.text);
    });
    console.print_new(messages);
    return Exit::done;
}

Exit new_lesson(const LessonCommandOptions& options, const std::stop_token& stop) {
    graph::Engine engine({.plugins = loading_of(options.chain.plugins)});
    if (options.chain.input.empty() && !options.chain.from) {
        throw Failure::refused("name an input file, or a generator as in --from bars");
    }
    lessons::Workspace workspace{.recipe = recipe_of(engine.registry, options.chain)};
    workspace.chain = build(graph::Builder(engine, stop), workspace.recipe);
    if (workspace.chain.failure) {
        throw Failure(*workspace.chain.failure);
    }
    workspace.layout = session::standard_layout(session::workspace_named(options.workspace));
    const std::filesystem::path path = options.output.empty()
                                           ? lessons::path_for_title(options.title)
                                           : std::filesystem::path(options.output);
    lessons::save_lesson(
        engine.registry,
        draft_lesson(engine.registry, workspace, options.title, language_of(options.lesson)), path,
        options.force);
    fmt::print("{}\n", printable(path));
    return Exit::done;
}

} // namespace bp::cli
