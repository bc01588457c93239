// The commands that hand their work to a scheduler.
#include "cli/grammar/grammar.hpp"

namespace bp::cli {
namespace {

void add_farm_options(CLI::App& app, FarmOptions& options) {
    constexpr int most_jobs = 100'000;
    app.add_option("--with", options.scheduler, "GNU parallel, or a job array of Slurm")
        ->option_text("parallel|slurm")
        ->check(CLI::IsMember({"parallel", "slurm"}))
        ->required();
    app.add_option("--jobs", options.jobs, "The most that run at a time")
        ->option_text("N")
        ->check(CLI::Range(1, most_jobs));
    app.add_option("--work", options.work,
                   "Where the pieces are kept; by default beside the output")
        ->option_text("FOLDER")
        ->check(CLI::ExistingDirectory);
    app.get_option("--threads")->description("Worker threads of each job");
}

} // namespace

void add_farm(Grammar& grammar, const FarmCall& call) {
    constexpr int longest_piece = 1'000'000'000;
    auto& options = grammar.hold<FarmOptions>();
    options.call = call;
    CLI::App& app = grammar.command(
        grammar.program, "farm", "Share a render or a QC batch out among jobs", []() -> Exit {
            throw Failure::refused("say 'farm render' or 'farm qc'\n"
                                   "'backporch farm --help' says how to call it.");
        });

    auto& rendering = grammar.hold<RenderOptions>();
    CLI::App& renderer =
        grammar.command(app, "render", "Render in pieces, skip those that are done, and join them",
                        [&] { return farm_render(options, rendering, grammar.stop); });
    add_render_options(renderer, rendering);
    add_farm_options(renderer, options);
    renderer
        .add_option("--piece", options.piece_frames,
                    "The length of a piece; by default a hundredth of the whole, and at least 50")
        ->option_text("FRAMES")
        ->check(CLI::Range(1, longest_piece));
    renderer.get_option("--to")->description("The writer and its options");
    renderer.footer("Example:\n  backporch farm render hd.mov -f convert:to=576i25 -o sd.mov "
                    "--with slurm --jobs 40");

    auto& checking = grammar.hold<QcOptions>();
    CLI::App& checker =
        grammar.command(app, "qc", "Check each file in a job of its own, and make one report",
                        [&] { return farm_qc(options, checking, grammar.stop); });
    add_qc_options(checker, checking);
    add_farm_options(checker, options);
    checker.get_option("--output")->description("A report: .html, .csv or .json");
    checker.footer("Example:\n  backporch farm qc archive/ -o report.html --with parallel");
}

} // namespace bp::cli
