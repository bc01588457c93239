// The process's end of its socket to the host.
#pragma once

#include "host/contained/messages.hpp"

#include <mutex>

namespace bp::runner {

namespace wire = host::wire;

class Line {
public:
    /// For one thread. Nothing once the host has hung up.
    std::optional<wire::ToProcess> receive();

    /// From any thread. The loans that `clear_up` ends go with this news, and not before it.
    void send(decltype(wire::ToHost::news) news, const std::function<void()>& clear_up = {});
    /// It goes with the next news.
    void give_back(std::uint64_t loan);

private:
    std::string inbox_;
    std::mutex sending_;
    std::mutex mutex_;
    std::vector<std::uint64_t> given_back_;
};

} // namespace bp::runner
