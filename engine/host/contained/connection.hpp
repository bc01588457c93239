// One process that runs a plugin's code, with the buffers that it has on loan.
#pragma once

#include "host/child_process.hpp"
#include "host/contained/code.hpp"
#include "host/contained/messages.hpp"

#include <poll.h>

namespace bp::host {

/// How a process ended.
struct Death {
    /// As waitpid() gives it.
    int status = 0;
    std::optional<wire::LastWords> words;
};

/// For one thread. Nothing here waits for the process. Its functions throw a Failure.
class Connection {
public:
    /// Without surroundings it can only describe its plugins.
    Connection(const Code& code, const Surroundings* around);

    [[nodiscard]] std::array<pollfd, 2> descriptors() const;
    void send(const wire::ToProcess& message);
    /// Moves what bytes it can each way, and logs what the plugin printed. False once it has gone.
    bool pump();
    [[nodiscard]] std::optional<wire::ToHost> next_message() {
        return wire::unpacked<wire::ToHost>(inbox_);
    }

    [[nodiscard]] wire::LentFrames lend(const std::map<Need, Frame>& frames);
    void grant(const wire::BufferWanted& wanted);
    [[nodiscard]] Frame receive(const wire::LentFrame& frame) const;
    void take_back(std::uint64_t loan);
    [[nodiscard]] std::size_t loans() const { return loans_.size(); }

    /// The process ends when it has done what it was told.
    void dismiss() const;
    Death end();

private:
    wire::Loan lend(const Buffer& buffer);
    void flush();
    void log_output(bool to_the_end);

    const Code& code_;
    std::shared_ptr<Pools> pools_;
    Descriptor socket_;
    Pipe output_;
    Pipe last_words_;
    std::string inbox_;
    std::string outbox_;
    std::string unfinished_line_;
    std::map<std::uint64_t, Buffer> loans_;
    std::uint64_t last_loan_ = 0;
    std::size_t bytes_on_loan_ = 0;
    /// Last, as it must be gone before its buffers are used for anything else.
    std::optional<ChildProcess> process_;
};

} // namespace bp::host
