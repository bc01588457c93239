#include "cli/grammar/command_line.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "cli/grammar/grammar.hpp"
#include "cli/syntax.hpp"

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

Syntax syntax_of(const CLI::App& app) {
    Syntax syntax{app.get_name(), app.get_description()};
    for (const CLI::Option* option : app.get_options()) {
        syntax.options.push_back(
            {base::split(option->get_name(option->get_positional(), !option->get_positional()),
                         ','),
             option->get_positional() ? "" : option->get_option_text(), option->get_description()});
    }
    for (const CLI::App* command : app.get_subcommands(nullptr)) {
        syntax.commands.push_back(syntax_of(*command));
    }
    return syntax;
}

class CommandLine {
public:
    CommandLine(FarmCall call, std::stop_token stop)
        : call_(std::move(call)), grammar_(std::move(stop)) {
        app_.formatter(formatter());
        app_.set_version_flag("--version", "Backporch " BACKPORCH_VERSION, "Show the version");
        app_.set_help_flag("-h,--help", "Show this help");
        app_.require_subcommand(0, 1);
        app_.allow_extras();
        add_window(app_, window_);
        add_info(grammar_);
        add_render(grammar_);
        add_scope(grammar_);
        add_measure(grammar_);
        add_qc(grammar_);
        add_farm(grammar_, call_);
        add_plugins(grammar_);
        add_presets(grammar_);
        add_lessons(grammar_);
        app_.footer(main_footer);
    }

    Exit run() {
        const std::vector<std::string>& arguments = call_.arguments;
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
            return window(window_, grammar_.stop);
        }
        if (arguments.front() != app_.get_subcommands().front()->get_name()) {
            throw Failure::refused("the command must come first" + help_hint());
        }
        return grammar_.run(chosen());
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
        throw Failure::refused(complaint + base::did_you_mean(word, words_known_to(chosen())) +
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
                                   base::did_you_mean(word, words_known_to(app_)) + help_hint());
        }
    }

    FarmCall call_;
    Grammar grammar_;
    CLI::App& app_ = grammar_.program;
    WindowOptions window_;
};

} // namespace

Exit run_command_line(const std::vector<std::string>& arguments, const std::stop_token& stop) {
    return CommandLine(farm_call_of(arguments), stop).run();
}

} // namespace bp::cli
