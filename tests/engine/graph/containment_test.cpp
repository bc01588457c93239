// What becomes of the engine when a plugin in its own process goes wrong.
#include "support/matchers.hpp"
#include "support/trial.hpp"

namespace bp::test {
namespace {

struct Contained : testing::Test, Trial {
    Contained()
        : Trial({.threads = 4, .plugins = {.patience = host::Seconds(3)}}, Where::contained) {
        engine.registry.add_place(build_folder() / "tests/faulty-plugins");
        engine.registry.log().clear();
    }

    /// All at once, so that the fault takes others with it. Gives the failures.
    std::vector<std::string> failures_among(const graph::NodeRef& node, int frames) {
        std::vector<graph::Ticket> tickets(frames);
        for (int number = 0; number < frames; ++number) {
            tickets[number] = engine.scheduler.request(node, graph::Task::frame(number));
        }
        std::vector<std::string> failures;
        for (int number = 0; number < frames; ++number) {
            if (const auto made = attempt([&] { return tickets[number].wait(); })) {
                EXPECT_EQ(made->plane<std::uint8_t>(0).at(1, 0), number);
            } else {
                EXPECT_EQ(made.error().cause(), Failure::Cause::failed);
                failures.emplace_back(made.error().what());
            }
        }
        return failures;
    }
};

TEST_F(Contained, OnlyTheFrameAtFaultFails) {
    for (const auto& [id, words] : std::map<std::string, std::string>{
             {"crash", "it crashed with SIGSEGV, a bad access to address 0x0"},
             {"crash-in-loop", "it crashed with SIGSEGV"},
             {"recurse", "it crashed with SIGSEGV"},
             {"hang", "it hung: after 3 s without an answer it was ended with SIGKILL"},
             {"throw", "it tripped"},
             {"exit", "it ended its process, with exit status 0"},
             {"overrun", "it wrote outside the frame, past the end of plane 1 (SIGSEGV)"},
             {"underrun", "it wrote outside the frame, before the start of plane 0"},
             {"write-input", "it wrote to an input"}}) {
        EXPECT_THAT(failures_among(chain({"count", id}), 20),
                    ElementsAre(AllOf(testing::StartsWith(id + ", frame 5: "), HasSubstr(words))));
    }
}

TEST_F(Contained, ACrashNamesItsLineAndKeepsWhatWasPrinted) {
    const std::string source = read_file(source_folder() / "tests/engine/trial-plugins/faulty.cpp");
    const auto line =
        1 + std::ranges::count(source.substr(0, source.find("This is the line")), '\n');
    EXPECT_THAT(failure_of([&] { frame(chain({"count", "crash"}), 5); }),
                testing::EndsWith(", in faulty.cpp:" + std::to_string(line)));
    const auto lines = engine.registry.log().lines();
    ASSERT_EQ(lines.size(), 2);
    EXPECT_EQ(lines[0].text, "last words");
    EXPECT_THAT(lines[1].source + ": " + lines[1].text, HasSubstr("crash, frame 5: it crashed"));
}

TEST_F(Contained, ValuesOutOfRangeAreRefused) {
    EXPECT_EQ(failure_of([&] { frame(chain({"bars", "out-of-range"}), 5); }),
              "out-of-range, frame 5: it delivered a value out of range: 65535 at 0, 0 of plane 0, "
              "where 10 bits hold up to 1023");
    EXPECT_THAT(failure_of([&] {
                    std::ignore =
                        engine.scheduler
                            .request(chain({"bars", "no-number"}), graph::Task::sound({10, 20}))
                            .wait();
                }),
                HasSubstr("NaN at sample 13 of channel 2"));
}

TEST_F(Contained, ACrashInSetUpFailsTheChainAndSparesItsNeighbours) {
    const auto sound = chain({"count", "sound"});
    EXPECT_EQ(value(sound, 1), 1);
    EXPECT_THAT(failure_of([&] { chain({"count", "born-bad"}); }),
                HasSubstr("born-bad: it crashed with SIGSEGV"));
    EXPECT_EQ(value(sound, 2), 2);
}

TEST_F(Contained, StateThatACrashTookIsMadeAgain) {
    const auto node = chain({"count", "counter"});
    EXPECT_EQ(value(node, 22), 2);
    EXPECT_THAT(failure_of([&] { value(node, 7); }), HasSubstr("counter, frame 5: it crashed"));
    EXPECT_EQ(value(node, 23), 3);
}

TEST_F(Contained, EveryBufferComesBack) {
    for (const char* id : {"sound", "crash", "underrun"}) {
        failures_among(chain({"count", id}), 20);
    }
    // The nodes' own destruction is still on its way.
    for (int turn = 0; turn < 1000 && engine.pools->in_use() > 0; ++turn) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
        engine.forget_unused();
    }
    EXPECT_EQ(engine.pools->in_use(), 0);
}

} // namespace
} // namespace bp::test
