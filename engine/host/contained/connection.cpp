#include "host/contained/connection.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <sys/socket.h>

namespace bp::host {
namespace {

/// engine/runner/main.cpp reads these.
std::vector<std::string> command_for(const Code& code, int threads) {
    std::vector<std::string> command{runner_of(code.loading), std::to_string(threads),
                                     code.loading.filling ? std::to_string(*code.loading.filling)
                                                          : "-"};
    command.push_back("/proc/self/fd/" + std::to_string(wire::code_copy));
    // Only in its own file can it find libraries that lie beside it.
    if (code.is_still_in_its_file()) {
        command.push_back(code.path);
    }
    return command;
}

} // namespace

Connection::Connection(const Code& code, const Surroundings* around)
    : code_(code), pools_(around != nullptr ? around->pools.shared_from_this() : nullptr) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw Failure::failed(std::strerror(errno)).in("its process cannot be started");
    }
    socket_ = Descriptor(ends[0]);
    const Descriptor theirs(ends[1]);
    fcntl(socket_.number(), F_SETFL, O_NONBLOCK);
    std::map<int, int> descriptors{{STDOUT_FILENO, output_.to.number()},
                                   {STDERR_FILENO, output_.to.number()},
                                   {wire::orders, theirs.number()},
                                   {wire::code_copy, code.copy.number()},
                                   {wire::last_words, last_words_.to.number()}};
    if (pools_) {
        descriptors[wire::frame_memory] = pools_->descriptor();
    }

    process_.emplace(command_for(code, around != nullptr ? around->workers.count() : 1),
                     descriptors);
}

std::array<pollfd, 2> Connection::descriptors() const {
    const auto events = static_cast<short>(POLLIN | (outbox_.empty() ? 0 : POLLOUT));
    return {pollfd{socket_.number(), events, 0}, pollfd{output_.from.number(), POLLIN, 0}};
}

void Connection::send(const wire::ToProcess& message) {
    outbox_ += wire::packed(message);
    flush();
}

void Connection::flush() {
    if (!outbox_.empty()) {
        const ssize_t sent = ::send(socket_.number(), outbox_.data(), outbox_.size(), MSG_NOSIGNAL);
        outbox_.erase(0, std::max<ssize_t>(sent, 0));
    }
}

bool Connection::pump() {
    flush();
    const bool is_alive = read_some(socket_.number(), inbox_);
    log_output(false);
    return is_alive;
}

void Connection::log_output(bool to_the_end) {
    std::string& text = unfinished_line_;
    read_some(output_.from.number(), text);
    if (!text.empty() && text.back() != '\n' && (to_the_end || text.size() > Log::longest_line)) {
        text += '\n';
    }
    std::size_t start = 0;
    for (std::size_t end = 0; (end = text.find('\n', start)) != std::string::npos;
         start = end + 1) {
        code_.log->add({.source = code_.name(), .text = text.substr(start, end - start)});
    }
    text.erase(0, start);
}

wire::Loan Connection::lend(const Buffer& buffer) {
    if (buffer->offset < 0) {
        throw Failure::failed("a limit on the size of files (ulimit -f) keeps frames from being "
                              "shared with its process; lift that, or use --in-process");
    }
    loans_[++last_loan_] = buffer;
    bytes_on_loan_ += buffer->size;
    return {last_loan_, buffer->offset, buffer->size};
}

wire::LentFrames Connection::lend(const std::map<Need, Frame>& frames) {
    wire::LentFrames all;
    for (const auto& [need, frame] : frames) {
        all[need] = wire::lent(*frame.handle(), lend(frame.handle()->buffer));
    }
    return all;
}

void Connection::take_back(std::uint64_t loan) {
    if (const auto ended = loans_.extract(loan)) {
        bytes_on_loan_ -= ended.mapped()->size;
    }
}

void Connection::grant(const wire::BufferWanted& wanted) {
    constexpr std::size_t most_loans = 8192;
    constexpr std::size_t most_bytes = std::size_t{4} << 30;
    if (loans_.size() > most_loans || bytes_on_loan_ > most_bytes) {
        throw Failure::failed(fmt::format("it leaks: it holds {} frames, of {} MB in all",
                                          loans_.size(), bytes_on_loan_ >> 20));
    }
    // The guards between the planes come on top of the samples.
    const bool is_possible = pools_ && wanted.size <= 2 * largest_frame_bytes;
    const Buffer buffer = is_possible ? pools_->take(wanted.size) : nullptr;
    send(wire::Grant{wanted.ticket, buffer ? lend(buffer) : wire::Loan{}});
}

Frame Connection::receive(const wire::LentFrame& frame) const {
    const auto found = loans_.find(frame.loan.id);
    if (found == loans_.end()) {
        throw Failure::failed("it delivered a frame that it had already released");
    }
    return wire::frame_from(frame, found->second);
}

void Connection::dismiss() const {
    shutdown(socket_.number(), SHUT_WR);
}

Death Connection::end() {
    Death death{process_->end(), {}};
    log_output(true);
    std::string bytes;
    read_some(last_words_.from.number(), bytes);
    // It writes them again once it knows more.
    if (const std::size_t count = bytes.size() / sizeof(wire::LastWords); count > 0) {
        death.words = array_from<wire::LastWords>(bytes).back();
    }
    return death;
}

} // namespace bp::host
