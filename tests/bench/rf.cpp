// The transmitter and receiver: beside hacktv, and the time for one frame.
#include "footage.hpp"
#include "support/chain.hpp"

#include <chrono>

namespace bp::test {
namespace {

constexpr std::array lengths{25, 125};

/// With grain and sound, in a form that both programs read with little work.
std::string broadcast_clip(const Scratch& scratch, int frames) {
    const std::string part = scratch / "part.nut";
    if (!std::filesystem::exists(part)) {
        grainy(part, "scale=720:576:interl=1,setdar=4/3,",
               {"-pix_fmt", "yuv422p", "-c:v", "rawvideo", "-c:a", "pcm_s16le", "-ac", "2"});
    }
    std::string path = scratch / (std::to_string(frames) + ".nut");
    ffmpeg(
        {"-stream_loop", "-1", "-i", part, "-t", std::to_string(frames / 25), "-c", "copy", path});
    return path;
}

/// From pictures and sound to the channel. Start-up drops out of the difference of two lengths.
void rf_transmit(benchmark::State& state) {
    const Scratch scratch;
    std::array<double, 2> seconds{};
    std::array<double, 2> cpu_seconds{};
    while (state.KeepRunning()) {
        for (const int frames : lengths) {
            const std::string clip = broadcast_clip(scratch, frames);
            const std::array outcomes{
                checked(backporch({"render", clip, "-f", "composite-encode", "-f",
                                   "rf-transmit:system=i", "--to", "null"})),
                checked(run({"hacktv", "-o", "file:/dev/null", "-m", "i", "-s", "17734375", "-t",
                             "int16", "--filter", "--nonicam", "ffmpeg:" + clip}))};
            for (int who = 0; who < 2; ++who) {
                seconds.at(who) = outcomes.at(who).seconds - seconds.at(who);
                cpu_seconds.at(who) = outcomes.at(who).cpu_seconds - cpu_seconds.at(who);
            }
        }
    }
    constexpr int frames = lengths[1] - lengths[0];
    state.counters["fps"] = frames / seconds[0];
    state.counters["hacktv_fps"] = frames / seconds[1];
    state.counters["cpu_ms"] = 1000 * cpu_seconds[0] / frames;
    state.counters["hacktv_cpu_ms"] = 1000 * cpu_seconds[1] / frames;
    judge(state, seconds[0] <= seconds[1], "as fast as hacktv");
}
BENCHMARK(rf_transmit)->Apply(once);

/// From a picture to a picture, one at a time, as when a slider moves.
void rf_frame(benchmark::State& state, const std::string& step) {
    constexpr int frames = 50;
    const Chain chain = Chain::generate("pattern:type=ueit,standard=576i25").then(step);
    const auto start = std::chrono::steady_clock::now();
    const std::clock_t cpu_start = std::clock();
    while (state.KeepRunning()) {
        for (int frame = 0; frame < frames; ++frame) {
            benchmark::DoNotOptimize(chain.frame(frame));
        }
    }
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    state.counters["ms"] = time.count() / frames;
    state.counters["cpu_ms"] =
        1000 * static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC / frames;
    judge(state, time.count() / frames <= 50, "a frame in 50 ms");
}
BENCHMARK_CAPTURE(rf_frame, synchronous, "rf")->Apply(once);
BENCHMARK_CAPTURE(rf_frame, envelope_with_noise, "rf:detector=envelope,cn-db=40")->Apply(once);

} // namespace
} // namespace bp::test
