// Material for the benchmarks of whole programs.
#pragma once

#include "support/screen.hpp"
#include "targets.hpp"

#include <nlohmann/json.hpp>

namespace bp::test {

inline Outcome checked(const Outcome& outcome) {
    if (outcome.status != 0) {
        throw std::runtime_error(outcome.err);
    }
    return outcome;
}

/// Two seconds of the demo with grain, so that codecs and scopes have work to do.
inline std::string grainy(const std::string& path, const std::string& filters,
                          const Arguments& options) {
    checked(backporch({"render", "--from", "demo:frames=50", "-o", path + ".mov"}));
    Arguments arguments{"-i", path + ".mov", "-vf", filters + "noise=alls=8:allf=t,setfield=tff"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    arguments.push_back(path);
    ffmpeg(arguments);
    return path;
}

inline std::string dvcpro_hd(const Scratch& scratch, int seconds) {
    const std::string part = scratch / "part.mov";
    if (!std::filesystem::exists(part)) {
        grainy(part, "scale=1440:1080:interl=1,format=yuv422p,",
               {"-c:v", "dvvideo", "-flags", "+ildct", "-c:a", "pcm_s16le"});
    }
    std::string path = scratch / (std::to_string(seconds) + ".mov");
    ffmpeg({"-stream_loop", std::to_string((seconds / 2) - 1), "-i", part, "-c", "copy", path});
    return path;
}

/// A clip of 500 frames in the window.
inline void play(benchmark::State& state, const Screen& screen, const std::string& path,
                 Arguments options) {
    const std::string file = screen.scratch / "stats.json";
    options.insert(options.end(), {path, "--exit-at-end", "--stats", file});
    Outcome outcome;
    while (state.KeepRunning()) {
        outcome = checked(run(screen.command({program_path()}, options)));
    }
    const auto stats = nlohmann::json::parse(read_file(file));
    for (const char* key : {"frames_shown", "frames_dropped", "scope_updates"}) {
        state.counters[key] = stats[key].get<double>();
    }
    state.counters["cpu_ms_a_frame"] = outcome.cpu_seconds * 1000 / 500;
    judge(state, stats["frames_shown"] == 500 && stats["scope_updates"] == 500,
          "every frame, with its scopes");
}

inline void play_dvcpro_hd(benchmark::State& state, const Arguments& options) {
    const Screen screen;
    play(state, screen, dvcpro_hd(screen.scratch, 20), options);
}

} // namespace bp::test
