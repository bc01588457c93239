#include "cli/grammar/options.hpp"

namespace bp::cli {

void add_places_option(CLI::App& app, PluginOptions& plugins) {
    app.add_option("--plugins", plugins.places,
                   "A plugin's file, or a folder of them; may be repeated")
        ->option_text("PATH")
        ->allow_extra_args(false);
}

void add_plugin_options(CLI::App& app, PluginOptions& plugins) {
    add_places_option(app, plugins);
    app.add_flag("--in-process", plugins.in_process,
                 "Run your plugins in this process, for a debugger");
    app.add_option("--plugin-timeout", plugins.timeout,
                   "When a plugin of yours counts as hung; by default 10")
        ->option_text("SECONDS")
        ->check(CLI::Range(0.1, 1e6));
}

void add_step_options(CLI::App& app, ChainOptions& chain) {
    app.add_option("-f,--step", chain.steps, "Add a step to the chain; may be repeated")
        ->option_text("STEP")
        ->allow_extra_args(false);
    app.add_option("--preset", chain.presets, "Put a saved chain before those steps")
        ->option_text("NAME|FILE")
        ->allow_extra_args(false);
}

void add_insight_options(CLI::App& app, InsightOptions& insight) {
    app.add_flag("--timing", insight.timing, "Show each step's time for a frame at the end");
    app.add_option("--numbers", insight.numbers, "Write the numbers that plugins publish")
        ->option_text("OUT.csv");
}

void add_source_options(CLI::App& app, ChainOptions& chain) {
    constexpr int most_threads = 1024;
    add_step_options(app, chain);
    app.add_option("--from", chain.from, "The reader, or with no file a generator such as bars")
        ->option_text("SOURCE");
    app.add_option("--rate", chain.rate,
                   "The frame rate of an EDL or of stills, such as 25 or 29.97")
        ->option_text("R");
    app.add_option("--threads", chain.threads, "Worker threads; results do not depend on them")
        ->option_text("N")
        ->check(CLI::Range(1, most_threads));
    add_plugin_options(app, chain.plugins);
}

void add_frames_option(CLI::App& app, ChainOptions& chain) {
    app.add_option("--frames", chain.frames,
                   "From A up to but not including B, as output frames from 0 or timecodes")
        ->option_text("A:B");
}

void add_chain_options(CLI::App& app, ChainOptions& chain) {
    app.add_option("INPUT", chain.input,
                   "A media file, an image sequence, a project, an EDL or an OTIO file")
        ->option_text(" ");
    add_source_options(app, chain);
    add_frames_option(app, chain);
}

void add_against_option(CLI::App& app, std::optional<int>& point) {
    app.add_option("--against", point,
                   "Compare with that probe point: 0 is the source, and n follows step n")
        ->option_text("POINT");
}

void add_language_option(CLI::App& app, LessonOptions& lesson) {
    app.add_option("--language", lesson.language, "That of the lessons")->option_text("en|ru");
}

void add_page_options(CLI::App& app, LessonOptions& lesson, CLI::Option* name) {
    app.add_option("--page", lesson.page, "The lesson's page, from 1")
        ->option_text("N")
        ->needs(name);
    app.add_option("--set", lesson.settings, "Set a control of that page; may be repeated")
        ->option_text("CONTROL=VALUE")
        ->allow_extra_args(false)
        ->needs(name);
    add_language_option(app, lesson);
}

} // namespace bp::cli
