// Other programs, started without a shell.
#pragma once

#include "host/descriptor.hpp"

#include <functional>
#include <map>
#include <stop_token>
#include <string>
#include <sys/types.h>
#include <vector>

namespace bp::host {

struct Pipe {
    /// Reading never blocks. Throws a Failure.
    Pipe();

    Descriptor from;
    Descriptor to;
};

/// Appends some of what can be read without waiting. False at the end of the file.
bool read_some(int descriptor, std::string& bytes);

/// It has a process group of its own, which ends with it.
class ChildProcess {
public:
    /// `descriptors` gives ours for each of its own; it reads nothing. Throws a Failure.
    ChildProcess(const std::vector<std::string>& command, const std::map<int, int>& descriptors);
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    ~ChildProcess() { end(); }

    [[nodiscard]] bool has_ended() const;
    void send(int signal) const;
    /// Kills what is left of it, and returns its status as waitpid() gives it.
    int end();

private:
    pid_t id_ = -1;
    int status_ = 0;
};

struct Transcript {
    bool has_succeeded = false;
    /// Standard output and error together, up to a megabyte.
    std::string text;
};

/// Runs it to its end, or until `should_stop`. Throws a Failure if it cannot be started.
Transcript run_program(const std::vector<std::string>& command,
                       const std::function<bool()>& should_stop);

} // namespace bp::host
