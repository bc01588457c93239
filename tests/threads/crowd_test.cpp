// Many threads at once on the scheduler and the player, which their other tests keep to one.
#include "playback/player.hpp"
#include "support/chain.hpp"
#include "support/matchers.hpp"
#include "support/trial.hpp"

#include <random>
#include <thread>

namespace bp::test {
namespace {

/// "total" has state, and starts anew at every tenth frame.
int total_at(int number) {
    int sum = 0;
    for (int each = number - (number % 10); each <= number; ++each) {
        sum += each;
    }
    return sum % 251;
}

void ask_at_random(Trial& trial, unsigned seed) {
    std::mt19937 random(seed);
    for (int turn = 0; turn < 30; ++turn) {
        const auto amount = static_cast<int>(random() % 4);
        const auto node = trial.chain({"count", "total", "add:amount=" + std::to_string(amount)});
        std::vector<std::pair<int, graph::Ticket>> asked(8);
        for (auto& [number, ticket] : asked) {
            number = static_cast<int>(random() % 100);
            ticket = trial.engine.scheduler.request(
                node, graph::Task::frame(number),
                random() % 2 == 0 ? graph::Priority::viewer : graph::Priority::background);
        }
        asked.resize(1 + (random() % asked.size()));
        for (const auto& [number, ticket] : asked) {
            EXPECT_EQ(code_at(ticket.wait(), 0, 0, 0), total_at(number) + amount);
        }
        if (turn % 7 == 0) {
            trial.engine.forget_unused();
        }
    }
}

TEST(Crowd, AsksForFramesGivesThemUpAndBuildsChains) {
    for (const auto retention :
         {graph::Retention::everything, graph::Retention::what_is_read_twice}) {
        Trial trial({.threads = 4, .budget_bytes = 256 << 10, .retention = retention});
        std::array<std::jthread, 4> callers;
        unsigned seed = 625;
        for (std::jthread& caller : callers) {
            caller = std::jthread(ask_at_random, std::ref(trial), ++seed);
        }
    }
}

struct DeafSpeaker : playback::Speaker {
    bool start(int /*rate*/) override { return true; }
    void stop() override {}
    void queue(std::span<const float> /*samples*/) override {}
    [[nodiscard]] std::int64_t backlog() const override { return 0; }
};

TEST(Crowd, PlaysSeeksAndChangesItsChainWithoutWaiting) {
    Trial trial({.threads = 4, .retention = graph::Retention::everything});
    DeafSpeaker speaker;
    playback::Player player(trial.engine, speaker, [] {});
    std::mt19937 random(625);
    double now = 1000;
    int amount = 0;
    for (int turn = 0; turn < 200; ++turn) {
        if (turn % 10 == 0) {
            amount = static_cast<int>(random() % 4);
            const auto node =
                trial.chain({"count", "total", "add:amount=" + std::to_string(amount)});
            player.set_feeds(node, {{"picture", node}});
        }
        player.transport.seek(static_cast<std::int64_t>(random() % 100));
        player.transport.shuttle(random() % 2 == 0 ? 1 : -1);
        for (int update = 0; update < 10; ++update) {
            player.update(now += 0.02);
            std::this_thread::sleep_for(std::chrono::microseconds(random() % 500));
        }
    }
    player.transport.stop();
    player.transport.seek(57);
    for (player.update(now); !player.is_settled(); player.update(now += 0.001)) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    EXPECT_EQ(code_at(**player.shown("picture"), 0, 0, 0), total_at(57) + amount);
}

} // namespace
} // namespace bp::test
