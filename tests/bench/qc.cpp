// QC beside FFmpeg's filters, its memory over an hour, and playback with four scopes.
#include "footage.hpp"
#include "support/screen.hpp"
#include "targets.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace bp::test {
namespace {

Outcome qc_of(const std::string& path) {
    Outcome outcome = backporch({"qc", path, "--json"});
    return outcome.status == 1 ? outcome : checked(outcome);
}

void qc_beside_signalstats(benchmark::State& state) {
    constexpr double frames = 500;
    const Scratch scratch;
    const std::string path = dvcpro_hd(scratch, 20);
    double ours = 1e9;
    double theirs = 1e9;
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 3; ++turn) {
            ours = std::min(ours, qc_of(path).seconds);
            theirs = std::min(theirs, checked(run({"ffmpeg", "-nostdin", "-i", path, "-vf",
                                                   "signalstats=stat=brng,blackdetect,freezedetect",
                                                   "-f", "null", "-"}))
                                          .seconds);
        }
    }
    state.counters["fps"] = frames / ours;
    state.counters["ffmpeg_fps"] = frames / theirs;
    state.counters["ratio"] = theirs / ours;
    judge(state, theirs / ours >= 2.5, "2.5 times FFmpeg");
}
BENCHMARK(qc_beside_signalstats)->Apply(once);

/// An hour of DVCPRO HD would fill 52 GB, so a list plays one minute again and again.
void memory_of_qc_over_an_hour(benchmark::State& state) {
    const Scratch scratch;
    const std::string path = dvcpro_hd(scratch, 60);
    std::array<double, 2> megabytes{};
    while (state.KeepRunning()) {
        for (const int minutes : {2, 60}) {
            std::string list;
            for (int minute = 0; minute < minutes; ++minute) {
                list += fmt::format("{:03} AX AA/V C 00:00:00:00 00:01:00:00 00:{:02}:00:00 "
                                    "{:02}:{:02}:00:00\n* FROM FILE: {}\n",
                                    minute + 1, minute, (minute + 1) / 60, (minute + 1) % 60, path);
            }
            write_file(scratch / "hour.edl", list);
            megabytes.at(minutes / 60) =
                static_cast<double>(qc_of(scratch / "hour.edl").peak_kilobytes) / 1024;
        }
    }
    state.counters["MB_2_min"] = megabytes[0];
    state.counters["MB_60_min"] = megabytes[1];
    judge(state, megabytes[1] < (megabytes[0] * 1.1) + 10, "flat");
}
BENCHMARK(memory_of_qc_over_an_hour)->Apply(once);

void play_with_four_scopes(benchmark::State& state) {
    play_dvcpro_hd(state, {"--workspace", "qc"});
}
BENCHMARK(play_with_four_scopes)->Apply(once);

} // namespace
} // namespace bp::test
