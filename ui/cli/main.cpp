#include "cli/console.hpp"
#include "cli/grammar/command_line.hpp"
#include "cli/interrupt.hpp"

#include <cstdio>
#include <cstring>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

namespace {

using bp::Failure;
using bp::cli::Exit;

/// A reader that has had enough of a pipe is no fault.
void require_written_output() {
    const int error = std::fflush(stdout) != 0 ? errno : 0;
    struct stat output{};
    fstat(STDOUT_FILENO, &output);
    if (std::ferror(stdout) != 0 && !S_ISFIFO(output.st_mode) && !S_ISSOCK(output.st_mode)) {
        throw Failure::failed(error != 0 ? std::strerror(error) : "not all could be written")
            .in("standard output");
    }
}

Exit run(const std::vector<std::string>& arguments, const std::stop_token& stop) {
    try {
        const Exit exit = bp::cli::run_command_line(arguments, stop);
        require_written_output();
        return exit;
    } catch (const Failure& failure) {
        bp::cli::print_error(failure.what());
        return bp::cli::exit_for(failure);
    } catch (const std::exception& error) {
        const std::string place = std::ferror(stdout) != 0 ? "standard output: " : "";
        bp::cli::print_error(place + error.what());
        return Exit::failed;
    }
}

/// Each medium of a project keeps its file open, and the usual limit is 1024.
void allow_many_files() {
    if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

/// Edits copy the project and codecs keep their own frames, for which fresh pages from the system
/// would cost more than the work.
void reuse_freed_memory() {
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 192 << 20);
}

} // namespace

int main(int count, char** arguments) {
    allow_many_files();
    reuse_freed_memory();
    const bp::cli::Interrupt interrupt;
    const Exit exit = run({arguments + 1, arguments + count}, interrupt.token());
    interrupt.pass_on();
    return static_cast<int>(exit);
}
