// The workers on plain threads, whose order of events TSan can see.
#include "host/workers.hpp"

#include <condition_variable>
#include <deque>
#include <future>
#include <thread>
#include <utility>
#include <vector>

namespace bp::host {

struct Workers::Arena {
    /// It ends only once nothing is waiting.
    void serve(const std::stop_token& stop) {
        std::unique_lock lock(mutex);
        while (posted.wait(lock, stop, [this] { return !waiting.empty(); })) {
            std::function<void()> work = std::move(waiting.front());
            waiting.pop_front();
            lock.unlock();
            std::exchange(work, {})();
            lock.lock();
        }
    }

    int count = 0;
    std::mutex mutex;
    std::condition_variable_any posted;
    std::deque<std::function<void()>> waiting;
    std::vector<std::jthread> threads;
};

Workers::Workers(int count) : arena_(std::make_unique<Arena>()) {
    constexpr int enough_to_collide = 4;
    arena_->count = count > 0 ? count : enough_to_collide;
    arena_->threads.resize(arena_->count);
    for (std::jthread& thread : arena_->threads) {
        thread = std::jthread([this](const std::stop_token& stop) { arena_->serve(stop); });
    }
}

Workers::~Workers() {
    arena_->threads.clear();
}

int Workers::count() const {
    return arena_->count;
}

void Workers::post(std::function<void()> work) {
    const std::lock_guard lock(arena_->mutex);
    arena_->waiting.push_back(std::move(work));
    arena_->posted.notify_one();
}

void Workers::parallel_for(int count, const std::function<void(int)>& body) {
    const auto every_other = [&](int first) {
        for (int index = first; index < count; index += 2) {
            body(index);
        }
    };
    auto odd =
        std::async(arena_->count > 1 ? std::launch::async : std::launch::deferred, every_other, 1);
    every_other(0);
    odd.get();
}

} // namespace bp::host
