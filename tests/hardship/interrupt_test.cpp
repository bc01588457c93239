// Ctrl+C in each command that can take long.
#include "base/text.hpp"
#include "mishaps.hpp"

#include <csignal>
#include <fstream>
#include <span>

namespace bp::test {
namespace {

struct LongCall {
    const char* name;
    /// It runs in an empty folder.
    const char* words;
};

struct Interrupted : testing::TestWithParam<LongCall> {};

/// In hundredths of a second, with that of the children that have ended.
long processor_time_of(const Process& process) {
    std::string line;
    std::getline(std::ifstream("/proc/" + std::to_string(process.id()) + "/stat"), line);
    const std::vector<std::string> fields = base::split(line.substr(line.rfind(')') + 2), ' ');
    constexpr int first_time = 11;
    long sum = 0;
    for (const std::string& field : std::span(fields).subspan(first_time, 4)) {
        sum += std::stol(field);
    }
    return sum;
}

TEST_P(Interrupted, EndsSoonAndLeavesNothing) {
    const Scratch scratch;
    Process process(joined({"env", "-C", scratch.path(), "TMPDIR=" + scratch / "", program_path()},
                           base::split(GetParam().words, ' ')));
    wait_for("work", [&] { return process.has_ended() || processor_time_of(process) >= 40; });
    const double spent = static_cast<double>(processor_time_of(process)) / 100;
    process.send(SIGINT);
    const Outcome outcome = process.wait();
    EXPECT_EQ(outcome.status, 128 + SIGINT) << outcome.err;
    EXPECT_LT(outcome.cpu_seconds - spent, 10);
    EXPECT_THAT(scratch.names(), IsEmpty());
}

#define ENDLESS " --from bars:standard=625,frames=1000000 "
constexpr std::array long_calls{
    LongCall{"sequence", "render" ENDLESS "-o a%06d.png --numbers n.csv"},
    LongCall{"transport_stream", "render" ENDLESS "--to ts -o a.ts"},
    LongCall{"tbc", "render" ENDLESS "-f composite-encode -o a.tbc"},
    LongCall{"delivery", "render" ENDLESS "--delivery master -o a.mov"},
    LongCall{"measure", "measure" ENDLESS "-f its -f composite-encode -m its -o a.html"},
    LongCall{"qc", "qc" ENDLESS "-o a.html"},
    LongCall{"scope", "scope --from demo -f convert:to=576i25 -f composite-encode -f "
                      "tape:generations=10 -f tape:generations=10 -f composite-decode:method=3d -s "
                      "waveform --frame 9 -o a.png"},
    LongCall{"lesson_clip", "lessons export tape --seconds 60 -o a.mov"},
    LongCall{"lesson_check", "lessons check tape transmitter compression secam"}};
#undef ENDLESS
INSTANTIATE_TEST_SUITE_P(All, Interrupted, testing::ValuesIn(long_calls),
                         [](const auto& each) { return each.param.name; });

TEST(InterruptedCheck, OfAPluginLeavesNothing) {
    const Scratch scratch;
    const Mishaps mishaps(scratch.path());
    mishaps.order("hold");
    mishaps.order("unreached");
    Process process({"env", "TMPDIR=" + scratch / "", program_path(), "plugins", "check",
                     build_folder() / "bin/plugins/raw.so"});
    mishaps.await_taking("unreached");
    process.send(SIGINT);
    mishaps.lift("hold");
    EXPECT_EQ(process.wait().status, 128 + SIGINT);
    EXPECT_THAT(scratch.names(), IsEmpty());
}

} // namespace
} // namespace bp::test
