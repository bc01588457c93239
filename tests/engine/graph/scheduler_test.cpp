#include "graph/runs.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/trial.hpp"

#include <latch>

namespace bp::test {
namespace {

using graph::Priority;
using graph::Task;

/// Notes which frames are run, and holds frame 0 until it is let go or cancelled.
struct Log {
    std::mutex mutex;
    std::vector<std::int64_t> frames;
    std::latch holding{1};
    std::atomic<bool> let_go = false;
    std::atomic<bool> saw_cancel = false;
};

struct Logger : Node {
    Logger(Setup& /*setup*/, Log* into) : log(into) {}
    [[nodiscard]] Frame render(const Call& call) const override {
        if (call.frame_number() == 0) {
            log->holding.count_down();
            while (!log->let_go && call.handle()->host->cancelled(call.handle()) == 0) {
                std::this_thread::yield();
            }
            log->saw_cancel = !log->let_go;
            call.stop_if_cancelled();
        }
        const std::lock_guard lock(log->mutex);
        log->frames.push_back(call.frame_number());
        return call.input();
    }
    Log* log;
};

struct Scheduler : testing::Test {
    graph::NodeRef logged(const graph::NodeRef& input) {
        const auto plugin = graph::built_in(define<Logger>({.id = "logger"}, &log), "");
        return graph::Builder(trial.engine).make({.plugin = plugin, .inputs = {input}});
    }
    graph::Ticket ask(const graph::NodeRef& node, std::int64_t frame,
                      Priority priority = Priority::viewer) {
        return trial.engine.scheduler.request(node, Task::frame(frame), priority);
    }

    Log log;
    Trial trial{
        {.threads = 1, .budget_bytes = 64 << 20, .retention = graph::Retention::everything}};
};

TEST_F(Scheduler, RunsByPriorityThenInOrder) {
    const auto node = logged(trial.chain({"count"}));
    const auto first = ask(node, 0);
    log.holding.wait();
    const std::array tickets{ask(node, 1, Priority::background), ask(node, 2, Priority::scopes),
                             ask(node, 4), ask(node, 3), ask(node, 5, Priority::sound)};
    log.let_go = true;
    for (const graph::Ticket& ticket : tickets) {
        EXPECT_TRUE(ticket.wait());
    }
    EXPECT_THAT(log.frames, ElementsAre(0, 5, 4, 3, 2, 1));
}

TEST_F(Scheduler, CancelsWhatNobodyWaitsFor) {
    const auto node = logged(trial.chain({"count"}));
    auto running = ask(node, 0);
    log.holding.wait();
    auto waiting = ask(node, 1);
    auto shared = ask(node, 2);
    const auto kept = ask(node, 2);
    waiting = {};
    shared = {};
    running = {};
    EXPECT_TRUE(kept.wait());
    EXPECT_TRUE(log.saw_cancel);
    EXPECT_THAT(log.frames, ElementsAre(2));
}

TEST_F(Scheduler, KeepsWhatAnEditDidNotTouch) {
    const graph::Builder builder(trial.engine);
    for (const int amount : {1, 2, 3}) {
        const auto spec = Spec::parse("add:amount=" + std::to_string(amount));
        const auto node = builder.add(BP_KIND_STEP, spec, logged(trial.chain({"count"})));
        EXPECT_EQ(trial.value(node, 7), 7 + amount);
    }
    EXPECT_THAT(log.frames, ElementsAre(7));
}

TEST_F(Scheduler, KeepsTheCacheWithinTheBudget) {
    const auto node = logged(trial.chain({"demo:frames=60"}));
    for (int number = 1; number < 60; ++number) {
        trial.frame(node, number);
        ASSERT_LE(trial.engine.pools->in_use(), trial.engine.pools->budget());
    }
    EXPECT_LT(trial.engine.pools->resident(), std::size_t{140} << 20);
    trial.frame(node, 59);
    trial.frame(node, 1);
    EXPECT_EQ(log.frames.size(), 60);
}

TEST(SinglePass, KeepsOnlyRecentFramesOfWhatItReadsTwice) {
    const Scratch scratch;
    const auto peak_over = [&](const std::string& frames) {
        const std::string path = scratch / (frames + ".dv");
        backporch({"render", "--from", "pattern:type=black,frames=" + frames, "-o", path});
        // ASan would hold on to freed memory.
        return run({"env", "ASAN_OPTIONS=quarantine_size_mb=0", program_path(), "render", path,
                    "--to", "null"})
            .peak_kilobytes;
    };
    // Pictures and sound both read the packets, of which 130 more would take 75 MB.
    EXPECT_LT(peak_over("170"), peak_over("40") + 25'000);
}

TEST_F(Scheduler, RefusesAFrameThatDoesNotExist) {
    EXPECT_THAT(failure_of([&] { trial.frame(trial.chain({"count"}), 100); }), HasSubstr("100"));
}

TEST_F(Scheduler, AStoppedRenderLeavesNothing) {
    const Scratch scratch;
    std::stop_source stop;
    const graph::Watch watch{.stop = stop.get_token(),
                             .progress = [&](const auto& /*sink*/, std::int64_t done) {
                                 if (done == 10) {
                                     stop.request_stop();
                                 }
                             }};
    EXPECT_EQ(failure_of([&] {
                  render(trial.engine, trial.chain({"count"}), {}, {scratch / "a.y4m"}, watch);
              }),
              "the work was stopped");
    EXPECT_THAT(scratch.names(), IsEmpty());
}

} // namespace
} // namespace bp::test
