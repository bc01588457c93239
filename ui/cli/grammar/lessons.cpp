// The commands on lessons.
#include "cli/grammar/grammar.hpp"
#include "cli/grammar/options.hpp"

namespace bp::cli {
namespace {

void add_lesson_export(Grammar& grammar, CLI::App& parent) {
    auto& options = grammar.hold<LessonCommandOptions>();
    CLI::App& app = grammar.command(parent, "export", "Save a page as a labelled still or clip",
                                    [&] { return export_lesson(options, grammar.stop); });
    CLI::Option* name = app.add_option("LESSON", options.lesson.name, "Its ID or file")
                            ->option_text(" ")
                            ->required();
    add_page_options(app, options.lesson, name);
    app.add_option("-o,--output", options.output, "A still such as .png, or a clip such as .mp4")
        ->option_text("OUTPUT")
        ->required();
    app.add_option("--size", options.size, "In pixels; by default " + options.size)
        ->option_text("WxH");
    app.add_option("--seconds", options.seconds, "The length of a clip; by default 6")
        ->option_text("S")
        ->check(CLI::Range(0.1, 600.0));
    app.add_option("--sweep", options.sweep, "Move that control from end to end in the clip")
        ->option_text("CONTROL");
    add_plugin_options(app, options.chain.plugins);
    app.add_flag("--force", options.force, "Replace an existing output");
}

} // namespace

void add_lessons(Grammar& grammar) {
    auto& options = grammar.hold<LessonCommandOptions>();
    CLI::App& app =
        grammar.command(grammar.program, "lessons", "List, check, make or export lessons",
                        [&] { return list_lessons(options); });
    app.add_flag("--json", options.json, "Print a JSON array");
    add_language_option(app, options.lesson);
    add_places_option(app, options.chain.plugins);

    CLI::App& checker =
        grammar.command(app, "check", "Run every page, with each control at its ends",
                        [&] { return check_lessons(options, grammar.stop); });
    checker.add_option("LESSON", options.names, "IDs or files; by default all lessons")
        ->option_text("...");
    add_plugin_options(checker, options.chain.plugins);

    CLI::App& maker = grammar.command(app, "new", "Start a lesson from a chain",
                                      [&] { return new_lesson(options, grammar.stop); });
    maker.add_option("TITLE", options.title, "Its title, which also gives its ID")
        ->option_text(" ")
        ->required();
    maker.add_option("INPUT", options.chain.input, "A media file")->option_text(" ");
    add_source_options(maker, options.chain);
    maker.add_option("--workspace", options.workspace, "Whose viewers and scopes it has")
        ->option_text("NAME");
    add_language_option(maker, options.lesson);
    maker.add_option("-o,--output", options.output, "Its file; by default among your lessons")
        ->option_text("OUT.lesson");
    maker.add_flag("--force", options.force, "Replace an existing lesson");
    add_lesson_export(grammar, app);
}

} // namespace bp::cli
