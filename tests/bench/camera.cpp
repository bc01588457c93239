// The camera beside FFmpeg's filters for the same work: to light, gains, a matrix, and back.
#include "footage.hpp"
#include "targets.hpp"

namespace bp::test {
namespace {

void camera_beside_zscale(benchmark::State& state) {
    constexpr double frames = 50;
    const Scratch scratch;
    const std::string path =
        grainy(scratch / "clip.y4m", "", {"-pix_fmt", "yuv422p10le", "-strict", "-1"});
    const std::string filters =
        "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv,"
        "zscale=t=linear:m=gbr:r=pc,format=gbrpf32le,"
        "colorchannelmixer=rr=0.6:rg=0.1:gg=0.7:bg=0.1:bb=0.7,"
        "zscale=t=709:m=709:r=tv,format=yuv422p10le";
    double ours = 1e9;
    double theirs = 1e9;
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 3; ++turn) {
            ours = std::min(
                ours,
                checked(backporch({"render", path, "-f",
                                   "camera:exposure=-0.5,kelvin=5600,saturation=85,knee-slope=0.2",
                                   "--to", "null"}))
                    .cpu_seconds);
            theirs = std::min(theirs, checked(run({"ffmpeg", "-nostdin", "-i", path, "-vf", filters,
                                                   "-f", "null", "-"}))
                                          .cpu_seconds);
        }
    }
    state.counters["cpu_ms_a_frame"] = ours * 1000 / frames;
    state.counters["ffmpeg_cpu_ms_a_frame"] = theirs * 1000 / frames;
    judge(state, ours <= theirs, "as fast as FFmpeg");
}
BENCHMARK(camera_beside_zscale)->Apply(once);

} // namespace
} // namespace bp::test
