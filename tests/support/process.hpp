// Running Backporch and its peers as a user would. No shell is involved.
#pragma once

#include <filesystem>
#include <string>
#include <sys/types.h>
#include <vector>

namespace bp::test {

using Arguments = std::vector<std::string>;

struct Outcome {
    int status = -1; ///< 128 + the signal, if one ended it.
    std::string out;
    std::string err;
    double seconds = 0;
    double cpu_seconds = 0;
    long peak_kilobytes = 0;
};

/// A child process, killed if it is not waited for. Set variables with a leading "env".
class Process {
public:
    explicit Process(const Arguments& command);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    [[nodiscard]] pid_t id() const { return id_; }
    [[nodiscard]] std::string output_so_far() const;
    void send(int signal) const;
    [[nodiscard]] bool has_ended() const;
    Outcome wait();

private:
    pid_t id_ = -1;
    int out_ = -1;
    int err_ = -1;
    double started_ = 0;
};

Outcome run(const Arguments& command);
Outcome backporch(Arguments arguments);
/// These run quietly, return standard output, and throw if the program fails.
std::string ffmpeg(Arguments arguments);
std::string ffprobe(Arguments arguments);

std::filesystem::path program_path();

} // namespace bp::test
