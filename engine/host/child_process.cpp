#include "host/child_process.hpp"

#include "base/failure.hpp"

#include <array>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

namespace bp::host {

Pipe::Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        throw Failure::failed(std::strerror(errno)).in("a pipe cannot be made");
    }
    from = Descriptor(ends[0]);
    to = Descriptor(ends[1]);
    fcntl(from.number(), F_SETFL, O_NONBLOCK);
}

bool read_some(int descriptor, std::string& bytes) {
    std::array<char, 65536> buffer;
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    if (count > 0) {
        bytes.append(buffer.data(), count);
    }
    return count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));
}

ChildProcess::ChildProcess(const std::vector<std::string>& command,
                           const std::map<int, int>& descriptors) {
    std::vector<char*> words(command.size() + 1);
    for (std::size_t index = 0; index < command.size(); ++index) {
        words[index] = const_cast<char*>(command[index].c_str());
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    // Copies above all the child's numbers, so that placing one cannot close another.
    const int above = descriptors.empty() ? 0 : descriptors.rbegin()->first + 1;
    std::vector<Descriptor> copies;
    for (const auto& [theirs, ours] : descriptors) {
        copies.emplace_back(fcntl(ours, F_DUPFD_CLOEXEC, above));
        posix_spawn_file_actions_adddup2(&actions, copies.back().number(), theirs);
    }
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    const int error = posix_spawnp(&id_, words[0], &actions, &attributes, words.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw Failure::failed(command.front() + " cannot be started: " + std::strerror(error));
    }
}

bool ChildProcess::has_ended() const {
    siginfo_t info{};
    return id_ < 0 || waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

void ChildProcess::send(int signal) const {
    if (id_ > 0) {
        kill(id_, signal);
    }
}

int ChildProcess::end() {
    if (const pid_t id = std::exchange(id_, -1); id > 0) {
        kill(-id, SIGKILL);
        kill(id, SIGKILL);
        while (waitpid(id, &status_, 0) < 0 && errno == EINTR) {
        }
    }
    return status_;
}

Transcript run_program(const std::vector<std::string>& command,
                       const std::function<bool()>& should_stop) {
    constexpr std::size_t most_bytes = 1 << 20;
    constexpr int interval_ms = 50;
    Pipe output;
    ChildProcess child(command,
                       {{STDOUT_FILENO, output.to.number()}, {STDERR_FILENO, output.to.number()}});
    output.to = {};
    Transcript transcript;
    for (bool is_over = false; !is_over && !should_stop();) {
        pollfd wanted{output.from.number(), POLLIN, 0};
        const bool has_ended = child.has_ended();
        const bool has_text = poll(&wanted, 1, has_ended ? 0 : (output.from ? interval_ms : 1)) > 0;
        if (has_text && !read_some(wanted.fd, transcript.text)) {
            output.from = {};
        }
        transcript.text.resize(std::min(transcript.text.size(), most_bytes));
        is_over = has_ended && !has_text;
    }
    transcript.has_succeeded = child.end() == 0;
    return transcript;
}

} // namespace bp::host
