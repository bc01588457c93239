#include "runner/line.hpp"

#include "host/child_process.hpp"

#include <sys/socket.h>

namespace bp::runner {

std::optional<wire::ToProcess> Line::receive() {
    do {
        if (auto message = wire::unpacked<wire::ToProcess>(inbox_)) {
            return message;
        }
    } while (host::read_some(wire::orders, inbox_));
    return std::nullopt;
}

void Line::send(decltype(wire::ToHost::news) news, const std::function<void()>& clear_up) {
    const std::lock_guard sending(sending_);
    if (clear_up) {
        clear_up();
    }
    wire::ToHost message{std::move(news), {}};
    {
        const std::lock_guard lock(mutex_);
        message.given_back.swap(given_back_);
    }
    const std::string bytes = wire::packed(message);
    for (std::string_view rest = bytes; !rest.empty();) {
        const ssize_t sent = ::send(wire::orders, rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return;
        }
        rest.remove_prefix(std::max<ssize_t>(sent, 0));
    }
}

void Line::give_back(std::uint64_t loan) {
    const std::lock_guard lock(mutex_);
    given_back_.push_back(loan);
}

} // namespace bp::runner
