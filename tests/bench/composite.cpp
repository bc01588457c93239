// Composite video: encoding beside hacktv, decoding, and the whole chain in the window.
#include "footage.hpp"

namespace bp::test {
namespace {

constexpr int few_frames = 25;
constexpr int many_frames = 275;

/// The demo with grain, at that size and rate, in a form that both programs read with no work.
std::string clip_of(const Scratch& scratch, int lines, int frames) {
    const std::string part = scratch / "part.y4m";
    if (!std::filesystem::exists(part)) {
        grainy(part,
               lines == 625 ? "scale=720:576:interl=1,setdar=4/3,"
                            : "scale=720:486:interl=1,setdar=4/3,",
               {"-pix_fmt", "yuv422p"});
    }
    std::string path = scratch / (std::to_string(frames) + ".y4m");
    ffmpeg({"-r", lines == 625 ? "25" : "30000/1001", "-stream_loop", "-1", "-i", part, "-frames:v",
            std::to_string(frames), "-vf", lines == 625 ? "setfield=tff" : "setfield=bff", path});
    return path;
}

struct Cost {
    double seconds = 1e9;
    double cpu_seconds = 1e9;

    void keep_least(const Outcome& outcome) {
        seconds = std::min(seconds, outcome.seconds);
        cpu_seconds = std::min(cpu_seconds, outcome.cpu_seconds);
    }
};

/// Start-up drops out of the difference between a long clip and a short one.
void composite_encode(benchmark::State& state, const std::string& system, const char* rate,
                      double target) {
    const Scratch scratch;
    const int lines = system == "ntsc" ? 525 : 625;
    const std::array clips{clip_of(scratch, lines, few_frames),
                           clip_of(scratch, lines, many_frames)};
    std::array<Cost, 2> ours;
    std::array<Cost, 2> theirs;
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 6; ++turn) {
            const std::string& clip = clips.at(turn % 2);
            ours.at(turn % 2).keep_least(checked(backporch(
                {"render", clip, "-f", "composite-encode:system=" + system, "--to", "null"})));
            theirs.at(turn % 2).keep_least(
                checked(run({"hacktv", "-m", system, "-s", rate, "-t", "int16", "-o",
                             "file:/dev/null", "ffmpeg:" + clip})));
        }
    }
    const auto fps_of = [](const std::array<Cost, 2>& costs) {
        return (many_frames - few_frames) / (costs[1].seconds - costs[0].seconds);
    };
    state.counters["fps"] = fps_of(ours);
    state.counters["hacktv_fps"] = fps_of(theirs);
    state.counters["ratio"] = fps_of(ours) / fps_of(theirs);
    state.counters["cpu_ratio"] = (theirs[1].cpu_seconds - theirs[0].cpu_seconds) /
                                  (ours[1].cpu_seconds - ours[0].cpu_seconds);
    judge(state, fps_of(ours) >= target * fps_of(theirs),
          target == 2 ? "twice hacktv" : "4 times hacktv");
}
BENCHMARK_CAPTURE(composite_encode, pal, "pal", "16000000", 2)->Apply(once);
BENCHMARK_CAPTURE(composite_encode, ntsc, "ntsc", "14318182", 2)->Apply(once);
BENCHMARK_CAPTURE(composite_encode, secam, "secam", "17734375", 4)->Apply(once);

/// From a file with noise, so that the timebase corrector has work too.
void composite_decode(benchmark::State& state, const std::string& system,
                      const std::string& method) {
    const Scratch scratch;
    const int lines = system == "ntsc" ? 525 : 625;
    const std::string path = scratch / "signal.cvbs";
    checked(backporch({"render", clip_of(scratch, lines, many_frames), "-f",
                       "composite-encode:system=" + system, "-f", "channel:snr-db=45,jitter-ns=20",
                       "-o", path}));
    Cost cost;
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 3; ++turn) {
            cost.keep_least(checked(backporch(
                {"render", path, "-f", "composite-decode:method=" + method, "--to", "null"})));
        }
    }
    state.counters["fps"] = many_frames / cost.seconds;
    judge(state, many_frames / cost.seconds >= (lines == 625 ? 25 : 30), "real time");
}
BENCHMARK_CAPTURE(composite_decode, pal_2d, "pal", "2d")->Apply(once);
BENCHMARK_CAPTURE(composite_decode, pal_3d, "pal", "3d")->Apply(once);
BENCHMARK_CAPTURE(composite_decode, ntsc_3d, "ntsc", "3d")->Apply(once);
BENCHMARK_CAPTURE(composite_decode, secam, "secam", "2d")->Apply(once);

/// With the line scope and the vectorscope of the Composite workspace.
void composite_in_the_window(benchmark::State& state, const std::string& system) {
    const Screen screen;
    play(state, screen, clip_of(screen.scratch, system == "ntsc" ? 525 : 625, 500),
         {"-f", "composite-encode:system=" + system, "-f", "channel:snr-db=40,diff-phase=20", "-f",
          "composite-decode", "--workspace", "composite"});
}
BENCHMARK_CAPTURE(composite_in_the_window, pal, "pal")->Apply(once);
BENCHMARK_CAPTURE(composite_in_the_window, ntsc, "ntsc")->Apply(once);
BENCHMARK_CAPTURE(composite_in_the_window, secam, "secam")->Apply(once);

} // namespace
} // namespace bp::test
