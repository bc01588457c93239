// Shows that this build sees a race between the scheduler's jobs.
#include "support/matchers.hpp"
#include "support/trial.hpp"

#include <thread>

namespace bp::test {
namespace {

struct Racer : Node {
    explicit Racer(Setup& /*setup*/) {}
    [[nodiscard]] Frame render(const Call& call) const override {
        // Relaxed, so that meeting puts the two jobs in no order.
        arrived.fetch_add(1, std::memory_order_relaxed);
        while (arrived.load(std::memory_order_relaxed) < 2) {
            std::this_thread::yield();
        }
        ++unguarded;
        return call.input();
    }
    mutable std::atomic<int> arrived = 0;
    mutable int unguarded = 0;
};

void run_a_race() {
    Trial trial({.threads = 2});
    const auto node = graph::Builder(trial.engine)
                          .make({.plugin = graph::built_in(define<Racer>({.id = "racer"}), ""),
                                 .inputs = {trial.chain({"count"})}});
    const auto other = trial.engine.scheduler.request(node, graph::Task::frame(1));
    trial.frame(node, 0);
    std::ignore = other.wait();
}

TEST(PlantedRaceDeathTest, EndsTheRun) {
    EXPECT_DEATH(run_a_race(), "ThreadSanitizer: data race.*render .*planted_test.cpp");
}

} // namespace
} // namespace bp::test

/// The first race ends the program.
extern "C" [[gnu::visibility("default")]] const char* __tsan_default_options() { // NOLINT
    return "halt_on_error=1";
}
