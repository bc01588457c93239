// The commands that work on material without the window.
#include "base/assets.hpp"
#include "base/text.hpp"
#include "cli/grammar/grammar.hpp"
#include "cli/grammar/options.hpp"

namespace bp::cli {

void add_info(Grammar& grammar) {
    auto& options = grammar.hold<InfoOptions>();
    CLI::App& app = grammar.command(grammar.program, "info", "Describe a clip",
                                    [&] { return info(options, grammar.stop); });
    add_chain_options(app, options.chain);
    app.add_flag("--json", options.json, "Print one JSON object");
}

void add_render_options(CLI::App& app, RenderOptions& options) {
    add_chain_options(app, options.chain);
    app.add_option("-o,--output", options.output, "The file; its extension picks the writer")
        ->option_text("OUTPUT");
    app.add_option("--to", options.sink, "The writer and its options; null writes nothing")
        ->option_text("SINK");
    app.add_option("--delivery", options.delivery,
                   "A project's delivery, or a preset such as 625-letterbox; it is read back")
        ->option_text("NAME");
    app.add_flag("--force", options.force, "Replace an existing output");
}

void add_render(Grammar& grammar) {
    auto& options = grammar.hold<RenderOptions>();
    CLI::App& app = grammar.command(grammar.program, "render",
                                    "Write a clip through a chain of steps to a file",
                                    [&] { return render(options, grammar.stop); });
    add_render_options(app, options);
    add_insight_options(app, options.insight);
    app.footer("Example:\n  backporch render clip.mov -f convert:to=576i25,aspect=4:3 "
               "--to ffmpeg:codec=v210 -o sd.mov");
}

void add_scope(Grammar& grammar) {
    auto& options = grammar.hold<ScopeOptions>();
    CLI::App& app =
        grammar.command(grammar.program, "scope", "Save a scope's view of one frame as a PNG",
                        [&] { return scope(options, grammar.stop); });
    add_chain_options(app, options.chain);
    app.add_option("-s,--scope", options.scope, "Such as waveform or vectorscope")
        ->option_text("SCOPE")
        ->required();
    app.add_option("--frame", options.frame, "A frame number or timecode; by default the first")
        ->option_text("N");
    app.add_option("--stored", options.stored, "Draw that frame's trace behind, as a reference")
        ->option_text("N");
    add_against_option(app, options.against);
    app.add_option("-o,--output", options.output, "The picture to write")
        ->option_text("OUT.png")
        ->required();
    app.add_option("--size", options.size, "In pixels; by default " + options.size)
        ->option_text("WxH");
    app.add_flag("--force", options.force, "Replace an existing output");
    app.footer("Example:\n  backporch scope clip.mov -s waveform --frame 12 -o waveform.png");
}

void add_measure(Grammar& grammar) {
    auto& options = grammar.hold<MeasureOptions>();
    CLI::App& app = grammar.command(grammar.program, "measure", "Run a meter over a clip",
                                    [&] { return measure(options, grammar.stop); });
    add_chain_options(app, options.chain);
    app.add_option("-m,--meter", options.meter, "Such as psnr:reference=master.mov")
        ->option_text("METER")
        ->required();
    app.add_option("-o,--output", options.output, "A report of the its meter: .html, .csv or .json")
        ->option_text("REPORT");
    add_against_option(app, options.against);
    app.add_flag("--json", options.json, "Print one JSON object");
    add_insight_options(app, options.insight);
    app.add_flag("--force", options.force, "Replace an existing report or file of numbers");
}

void add_qc_options(CLI::App& app, QcOptions& options) {
    app.add_option("INPUT", options.inputs, "Files, projects, or folders of media")
        ->option_text("...");
    add_source_options(app, options.chain);
    add_frames_option(app, options.chain);
    app.add_option("-o,--output", options.output,
                   "A report (.html, .csv, .json), or markers (.edl, .otio, .bproj)")
        ->option_text("REPORT");
    app.add_option("--profile", options.profile,
                   "One of " + base::join(base::qc_profiles.names(), ", ") +
                       ", or a file like them")
        ->option_text("NAME|FILE");
    app.add_option("--channels", options.channels, "The programme's sound, such as 3+4 or 1-6")
        ->option_text("LIST");
    app.add_flag("--json", options.json, "Print one JSON object for each input, a line each");
    app.add_flag("--force", options.force, "Replace an existing report");
}

void add_qc(Grammar& grammar) {
    auto& options = grammar.hold<QcOptions>();
    CLI::App& app =
        grammar.command(grammar.program, "qc", "Check whole programmes against a profile's limits",
                        [&] { return qc(options, grammar.stop); });
    add_qc_options(app, options);
    app.footer("Example:\n  backporch qc masters/ --profile atsc-a85 -o report.html");
}

} // namespace bp::cli
