// The tape step, with its encoder and decoder.
#include "footage.hpp"

namespace bp::test {
namespace {

void video_tape(benchmark::State& state, const std::string& standard, const std::string& step,
                int most_ms) {
    constexpr int frames = 50;
    const std::string source =
        "pattern:type=ueit,standard=" + standard + ",frames=" + std::to_string(frames);
    Outcome best{.seconds = 1e9};
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 3; ++turn) {
            const Outcome outcome =
                checked(backporch({"render", "--from", source, "-f", step, "--to", "null"}));
            best = std::ranges::min(best, outcome, {}, &Outcome::seconds);
        }
    }
    const double ms = best.seconds * 1000 / frames;
    state.counters["ms_a_frame"] = ms;
    state.counters["cpu_ms_a_frame"] = best.cpu_seconds * 1000 / frames;
    judge(state, ms <= most_ms, "a frame in " + std::to_string(most_ms) + " ms");
}
BENCHMARK_CAPTURE(video_tape, vhs_625, "625", "tape", 40)->Apply(once);
BENCHMARK_CAPTURE(video_tape, vhs_525, "525", "tape", 33)->Apply(once);
BENCHMARK_CAPTURE(video_tape, super_vhs_625, "625", "tape:format=s-vhs", 40)->Apply(once);
BENCHMARK_CAPTURE(video_tape, fifth_generation, "625", "tape:generations=5", 100)->Apply(once);

} // namespace
} // namespace bp::test
