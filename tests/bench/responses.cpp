// How soon the program starts and seeks, how it plays in reverse, and what a second thread gives.
#include "footage.hpp"
#include "graph/builder.hpp"
#include "support/trial.hpp"

#include <chrono>
#include <thread>

namespace bp::test {
namespace {

/// Twenty seconds of 1080i at the usual rate of such a file.
std::string long_gop(const Scratch& scratch, const std::string& codec, const char* group) {
    const Arguments mpeg2{"-c:v",     "mpeg2video", "-pix_fmt", "yuv422p", "-b:v", "50M",
                          "-maxrate", "50M",        "-bufsize", "17M",     "-bf",  "2"};
    const Arguments h264{"-c:v",     "libx264", "-pix_fmt", "yuv420p", "-b:v",    "12M",
                         "-maxrate", "12M",     "-bufsize", "6M",      "-preset", "veryfast"};
    Arguments options = codec == "mpeg2" ? mpeg2 : h264;
    options.insert(options.end(),
                   {"-flags", "+ildct+ilme", "-g", group, "-sc_threshold", "0", "-an"});
    const std::string part = grainy(scratch / "part.mkv", "", options);
    std::string path = scratch / "whole.mov";
    ffmpeg({"-stream_loop", "9", "-i", part, "-c", "copy", path});
    return path;
}

/// From starting the program until its viewer has a picture.
void first_picture(benchmark::State& state, bool has_clip) {
    const Screen screen;
    Arguments arguments;
    if (has_clip) {
        arguments.push_back(long_gop(screen.scratch, "h264", "50"));
    }
    std::array<double, 5> seconds{};
    while (state.KeepRunning()) {
        for (double& each : seconds) {
            const auto start = std::chrono::steady_clock::now();
            const std::string marks =
                screen.scratch / std::to_string(start.time_since_epoch().count());
            const Process window(
                screen.command({"BACKPORCH_LANDMARKS=" + marks, program_path()}, arguments));
            wait_until("a picture", [&] {
                return std::filesystem::exists(marks) &&
                       read_file(marks).find("tile0.shown\tyes") != std::string::npos;
            });
            each = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        }
    }
    std::ranges::sort(seconds);
    state.counters["median_s"] = seconds[2];
    judge(state, seconds[2] < 1, "within 1 s");
}
BENCHMARK_CAPTURE(first_picture, demo, false)->Apply(once);
BENCHMARK_CAPTURE(first_picture, h264, true)->Apply(once);

/// To the last frame of each group, which is the worst, as the viewer asks for it.
void seek(benchmark::State& state, const char* codec, const char* group) {
    const Scratch scratch;
    Trial trial;
    const graph::Builder builder(trial.engine);
    const graph::NodeRef source = builder.open({.path = long_gop(scratch, codec, group)});
    const graph::NodeRef shown =
        builder.add(BP_KIND_STEP, Spec::parse("deinterlace:rate=frame"), source);
    trial.engine.scheduler.expect_far_jumps(true);
    std::vector<double> times;
    while (state.KeepRunning()) {
        for (const int part : {7, 2, 9, 4, 0, 6, 3}) {
            const auto start = std::chrono::steady_clock::now();
            benchmark::DoNotOptimize(trial.frame(shown, (50 * part) + (std::stoi(group) - 1)));
            times.push_back(
                std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
                    .count());
        }
    }
    std::ranges::sort(times);
    state.counters["median_ms"] = times[times.size() / 2];
    state.counters["worst_ms"] = times.back();
    judge(state, times.back() < 300, "within 300 ms");
}
BENCHMARK_CAPTURE(seek, mpeg2_every_12, "mpeg2", "12")->Apply(once);
BENCHMARK_CAPTURE(seek, h264_every_25, "h264", "25")->Apply(once);
BENCHMARK_CAPTURE(seek, h264_every_50, "h264", "50")->Apply(once);

void play_in_reverse(benchmark::State& state, const char* codec, const char* group) {
    const Screen screen;
    const std::string file = screen.scratch / "stats.json";
    Window window(screen, {long_gop(screen.scratch, codec, group), "--stats", file},
                  Window::Checks::none);
    window.keys({"k", "End"});
    window.await("frame", "499");
    window.await("settled", "yes");
    while (state.KeepRunning()) {
        window.keys({"j"});
        // Looking sooner would take time from it.
        std::this_thread::sleep_for(std::chrono::seconds(20));
        window.await("frame", "0");
    }
    checked(window.quit());
    const auto stats = nlohmann::json::parse(read_file(file));
    state.counters["frames_dropped"] = stats["frames_dropped"].get<double>();
    judge(state, stats["frames_dropped"] == 0 && stats["frames_shown"] >= 499, "every frame");
}
BENCHMARK_CAPTURE(play_in_reverse, mpeg2_every_12, "mpeg2", "12")->Apply(once);
BENCHMARK_CAPTURE(play_in_reverse, h264_every_50, "h264", "50")->Apply(once);

void two_threads(benchmark::State& state, const Arguments& chain) {
    std::array best{1e9, 1e9};
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 6; ++turn) {
            Arguments arguments{"render", "--to", "null", "--threads",
                                std::to_string(1 + (turn % 2))};
            arguments.insert(arguments.end(), chain.begin(), chain.end());
            best.at(turn % 2) = std::min(best.at(turn % 2), checked(backporch(arguments)).seconds);
        }
    }
    state.counters["ratio"] = best[0] / best[1];
    judge(state, best[0] / best[1] >= 1.8, "1.8 times one thread");
}
BENCHMARK_CAPTURE(two_threads, composite,
                  Arguments{"--from", "demo:frames=100", "-f", "convert:to=576i25", "-f",
                            "composite-encode", "-f", "channel:snr-db=40", "-f",
                            "composite-decode"})
    ->Apply(once);
BENCHMARK_CAPTURE(two_threads, standards_conversion,
                  Arguments{"--from", "demo:frames=75", "-f",
                            "convert:to=486i29.97,motion=compensate"})
    ->Apply(once);
BENCHMARK_CAPTURE(two_threads, dv100,
                  Arguments{"--from", "demo:frames=75", "-f", "legalise", "-f",
                            "codec:codec=dv100"})
    ->Apply(once);

} // namespace
} // namespace bp::test
