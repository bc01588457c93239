#include "host/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <condition_variable>
#include <mutex>

namespace bp::host {

struct Workers::Arena {
    // TBB counts the main thread, which never joins this arena.
    explicit Arena(int workers)
        : count(workers), limit(tbb::global_control::max_allowed_parallelism, workers + 1),
          tasks(workers, 0) {}

    int count;
    tbb::global_control limit;
    tbb::task_arena tasks;
    std::mutex mutex;
    std::condition_variable idle;
    int posted = 0;
};

Workers::Workers(int count)
    : arena_(std::make_unique<Arena>(count > 0 ? count : tbb::info::default_concurrency())) {}

Workers::~Workers() {
    std::unique_lock lock(arena_->mutex);
    arena_->idle.wait(lock, [this] { return arena_->posted == 0; });
}

int Workers::count() const {
    return arena_->count;
}

void Workers::post(std::function<void()> work) {
    {
        const std::lock_guard lock(arena_->mutex);
        ++arena_->posted;
    }
    arena_->tasks.enqueue([&arena = *arena_, work = std::move(work)] {
        work();
        const std::lock_guard lock(arena.mutex);
        --arena.posted;
        arena.idle.notify_all();
    });
}

void Workers::parallel_for(int count, const std::function<void(int)>& body) {
    arena_->tasks.execute(
        [&] { tbb::this_task_arena::isolate([&] { tbb::parallel_for(0, count, body); }); });
}

} // namespace bp::host
