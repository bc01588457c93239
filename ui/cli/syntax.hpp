// The command line as plain values, from which the man page and shell completion are made.
#pragma once

#include <string>
#include <vector>

namespace bp::cli {

struct Syntax {
    struct Option {
        /// "-f", "--step"; or an argument's name.
        std::vector<std::string> names;
        /// "STEP"; empty for a flag and an argument.
        std::string value;
        std::string help;

        [[nodiscard]] bool is_argument() const { return !names.front().starts_with('-'); }
    };

    std::string name;
    std::string summary;
    std::vector<Option> options;
    std::vector<Syntax> commands;
};

/// In roff.
std::string man_page(const Syntax& program, const std::string& version);

/// What the last of the words after the program's name could become. None leaves it to the shell
/// to offer files.
std::vector<std::string> completions(const Syntax& program, const std::vector<std::string>& words);

} // namespace bp::cli
