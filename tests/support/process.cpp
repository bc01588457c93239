#include "support/process.hpp"

#include "support/files.hpp"

#include <chrono>
#include <csignal>
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bp::test {
namespace {

double now() {
    const auto elapsed = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(elapsed).count();
}

double seconds_of(timeval time) {
    return static_cast<double>(time.tv_sec) + (static_cast<double>(time.tv_usec) / 1e6);
}

std::string contents(int descriptor) {
    return read_file("/proc/self/fd/" + std::to_string(descriptor));
}

std::string output_of(const Arguments& command) {
    Outcome outcome = run(command);
    if (outcome.status != 0) {
        throw std::runtime_error(command.front() + " failed: " + outcome.err);
    }
    return std::move(outcome.out);
}

} // namespace

Process::Process(const Arguments& command)
    : out_(memfd_create("out", MFD_CLOEXEC)), err_(memfd_create("err", MFD_CLOEXEC)),
      started_(now()) {
    std::vector<char*> words;
    for (const std::string& word : command) {
        words.push_back(const_cast<char*>(word.c_str()));
    }
    words.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, out_, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, err_, STDERR_FILENO);
    const int error = posix_spawnp(&id_, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), command.front());
    }
}

Process::~Process() {
    if (id_ > 0) {
        send(SIGKILL);
        waitpid(id_, nullptr, 0);
    }
    close(out_);
    close(err_);
}

std::string Process::output_so_far() const {
    return contents(out_);
}

void Process::send(int signal) const {
    if (id_ > 0) {
        kill(id_, signal);
    }
}

bool Process::has_ended() const {
    siginfo_t info{};
    return waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

Outcome Process::wait() {
    int status = 0;
    rusage usage{};
    wait4(id_, &status, 0, &usage);
    id_ = -1;
    const double seconds = now() - started_;
    return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            .out = contents(out_),
            .err = contents(err_),
            .seconds = seconds,
            .cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
            .peak_kilobytes = usage.ru_maxrss};
}

Outcome run(const Arguments& command) {
    return Process(command).wait();
}

Outcome backporch(Arguments arguments) {
    arguments.insert(arguments.begin(), program_path());
    return run(arguments);
}

std::string ffmpeg(Arguments arguments) {
    arguments.insert(arguments.begin(), {"ffmpeg", "-nostdin", "-v", "error", "-y"});
    return output_of(arguments);
}

std::string ffprobe(Arguments arguments) {
    arguments.insert(arguments.begin(), {"ffprobe", "-v", "error"});
    return output_of(arguments);
}

std::filesystem::path program_path() {
    return build_folder() / "bin" / "backporch";
}

} // namespace bp::test
