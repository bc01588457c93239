// The process in which a plugin from outside the installation runs. Only Backporch starts it:
// backporch-runner THREADS FILLING|- FILE...
#include "base/text.hpp"
#include "runner/last_words.hpp"
#include "runner/server.hpp"

#include <cstdio>
#include <fcntl.h>
#include <unistd.h>

int main(int count, char** arguments) {
    using namespace bp;
    const auto threads = count > 3 ? base::parse_integer(arguments[1]) : std::nullopt;
    if (!threads || fcntl(host::wire::orders, F_GETFD) < 0) {
        std::fputs("Backporch runs plugins in this program. It is not for use by hand.\n", stderr);
        return 2;
    }
    for (int descriptor = host::wire::orders; descriptor <= host::wire::code_copy; ++descriptor) {
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    // What a plugin prints just before it crashes is what its author most wants to read.
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    const std::vector<std::string> files(arguments + 3, arguments + count);
    runner::Line line;
    runner::Loans loans(line, base::parse_integer(arguments[2]));
    runner::prepare_last_words(loans, files);
    runner::Server server(line, loans, files, static_cast<int>(*threads));
    server.serve();
    // A call that hangs must not keep the process alive.
    std::fflush(nullptr);
    _exit(0);
}
