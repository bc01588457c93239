#include "base/text.hpp"
#include "cli/syntax.hpp"

#include <fmt/core.h>

namespace bp::cli {
namespace {

constexpr const char* closing_sections = R"(.SH PLUGINS AND THEIR PARAMETERS
A STEP, SOURCE, SINK, SCOPE or METER is
.I ID
or
.IR ID:key=value,key=value .
A value in double quotes may hold commas.
Keyframes are
.IR VALUE@FRAME\(tiVALUE@FRAME .
.B backporch plugins show
.I ID
lists a plugin's parameters.
.SH EXIT STATUS
0 if done; 1 if done, but faults or damage were found; 2 if the call or an input is wrong;
3 if the work failed.
.SH ENVIRONMENT
.TP
.B BACKPORCH_PLUGIN_PATH
Further folders of plugins, or single files, with colons between them.
.TP
.BR PARALLEL ", " SBATCH_*
Further options for the scheduler of a farm, as
.BR parallel (1)
and
.BR sbatch (1)
read them.
.SH FILES
.TP
.I \(ti/.local/share/backporch/plugins
The user's plugins.
.TP
.I \(ti/.config/backporch
The window's settings, and the user's QC profiles and presets.
.TP
.I \(ti/.cache/backporch
QC results and descriptions of plugins. It may be removed at any time.
.PP
All three follow the XDG variables.
.SH EXAMPLES
.EX
backporch clip.mov \-f convert:to=576i25,aspect=4:3,fit=letterbox
backporch qc masters/ \-o report.html
backporch farm qc archive/ \-o report.html \-\-with slurm
backporch plugins new sharpen && backporch \-\-watch sharpen
.EE
.SH SEE ALSO
The manual, in
.I share/doc/backporch
of the installation.
)";

std::string escaped(const std::string& text) {
    std::string roff = "\\&";
    for (const char letter : text) {
        roff += letter == '-' ? "\\-" : (letter == '\\' ? "\\e" : std::string(1, letter));
    }
    return roff;
}

std::string options_of(const Syntax& command) {
    std::string roff;
    for (const Syntax::Option& option : command.options) {
        roff += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n",
                            escaped(base::join(option.names, ", ")), escaped(option.value),
                            escaped(option.help));
    }
    return roff;
}

void add_commands(const Syntax& parent, const std::string& words, std::string& synopsis,
                  std::string& sections) {
    for (const Syntax& command : parent.commands) {
        const std::string name = words + ' ' + command.name;
        if (!command.commands.empty()) {
            add_commands(command, name, synopsis, sections);
            continue;
        }
        synopsis += fmt::format(".br\n\\fB{}\\fR [\\fIOPTIONS\\fR]", escaped(name));
        for (const Syntax::Option& option : command.options) {
            synopsis += option.is_argument() ? " \\fI" + option.names.front() + "\\fR" : "";
        }
        synopsis += '\n';
        sections += fmt::format(".SS {}\n{}.\n{}", escaped(name), escaped(command.summary),
                                options_of(command));
    }
}

} // namespace

std::string man_page(const Syntax& program, const std::string& version) {
    std::string synopsis = "\\fBbackporch\\fR [\\fIOPTIONS\\fR] [\\fIFILE\\fR...]\n";
    std::string sections;
    add_commands(program, program.name, synopsis, sections);
    return fmt::format(".TH BACKPORCH 1 \"\" \"Backporch {}\" \"User Commands\"\n"
                       ".SH NAME\nbackporch \\- a workstation for television signals\n"
                       ".SH SYNOPSIS\n{}.SH DESCRIPTION\n{}\n{}.SH COMMANDS\n{}{}",
                       version, synopsis, escaped(program.summary), options_of(program), sections,
                       closing_sections);
}

} // namespace bp::cli
