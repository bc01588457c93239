// Playback in the window, the letterbox render beside FFmpeg's, and memory.
#include "footage.hpp"
#include "support/screen.hpp"
#include "targets.hpp"

#include <nlohmann/json.hpp>

#include <sstream>
#include <thread>
#include <unistd.h>

namespace bp::test {
namespace {

constexpr const char* letterbox_step = "convert:to=576i25,aspect=4:3,fit=letterbox";

void play_through_the_letterbox(benchmark::State& state) {
    play_dvcpro_hd(state, {"-f", letterbox_step});
}
BENCHMARK(play_through_the_letterbox)->Apply(once);

double cpu_seconds_of(pid_t process) {
    const std::string line = read_file("/proc/" + std::to_string(process) + "/stat");
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    std::string skipped;
    for (int field = 3; field < 14; ++field) {
        fields >> skipped;
    }
    double user = 0;
    double system = 0;
    fields >> user >> system;
    return (user + system) / static_cast<double>(sysconf(_SC_CLK_TCK));
}

void paused(benchmark::State& state) {
    const Screen screen;
    const Process window(
        screen.command({program_path()}, {dvcpro_hd(screen.scratch, 2), "-f", letterbox_step}));
    // It plays to the end of the clip and stops there.
    std::this_thread::sleep_for(std::chrono::seconds(6));
    const double before = cpu_seconds_of(window.id());
    while (state.KeepRunning()) {
        std::this_thread::sleep_for(std::chrono::seconds(10));
    }
    const double percent = (cpu_seconds_of(window.id()) - before) * 10;
    state.counters["percent_of_a_core"] = percent;
    judge(state, before > 0.5 && percent < 2, "under 2%");
}
BENCHMARK(paused)->Apply(once);

void letterbox_beside_zscale(benchmark::State& state, const char* pixels) {
    constexpr double frames = 200;
    const Scratch scratch;
    const std::string part =
        grainy(scratch / "part.y4m", "", {"-pix_fmt", pixels, "-strict", "-1"});
    const std::string path = scratch / "whole.y4m";
    ffmpeg({"-stream_loop", "3", "-i", part, "-strict", "-1", path});
    const std::string filters =
        "separatefields,zscale=w=720:h=216:min=709:m=470bg:f=lanczos:param_a=5,"
        "weave,pad=720:576:0:72";
    double ours = 1e9;
    double theirs = 1e9;
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 5; ++turn) {
            ours = std::min(
                ours,
                checked(backporch({"render", path, "-f", letterbox_step, "--to", "null"})).seconds);
            theirs = std::min(theirs, checked(run({"ffmpeg", "-nostdin", "-i", path, "-vf", filters,
                                                   "-f", "null", "-"}))
                                          .seconds);
        }
    }
    state.counters["fps"] = frames / ours;
    state.counters["ffmpeg_fps"] = frames / theirs;
    state.counters["ratio"] = theirs / ours;
    judge(state, theirs / ours >= 1.3, "1.3 times FFmpeg");
}
BENCHMARK_CAPTURE(letterbox_beside_zscale, 10_bit, "yuv422p10")->Apply(once);
BENCHMARK_CAPTURE(letterbox_beside_zscale, 8_bit, "yuv422p")->Apply(once);

void memory_of_a_render(benchmark::State& state, const char* step, const char* name) {
    const Scratch scratch;
    std::array<double, 2> megabytes{};
    while (state.KeepRunning()) {
        for (const int seconds : {4, 40}) {
            const Outcome outcome = checked(backporch({"render", dvcpro_hd(scratch, seconds), "-f",
                                                       step, "-o", scratch / name, "--force"}));
            megabytes.at(seconds / 40) = static_cast<double>(outcome.peak_kilobytes) / 1024;
        }
    }
    state.counters["MB_4_s"] = megabytes[0];
    state.counters["MB_40_s"] = megabytes[1];
    judge(state, megabytes[1] < 500 && megabytes[1] < (megabytes[0] * 1.1) + 10,
          "under 500 MB, and flat");
}
BENCHMARK_CAPTURE(memory_of_a_render, letterbox_step, letterbox_step, "out.mov")->Apply(once);
BENCHMARK_CAPTURE(memory_of_a_render, hd_prores, "format", "out.mov")->Apply(once);
BENCHMARK_CAPTURE(memory_of_a_render, hd_h264, "format", "out.mp4")->Apply(once);

} // namespace
} // namespace bp::test
