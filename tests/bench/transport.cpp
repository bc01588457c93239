// The `ts` meter: the whole command, on files in the page cache.
#include "footage.hpp"
#include "support/files.hpp"
#include "targets.hpp"

#include <fstream>

namespace bp::test {
namespace {

constexpr double stream_megabytes = 600;

/// `seconds` of pictures and sound at a constant rate.
std::string multiplexed(const Scratch& scratch, double megabits, double seconds) {
    const std::string part = scratch / "part.mov";
    if (!std::filesystem::exists(part)) {
        ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=720x576:r=25:d=2.4,noise=alls=20:allf=t", "-f",
                "lavfi", "-i", "sine=r=48000:d=2.4", "-c:v", "mpeg2video", "-b:v",
                std::to_string(0.75 * megabits) + "M", "-maxrate",
                std::to_string(0.75 * megabits) + "M", "-bufsize", "1800k", "-c:a", "ac3", part});
    }
    std::string path = scratch / "a.ts";
    std::filesystem::remove(path);
    ffmpeg({"-stream_loop", "-1", "-i", part, "-t", std::to_string(seconds), "-c", "copy",
            "-muxrate", std::to_string(megabits) + "M", path});
    return path;
}

/// Nothing but tables, from a broadcast.
std::string signalling(const Scratch& scratch, double size) {
    const std::string part = read_file(shared_folder() / "samples" / "ts" / "dvb-si-only.ts");
    std::string path = scratch / "a.ts";
    std::ofstream file(path, std::ios::binary);
    for (std::int64_t done = 0; done < std::llround(size * 1e6); done += std::ssize(part)) {
        file << part;
    }
    return path;
}

Outcome quickest(const std::string& path) {
    Outcome best{.seconds = 1e9};
    for (int turn = 0; turn < 3; ++turn) {
        const Outcome outcome = backporch({"measure", path, "-m", "ts"});
        if (outcome.status > 1) {
            throw std::runtime_error(outcome.err);
        }
        best = outcome.seconds < best.seconds ? outcome : best;
    }
    return best;
}

/// 0 megabits for signalling alone.
void ts_meter(benchmark::State& state, double megabits) {
    if (megabits == 0 && !std::filesystem::exists(shared_folder() / "samples")) {
        state.SkipWithError("the shared test material is absent");
        return;
    }
    const Scratch scratch;
    const auto make = [&](double size) {
        return megabits == 0 ? signalling(scratch, size)
                             : multiplexed(scratch, megabits, 8 * size / megabits);
    };
    const Outcome brief = quickest(make(stream_megabytes / 4));
    const std::string path = make(stream_megabytes);
    Outcome whole;
    while (state.KeepRunning()) {
        whole = quickest(path);
    }
    const double size = static_cast<double>(std::filesystem::file_size(path)) / 1e6;
    const double growth = static_cast<double>(whole.peak_kilobytes - brief.peak_kilobytes) / 1000;
    state.counters["mb_s"] = size / whole.seconds;
    state.counters["mb_cpu_s"] = size / whole.cpu_seconds;
    state.counters["peak_mb"] = static_cast<double>(whole.peak_kilobytes) / 1000;
    state.counters["growth_mb"] = growth;
    judge(state, size / whole.seconds >= 500 && growth < 10, "500 MB/s in flat memory");
}
BENCHMARK_CAPTURE(ts_meter, multiplex, 38)->Apply(once);
BENCHMARK_CAPTURE(ts_meter, programme, 4)->Apply(once);
BENCHMARK_CAPTURE(ts_meter, small_programme, 2)->Apply(once);
BENCHMARK_CAPTURE(ts_meter, signalling, 0)->Apply(once);

} // namespace
} // namespace bp::test
