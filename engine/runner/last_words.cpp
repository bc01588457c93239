#include "runner/last_words.hpp"

#include <csignal>
#include <dlfcn.h>
#include <execinfo.h>
#include <pthread.h>
#include <unistd.h>

namespace bp::runner {
namespace {

Loans* all_loans = nullptr;
const std::vector<std::string>* plugin_files = nullptr;
thread_local std::uint64_t current_order = 0;
thread_local std::uintptr_t end_of_stack = 0;

void note_the_end_of_this_stack() {
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) {
        return;
    }
    void* lowest = nullptr;
    std::size_t size = 0;
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
    end_of_stack = reinterpret_cast<std::uintptr_t>(lowest);
}

/// A stack may lie next to a frame, and its overflow is no fault in the handling of that frame.
bool is_stack_overflow(std::uintptr_t address) {
    constexpr std::uintptr_t margin = 64 << 10;
    return address + margin > end_of_stack && address < end_of_stack + margin;
}

/// A handler needs a stack of its own if the thread's has overflowed. The threads never end.
void give_this_thread_a_spare_stack() {
    constexpr std::size_t size = 128 << 10;
    thread_local std::vector<std::byte> stack;
    if (stack.empty()) {
        stack.resize(size);
        const stack_t spare{stack.data(), 0, size};
        sigaltstack(&spare, nullptr);
        note_the_end_of_this_stack();
    }
}

void tell(const wire::LastWords& words) {
    [[maybe_unused]] const ssize_t written = write(wire::last_words, &words, sizeof words);
}

void note_calls(wire::LastWords& words) {
    std::array<void*, 64> stack{};
    const int depth = backtrace(stack.data(), stack.size());
    std::size_t found = 0;
    Dl_info ours{};
    dladdr(reinterpret_cast<void*>(tell), &ours);
    int after_ours = 0;
    for (int index = 0; index < depth && found < words.calls.size(); ++index) {
        Dl_info place{};
        if (dladdr(stack.at(index), &place) == 0) {
            continue;
        }
        after_ours += after_ours > 0 || place.dli_fbase != ours.dli_fbase ? 1 : 0;
        if (std::ranges::count(*plugin_files, place.dli_fname) > 0) {
            // After the signal's own frame comes the fault; the rest are where calls return to.
            const std::uintptr_t back = after_ours > 2 ? 1 : 0;
            words.calls.at(found++) = reinterpret_cast<std::uintptr_t>(stack.at(index)) -
                                      reinterpret_cast<std::uintptr_t>(place.dli_fbase) - back;
        }
    }
}

void on_crash(int signal, siginfo_t* info, void* /*context*/) {
    static std::atomic_flag is_dying;
    thread_local bool is_the_first = false;
    if (std::exchange(is_the_first, true)) {
        _exit(128 + signal);
    }
    while (is_dying.test_and_set()) {
        pause();
    }
    wire::LastWords words{.order = current_order,
                          .signal = signal,
                          .address = reinterpret_cast<std::uintptr_t>(info->si_addr)};
    // What follows is not safe in a handler, so the facts go first, and the time is limited.
    tell(words);
    alarm(3);
    if (signal == SIGSEGV && !is_stack_overflow(words.address)) {
        all_loans->explain(words);
    }
    note_calls(words);
    tell(words);
    _exit(128 + signal);
}

} // namespace

void prepare_last_words(Loans& loans, const std::vector<std::string>& files) {
    all_loans = &loans;
    plugin_files = &files;
    struct sigaction action{};
    action.sa_sigaction = on_crash;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER;
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP}) {
        sigaction(signal, &action, nullptr);
    }
    std::atexit([] { tell({.order = current_order}); });
    // Its first call loads a library, which a handler should not.
    std::array<void*, 1> stack{};
    backtrace(stack.data(), stack.size());
}

Responsibility::Responsibility(std::uint64_t order)
    : earlier_(std::exchange(current_order, order)) {
    give_this_thread_a_spare_stack();
}

Responsibility::~Responsibility() {
    current_order = earlier_;
}

} // namespace bp::runner
