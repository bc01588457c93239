// Trouble for the programs that a test starts, made by shim.c.
#pragma once

#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <thread>

namespace bp::test {

template <typename Condition> void wait_for(const std::string& what, const Condition& holds) {
    for (int turn = 0; !holds(); ++turn) {
        if (turn == 12'000) {
            throw std::runtime_error("waited in vain for " + what);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
}

/// The orders are:
///   room       the bytes that a process may write below `disk`
///   hold       writing there waits
///   unreached  is taken away by the first write there
///   vkNAME     that function gives this error once; vkNAME.always, every time
class Mishaps {
public:
    explicit Mishaps(const std::filesystem::path& disk) {
        setenv("LD_PRELOAD", (build_folder() / "tests/shim.so").c_str(), 1);
        setenv("SHIM_ORDERS", orders_.path().c_str(), 1);
        setenv("SHIM_DISK", std::filesystem::weakly_canonical(disk).c_str(), 1);
    }
    Mishaps(const Mishaps&) = delete;
    Mishaps& operator=(const Mishaps&) = delete;
    ~Mishaps() { unsetenv("LD_PRELOAD"); }

    void order(const std::string& name, std::int64_t number = 0) const {
        lift(name);
        std::filesystem::create_symlink(std::to_string(number), orders_ / name);
    }
    void lift(const std::string& name) const { std::filesystem::remove(orders_ / name); }
    void await_taking(const std::string& name) const {
        wait_for(name, [&] { return !std::filesystem::is_symlink(orders_ / name); });
    }

private:
    Scratch orders_;
};

inline Arguments joined(Arguments first, const Arguments& more) {
    first.insert(first.end(), more.begin(), more.end());
    return first;
}

} // namespace bp::test
