// Reading the command line: its help, and what it says to mistakes.
#pragma once

#include "cli/commands.hpp"

namespace bp::cli {

/// Reads the arguments and runs the command that they name. Throws a Failure.
Exit run_command_line(const std::vector<std::string>& arguments, const std::stop_token& stop);

} // namespace bp::cli
