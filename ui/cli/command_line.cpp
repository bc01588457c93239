#include "cli/command_line.hpp"

#include "cli/syntax.hpp"
#include "signal/assets.hpp"
#include "signal/failure.hpp"
#include "signal/text.hpp"

#include <CLI/CLI.hpp>

#include <cstdio>
#include <filesystem>

namespace bp::cli {

namespace {

constexpr const char* main_footer = R"(Examples:
  backporch                                     the demo
  backporch clip.mov -f convert:to=576i25,aspect=4:3,fit=letterbox
  backporch render clip.mov -f convert:to=576i25,aspect=4:3,fit=letterbox -o sd.mov
  backporch plugins show convert
  backporch plugins new sharpen && backporch --watch sharpen

A STEP, SOURCE, SINK, SCOPE or METER is ID or ID:key=value,key=value. A value in double quotes
may hold commas. Keyframes are VALUE@FRAME~VALUE@FRAME, as in x=-1@0~1@49.

Exit status: 0 done; 1 done, but faults or damage were found; 2 the call or an input is wrong;
3 the work failed.)";

constexpr int most_threads = 1024;

Syntax syntax_of(const CLI::App& app) {
    Syntax syntax{app.get_name(), app.get_description()};
    for (const CLI::Option* option : app.get_options()) {
        syntax.options.push_back(
            {signal::split(option->get_name(option->get_positional(), !option->get_positional()),
                           ','),
             option->get_positional() ? "" : option->get_option_text(), option->get_description()});
    }
    for (const CLI::App* command : app.get_subcommands(nullptr)) {
        syntax.commands.push_back(syntax_of(*command));
    }
    return syntax;
}

class Grammar {
public:
    explicit Grammar(std::stop_token stop) : stop_(std::move(stop)) {
        app_.formatter(formatter());
        app_.set_version_flag("--version", "Backporch " BACKPORCH_VERSION, "Show the version");
        app_.set_help_flag("-h,--help", "Show this help");
        app_.require_subcommand(0, 1);
        app_.allow_extras();
        add_window();
        add_info();
        add_render();
        add_scope();
        add_measure();
        add_qc();
        add_plugins();
        add_presets();
        add_lessons();
        app_.footer(main_footer);
    }

    Exit run(const std::vector<std::string>& arguments) {
        if (!arguments.empty() && answers_a_tool(arguments)) {
            return Exit::done;
        }
        try {
            app_.parse(std::vector(arguments.rbegin(), arguments.rend()));
        } catch (const CLI::Success& request) {
            app_.exit(request);
            return Exit::done;
        } catch (const CLI::ParseError& error) {
            refuse_extras();
            throw Failure::refused(error.what() + help_hint());
        }
        refuse_extras();
        if (app_.get_subcommands().empty()) {
            refuse_mistyped_command();
            return window(window_, stop_);
        }
        if (arguments.front() != app_.get_subcommands().front()->get_name()) {
            throw Failure::refused("the command must come first" + help_hint());
        }
        return actions_.at(&chosen())();
    }

private:
    /// `man-page` is for the build, and `complete` for the shell's completion.
    [[nodiscard]] bool answers_a_tool(const std::vector<std::string>& arguments) const {
        if (arguments.front() == "man-page") {
            std::fputs(man_page(syntax_of(app_), BACKPORCH_VERSION).c_str(), stdout);
        } else if (arguments.front() == "complete") {
            for (const std::string& word :
                 completions(syntax_of(app_), {arguments.begin() + 1, arguments.end()})) {
                std::puts(word.c_str());
            }
        } else {
            return false;
        }
        return true;
    }

    static std::shared_ptr<CLI::Formatter> formatter() {
        auto made = std::make_shared<CLI::Formatter>();
        made->column_width(26);
        made->label("REQUIRED", "");
        made->label("SUBCOMMAND", "COMMAND");
        made->label("Positionals", "Arguments");
        return made;
    }

    CLI::App& command(CLI::App& parent, const char* name, const char* summary,
                      std::function<Exit()> action) {
        CLI::App* added = parent.add_subcommand(name, summary)->group("Commands");
        actions_[added] = std::move(action);
        return *added;
    }

    static void add_places_option(CLI::App& app, PluginOptions& plugins) {
        app.add_option("--plugins", plugins.places,
                       "A plugin's file, or a folder of them; may be repeated")
            ->option_text("PATH")
            ->allow_extra_args(false);
    }

    static void add_plugin_options(CLI::App& app, PluginOptions& plugins) {
        add_places_option(app, plugins);
        app.add_flag("--in-process", plugins.in_process,
                     "Run your plugins in this process, for a debugger");
        app.add_option("--plugin-timeout", plugins.timeout,
                       "When a plugin of yours counts as hung; by default 10")
            ->option_text("SECONDS")
            ->check(CLI::Range(0.1, 1e6));
    }

    static void add_step_options(CLI::App& app, ChainOptions& chain) {
        app.add_option("-f,--step", chain.steps, "Add a step to the chain; may be repeated")
            ->option_text("STEP")
            ->allow_extra_args(false);
        app.add_option("--preset", chain.presets, "Put a saved chain before those steps")
            ->option_text("NAME|FILE")
            ->allow_extra_args(false);
    }

    static void add_insight_options(CLI::App& app, InsightOptions& insight) {
        app.add_flag("--timing", insight.timing, "Show each step's time for a frame at the end");
        app.add_option("--numbers", insight.numbers, "Write the numbers that plugins publish")
            ->option_text("OUT.csv");
    }

    static void add_source_options(CLI::App& app, ChainOptions& chain) {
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

    static void add_chain_options(CLI::App& app, ChainOptions& chain) {
        app.add_option("INPUT", chain.input,
                       "A media file, an image sequence, a project, an EDL or an OTIO file")
            ->option_text(" ");
        add_source_options(app, chain);
        add_frames_option(app, chain);
    }

    static void add_against_option(CLI::App& app, std::optional<int>& point) {
        app.add_option("--against", point,
                       "Compare with that probe point: 0 is the source, and n follows step n")
            ->option_text("POINT");
    }

    static void add_frames_option(CLI::App& app, ChainOptions& chain) {
        app.add_option("--frames", chain.frames,
                       "From A up to but not including B, as output frames from 0 or timecodes")
            ->option_text("A:B");
    }

    static void add_language_option(CLI::App& app, LessonOptions& lesson) {
        app.add_option("--language", lesson.language, "That of the lessons")->option_text("en|ru");
    }

    static void add_page_options(CLI::App& app, LessonOptions& lesson, CLI::Option* name) {
        app.add_option("--page", lesson.page, "The lesson's page, from 1")
            ->option_text("N")
            ->needs(name);
        app.add_option("--set", lesson.settings, "Set a control of that page; may be repeated")
            ->option_text("CONTROL=VALUE")
            ->allow_extra_args(false)
            ->needs(name);
        add_language_option(app, lesson);
    }

    void add_window() {
        app_.add_option("FILE", window_.files, "Material to open in the window")->option_text(" ");
        add_source_options(app_, window_.chain);
        app_.add_option("--watch", window_.watched,
                        "Build that plugin's source folder whenever it is saved, and show it")
            ->option_text("FOLDER")
            ->allow_extra_args(false);
        app_.add_flag("--play", window_.play, "Play at once, as a clip does unasked");
        app_.add_option("--workspace", window_.workspace,
                        "The layout: review, qc, edit, engineering, lessons, tape, composite, its, "
                        "vbi, sdi, mpeg2, ts, dvb or develop")
            ->option_text("NAME");
        CLI::Option* lesson = app_.add_option("--lesson", window_.lesson.name, "Open that lesson")
                                  ->option_text("ID|FILE");
        add_page_options(app_, window_.lesson, lesson);
        app_.add_option("--delivery", window_.delivery, "Show that delivery of the project")
            ->option_text("NAME");
        app_.add_option("--screenshot", window_.screenshot,
                        "Save the window once the first frame and its scopes are drawn, and exit")
            ->option_text("OUT.png");
        app_.add_flag("--exit-at-end", window_.exit_at_end, "Exit when playback reaches the end");
        app_.add_option("--stats", window_.stats, "Write playback figures at exit")
            ->option_text("OUT.json");
    }

    void add_info() {
        CLI::App& app =
            command(app_, "info", "Describe a clip", [this] { return info(info_, stop_); });
        add_chain_options(app, info_.chain);
        app.add_flag("--json", info_.json, "Print one JSON object");
    }

    void add_render() {
        CLI::App& app = command(app_, "render", "Write a clip through a chain of steps to a file",
                                [this] { return render(render_, stop_); });
        add_chain_options(app, render_.chain);
        app.add_option("-o,--output", render_.output, "The file; its extension picks the writer")
            ->option_text("OUTPUT");
        app.add_option("--to", render_.sink, "The writer and its options; null writes nothing")
            ->option_text("SINK");
        app.add_option("--delivery", render_.delivery,
                       "A project's delivery, or a preset such as 625-letterbox; it is read back")
            ->option_text("NAME");
        add_insight_options(app, render_.insight);
        app.add_flag("--force", render_.force, "Replace an existing output");
        app.footer("Example:\n  backporch render clip.mov -f convert:to=576i25,aspect=4:3 "
                   "--to ffmpeg:codec=v210 -o sd.mov");
    }

    void add_scope() {
        CLI::App& app = command(app_, "scope", "Save a scope's view of one frame as a PNG",
                                [this] { return scope(scope_, stop_); });
        add_chain_options(app, scope_.chain);
        app.add_option("-s,--scope", scope_.scope, "Such as waveform or vectorscope")
            ->option_text("SCOPE")
            ->required();
        app.add_option("--frame", scope_.frame, "A frame number or timecode; by default the first")
            ->option_text("N");
        app.add_option("--stored", scope_.stored, "Draw that frame's trace behind, as a reference")
            ->option_text("N");
        add_against_option(app, scope_.against);
        app.add_option("-o,--output", scope_.output, "The picture to write")
            ->option_text("OUT.png")
            ->required();
        app.add_option("--size", scope_.size, "In pixels; by default " + scope_.size)
            ->option_text("WxH");
        app.add_flag("--force", scope_.force, "Replace an existing output");
        app.footer("Example:\n  backporch scope clip.mov -s waveform --frame 12 -o waveform.png");
    }

    void add_measure() {
        CLI::App& app = command(app_, "measure", "Run a meter over a clip",
                                [this] { return measure(measure_, stop_); });
        add_chain_options(app, measure_.chain);
        app.add_option("-m,--meter", measure_.meter, "Such as psnr:reference=master.mov")
            ->option_text("METER")
            ->required();
        app.add_option("-o,--output", measure_.output,
                       "A report of the its meter: .html, .csv or .json")
            ->option_text("REPORT");
        add_against_option(app, measure_.against);
        app.add_flag("--json", measure_.json, "Print one JSON object");
        add_insight_options(app, measure_.insight);
        app.add_flag("--force", measure_.force, "Replace an existing report or file of numbers");
    }

    void add_qc() {
        CLI::App& app = command(app_, "qc", "Check whole programmes against a profile's limits",
                                [this] { return qc(qc_, stop_); });
        app.add_option("INPUT", qc_.inputs, "Files, projects, or folders of media")
            ->option_text("...");
        add_source_options(app, qc_.chain);
        add_frames_option(app, qc_.chain);
        app.add_option("-o,--output", qc_.output,
                       "A report (.html, .csv, .json), or markers (.edl, .otio, .bproj)")
            ->option_text("REPORT");
        app.add_option("--profile", qc_.profile,
                       "One of " + signal::join(signal::qc_profiles.names(), ", ") +
                           ", or a file like them")
            ->option_text("NAME|FILE");
        app.add_option("--channels", qc_.channels, "The programme's sound, such as 3+4 or 1-6")
            ->option_text("LIST");
        app.add_flag("--json", qc_.json, "Print one JSON object for each input, a line each");
        app.add_flag("--force", qc_.force, "Replace an existing report");
        app.footer("Example:\n  backporch qc masters/ --profile atsc-a85 -o report.html");
    }

    void add_plugins() {
        const auto list = [this] {
            return plugins_as_markdown_ ? print_reference(plugins_)
                                        : list_plugins(plugins_, plugins_as_json_);
        };
        CLI::App& app = command(app_, "plugins", "List, describe, make or check plugins", list);
        CLI::App& lister = command(app, "list", "List every plugin", list);
        lister.add_flag("--json", plugins_as_json_, "Print a JSON array");
        lister
            .add_flag("--markdown", plugins_as_markdown_,
                      "Print the reference, with every parameter")
            ->excludes("--json");
        add_places_option(lister, plugins_);
        CLI::App& shower = command(app, "show", "Describe a plugin and its parameters",
                                   [this] { return show_plugin(plugins_, plugin_id_); });
        shower.add_option("ID", plugin_id_, "Such as convert")->option_text(" ")->required();
        add_places_option(shower, plugins_);
        CLI::App& maker = command(app, "new", "Make the project of a new plugin",
                                  [this] { return new_plugin(new_plugin_); });
        maker.add_option("NAME", new_plugin_.folder, "Its folder, whose name is the plugin's ID")
            ->option_text(" ")
            ->required();
        maker
            .add_option("--kind", new_plugin_.kind,
                        "step, source, sink, scope or meter; by default step")
            ->option_text("KIND");
        add_check(app);
    }

    void add_check(CLI::App& parent) {
        CLI::App& app =
            command(parent, "check", "Try a plugin on all formats, sizes, settings and orders",
                    [this] { return check_plugin(check_, stop_); });
        app.add_option("PATH", check_.path, "Its shared object")->option_text(" ")->required();
        app.add_option("--with", check_.specs,
                       "Values for a plugin, such as those that it requires")
            ->option_text("ID:KEY=VALUE")
            ->allow_extra_args(false);
        app.add_option("--input", check_.input, "A file for a source that reads files")
            ->option_text("FILE");
        app.add_flag("--json", check_.json, "Print one JSON object, with every fault");
        add_plugin_options(app, check_.plugins);
    }

    void add_presets() {
        const auto list = [this] { return list_presets(plugins_); };
        CLI::App& app = command(app_, "presets", "List the saved chains, or save one", list);
        add_places_option(command(app, "list", "List the saved chains", list), plugins_);
        CLI::App& saver = command(app, "save", "Save the steps as a preset",
                                  [this] { return save_preset(save_preset_); });
        saver.add_option("NAME", save_preset_.name, "Its name, or the path of a .chain file")
            ->option_text(" ")
            ->required();
        add_step_options(saver, save_preset_.chain);
        add_places_option(saver, save_preset_.chain.plugins);
        saver.add_flag("--force", save_preset_.force, "Replace an existing preset");
    }

    void add_lessons() {
        CLI::App& app = command(app_, "lessons", "List, check, make or export lessons",
                                [this] { return list_lessons(lessons_); });
        app.add_flag("--json", lessons_.json, "Print a JSON array");
        add_language_option(app, lessons_.lesson);
        add_places_option(app, lessons_.chain.plugins);

        CLI::App& checker = command(app, "check", "Run every page, with each control at its ends",
                                    [this] { return check_lessons(lessons_, stop_); });
        checker.add_option("LESSON", lessons_.names, "IDs or files; by default all lessons")
            ->option_text("...");
        add_plugin_options(checker, lessons_.chain.plugins);

        CLI::App& maker = command(app, "new", "Start a lesson from a chain",
                                  [this] { return new_lesson(lessons_, stop_); });
        maker.add_option("TITLE", lessons_.title, "Its title, which also gives its ID")
            ->option_text(" ")
            ->required();
        maker.add_option("INPUT", lessons_.chain.input, "A media file")->option_text(" ");
        add_source_options(maker, lessons_.chain);
        maker.add_option("--workspace", lessons_.workspace, "Whose viewers and scopes it has")
            ->option_text("NAME");
        add_language_option(maker, lessons_.lesson);
        maker.add_option("-o,--output", lessons_.output, "Its file; by default among your lessons")
            ->option_text("OUT.lesson");
        maker.add_flag("--force", lessons_.force, "Replace an existing lesson");
        add_lesson_export(app);
    }

    void add_lesson_export(CLI::App& parent) {
        CLI::App& app = command(parent, "export", "Save a page as a labelled still or clip",
                                [this] { return export_lesson(lessons_, stop_); });
        CLI::Option* name = app.add_option("LESSON", lessons_.lesson.name, "Its ID or file")
                                ->option_text(" ")
                                ->required();
        add_page_options(app, lessons_.lesson, name);
        app.add_option("-o,--output", lessons_.output,
                       "A still such as .png, or a clip such as .mp4")
            ->option_text("OUTPUT")
            ->required();
        app.add_option("--size", lessons_.size, "In pixels; by default " + lessons_.size)
            ->option_text("WxH");
        app.add_option("--seconds", lessons_.seconds, "The length of a clip; by default 6")
            ->option_text("S")
            ->check(CLI::Range(0.1, 600.0));
        app.add_option("--sweep", lessons_.sweep, "Move that control from end to end in the clip")
            ->option_text("CONTROL");
        add_plugin_options(app, lessons_.chain.plugins);
        app.add_flag("--force", lessons_.force, "Replace an existing output");
    }

    [[nodiscard]] const CLI::App& chosen() const {
        const CLI::App* app = &app_;
        while (!app->get_subcommands().empty()) {
            app = app->get_subcommands().front();
        }
        return *app;
    }

    [[nodiscard]] std::string help_hint() const {
        std::string words;
        for (const CLI::App* app = &chosen(); app != nullptr; app = app->get_parent()) {
            words.insert(0, app->get_name() + ' ');
        }
        return "\n'" + words + "--help' says how to call it.";
    }

    static std::vector<std::string> words_known_to(const CLI::App& app) {
        std::vector<std::string> words;
        for (const CLI::Option* option : app.get_options()) {
            for (const std::string& name : option->get_lnames()) {
                words.push_back("--" + name);
            }
        }
        for (const CLI::App* subcommand : app.get_subcommands(nullptr)) {
            words.push_back(subcommand->get_name());
        }
        return words;
    }

    void refuse_extras() const {
        std::vector<std::string> extras = app_.remaining(true);
        std::erase(extras, "--");
        if (extras.empty()) {
            return;
        }
        refuse_mistyped_command();
        const std::string word = extras.front().substr(0, extras.front().find('='));
        const std::string complaint = word.starts_with('-') ? "there is no option '" + word + "'"
                                                            : "'" + word + "' is not expected here";
        throw Failure::refused(complaint + signal::did_you_mean(word, words_known_to(chosen())) +
                               help_hint());
    }

    void refuse_mistyped_command() const {
        std::error_code ignored;
        if (window_.files.empty() || std::filesystem::exists(window_.files.front(), ignored)) {
            return;
        }
        const std::string& word = window_.files.front();
        if (word.find_first_of("./") == std::string::npos) {
            throw Failure::refused("'" + word + "' is neither a command nor a file" +
                                   signal::did_you_mean(word, words_known_to(app_)) + help_hint());
        }
    }

    std::stop_token stop_;
    CLI::App app_{"Backporch, a workstation for television signals. Without a command it opens "
                  "the window.",
                  "backporch"};
    std::map<const CLI::App*, std::function<Exit()>> actions_;

    WindowOptions window_;
    InfoOptions info_;
    RenderOptions render_;
    ScopeOptions scope_;
    MeasureOptions measure_;
    QcOptions qc_;
    NewPluginOptions new_plugin_;
    CheckOptions check_;
    SavePresetOptions save_preset_;
    LessonCommandOptions lessons_;
    PluginOptions plugins_;
    bool plugins_as_json_ = false;
    bool plugins_as_markdown_ = false;
    std::string plugin_id_;
};

} // namespace

Exit run_command_line(const std::vector<std::string>& arguments, const std::stop_token& stop) {
    return Grammar(stop).run(arguments);
}

} // namespace bp::cli
