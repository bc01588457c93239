#include "cli/interrupt.hpp"

#include <chrono>

namespace bp::cli {

namespace {

/// As it is under nohup.
bool is_ignored(int signal) {
    struct sigaction action{};
    return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

} // namespace

Interrupt::Interrupt() {
    // These then show as failed writes, which have messages and leave nothing behind.
    std::signal(SIGXFSZ, SIG_IGN);
    std::signal(SIGPIPE, SIG_IGN);

    sigemptyset(&signals_);
    sigaddset(&signals_, SIGINT);
    sigaddset(&signals_, SIGTERM);
    if (!is_ignored(SIGHUP)) {
        sigaddset(&signals_, SIGHUP);
    }
    pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
    listener_ = std::jthread([this] { listen(); });
}

Interrupt::~Interrupt() {
    closing_ = true;
    pthread_kill(listener_.native_handle(), SIGINT);
}

void Interrupt::listen() {
    using Clock = std::chrono::steady_clock;
    // `timeout` and some terminals send one signal twice.
    constexpr std::chrono::seconds echo_time{1};
    Clock::time_point first_came;
    int signal = 0;
    while (sigwait(&signals_, &signal) == 0 && !closing_) {
        if (received_ == 0) {
            first_came = Clock::now();
            received_ = signal;
            source_.request_stop();
        } else if (Clock::now() - first_came > echo_time) {
            pass_on();
        }
    }
}

void Interrupt::pass_on() const {
    if (received_ != 0) {
        std::signal(received_, SIG_DFL);
        pthread_sigmask(SIG_UNBLOCK, &signals_, nullptr);
        std::raise(received_);
    }
}

} // namespace bp::cli
