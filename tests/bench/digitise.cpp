// `sample`, `quantise` and `filter` on SD, beside FFmpeg's nearest filters.
#include "footage.hpp"

namespace bp::test {
namespace {

/// Both read the same uncompressed file, and the times include that.
void digitise(benchmark::State& state, const char* step, const char* peer) {
    constexpr int frames = 50;
    const Scratch scratch;
    const std::string path = grainy(scratch / "sd.y4m", "scale=720:576:interl=1,",
                                    {"-pix_fmt", "yuv422p10le", "-strict", "-1"});
    Outcome ours{.seconds = 1e9};
    Outcome theirs{.seconds = 1e9};
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 3; ++turn) {
            ours = std::ranges::min(
                ours, checked(backporch({"render", path, "-f", step, "--to", "null"})), {},
                &Outcome::seconds);
            theirs = std::ranges::min(
                theirs,
                checked(run({"ffmpeg", "-nostdin", "-i", path, "-vf", peer, "-f", "null", "-"})),
                {}, &Outcome::seconds);
        }
    }
    state.counters["fps"] = frames / ours.seconds;
    state.counters["cpu_ms_a_frame"] = ours.cpu_seconds * 1000 / frames;
    state.counters["ffmpeg_fps"] = frames / theirs.seconds;
    state.counters["ffmpeg_cpu_ms_a_frame"] = theirs.cpu_seconds * 1000 / frames;
    judge(state, frames / ours.seconds >= 25, "real time");
}
BENCHMARK_CAPTURE(digitise, sample, "sample:rate-mhz=3",
                  "scale=160:576:flags=sinc,scale=720:576:flags=sinc")
    ->Apply(once);
BENCHMARK_CAPTURE(digitise, quantise, "quantise:bits=5",
                  "lutyuv=y=bitand(val\\,992):u=bitand(val\\,992):v=bitand(val\\,992)")
    ->Apply(once);
BENCHMARK_CAPTURE(digitise, filter, "filter:shape=gaussian,cutoff=1",
                  "gblur=sigma=1.79:sigmaV=0:steps=3")
    ->Apply(once);

} // namespace
} // namespace bp::test
