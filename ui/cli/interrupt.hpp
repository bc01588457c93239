// Turns Ctrl+C and its kin into a request to stop, so that work can clear up after itself.
#pragma once

#include <atomic>
#include <csignal>
#include <stop_token>
#include <thread>

namespace bp::cli {

/// Make it before any other thread starts. A second signal ends the program at once.
class Interrupt {
public:
    Interrupt();
    ~Interrupt();

    [[nodiscard]] std::stop_token token() const { return source_.get_token(); }
    /// Ends the program by the signal that came, if one did, as a calling shell expects.
    void pass_on() const;

private:
    void listen();

    sigset_t signals_{};
    std::stop_source source_;
    std::atomic<int> received_ = 0;
    std::atomic<bool> closing_ = false;
    std::jthread listener_;
};

} // namespace bp::cli
