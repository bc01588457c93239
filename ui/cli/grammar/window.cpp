// The options of the window, which opens when no command is named.
#include "cli/grammar/grammar.hpp"
#include "cli/grammar/options.hpp"

namespace bp::cli {

void add_window(CLI::App& app, WindowOptions& options) {
    app.add_option("FILE", options.files, "Material to open in the window")->option_text(" ");
    add_source_options(app, options.chain);
    app.add_option("--watch", options.watched,
                   "Build that plugin's source folder whenever it is saved, and show it")
        ->option_text("FOLDER")
        ->allow_extra_args(false);
    app.add_flag("--play", options.play, "Play at once, as a clip does unasked");
    app.add_option("--workspace", options.workspace,
                   "The layout: review, qc, edit, engineering, lessons, tape, composite, its, "
                   "vbi, sdi, mpeg2, ts, dvb or develop")
        ->option_text("NAME");
    CLI::Option* lesson =
        app.add_option("--lesson", options.lesson.name, "Open that lesson")->option_text("ID|FILE");
    add_page_options(app, options.lesson, lesson);
    app.add_option("--delivery", options.delivery, "Show that delivery of the project")
        ->option_text("NAME");
    app.add_option("--screenshot", options.screenshot,
                   "Save the window once the first frame and its scopes are drawn, and exit")
        ->option_text("OUT.png");
    app.add_flag("--exit-at-end", options.exit_at_end, "Exit when playback reaches the end");
    app.add_option("--stats", options.stats, "Write playback figures at exit")
        ->option_text("OUT.json");
}

} // namespace bp::cli
