// The DV100 codec beside FFmpeg's, as whole programs on both processors.
#include "footage.hpp"
#include "support/photographs.hpp"

#include <fstream>

namespace bp::test {
namespace {

constexpr int pan_frames = 50;

/// The best of five turns each, taken by turns. Returns how many times as fast ours is.
double race(benchmark::State& state, int frames, const Arguments& ours, Arguments theirs) {
    theirs.insert(theirs.begin(), {"ffmpeg", "-nostdin", "-y"});
    double our_seconds = 1e9;
    double their_seconds = 1e9;
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 5; ++turn) {
            our_seconds = std::min(our_seconds, checked(backporch(ours)).seconds);
            their_seconds = std::min(their_seconds, checked(run(theirs)).seconds);
        }
    }
    state.counters["fps"] = frames / our_seconds;
    state.counters["ffmpeg_fps"] = frames / their_seconds;
    return state.counters["ratio"] = their_seconds / our_seconds;
}

void dv100_decode(benchmark::State& state) {
    const Scratch scratch;
    const std::string pan = write_pan({.frames = pan_frames}, scratch / "pan.y4m");
    ffmpeg({"-i", pan, "-f", "lavfi", "-i", "sine=r=48000", "-shortest", "-ac", "2", "-flags",
            "+ildct", "-top", "1", scratch / "part.dv"});
    const std::string part = read_file(scratch / "part.dv");
    // Never whole in memory: programs started later would inherit the peak as their own.
    constexpr int turns = 20;
    std::ofstream tape(scratch / "tape.dv", std::ios::binary);
    for (int turn = 0; turn < turns; ++turn) {
        tape << part;
    }
    tape.close();
    const double ratio = race(state, static_cast<int>(turns * part.size() / 576000),
                              {"render", scratch / "tape.dv", "--to", "null"},
                              {"-i", scratch / "tape.dv", "-f", "null", "-"});
    judge(state, ratio >= 1.3, "1.3 times FFmpeg");
}
BENCHMARK(dv100_decode)->Apply(once);

void dv100_encode(benchmark::State& state, const std::string& quality, int frames) {
    const Scratch scratch;
    const std::string pan = write_pan({.frames = frames}, scratch / "pan.y4m");
    const double ratio = race(
        state, frames,
        {"render", pan, "--to", "dv100:quality=" + quality, "--force", "-o", scratch / "ours.dv"},
        {"-i", pan, "-flags", "+ildct", "-top", "1", scratch / "theirs.dv"});
    if (quality == "normal") {
        judge(state, ratio >= 1.5, "1.5 times FFmpeg");
    }
}
BENCHMARK_CAPTURE(dv100_encode, normal, "normal", 3 * pan_frames)->Apply(once);
BENCHMARK_CAPTURE(dv100_encode, fast, "fast", 3 * pan_frames)->Apply(once);
BENCHMARK_CAPTURE(dv100_encode, best, "best", pan_frames)->Apply(once);

} // namespace
} // namespace bp::test
