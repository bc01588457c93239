// A long timeline in the window, and playback across cuts.
#include "footage.hpp"
#include "project/edits.hpp"
#include "project/file_format.hpp"
#include "signal/blend.hpp"
#include "support/screen.hpp"
#include "support/trial.hpp"
#include "targets.hpp"
#include "timeline/files.hpp"
#include "timeline/output.hpp"

#include <fmt/core.h>

#include <chrono>
#include <random>
#include <thread>

namespace bp::test {
namespace {

using namespace project;
using Clock = std::chrono::steady_clock;

constexpr int frames_of_a_medium = 500;

/// Twenty seconds of 1080i with grain and sound, under several names.
std::vector<std::string> long_gop_media(const Scratch& scratch, const Arguments& codec, int count) {
    const std::string part = grainy(scratch / "part.y4m", "format=yuv420p,", {});
    Arguments arguments{"-stream_loop", "9",
                        "-i",           part,
                        "-f",           "lavfi",
                        "-i",           "anoisesrc=r=48000:d=20:a=0.1",
                        "-flags",       "+ildct+ilme",
                        "-c:a",         "pcm_s16le",
                        "-ac",          "2"};
    arguments.insert(arguments.end(), codec.begin(), codec.end());
    std::vector<std::string> paths{scratch / "0.mov"};
    arguments.push_back(paths[0]);
    ffmpeg(arguments);
    while (std::ssize(paths) < count) {
        paths.push_back(scratch / fmt::format("{}.mov", paths.size()));
        std::filesystem::create_hard_link(paths[0], paths.back());
    }
    return paths;
}

/// Shots of one to three seconds from anywhere in the media, each with its sound. Every fifth comes
/// in by a dissolve.
Project random_cuts(const std::vector<std::string>& media, int shots) {
    Project cut{.rate = 25};
    for (const std::string& path : media) {
        cut.bin.push_back({.id = IdSource(cut)(),
                           .name = "shot",
                           .path = path,
                           .extent = Span{0, frames_of_a_medium}});
    }
    add_track(cut, Track::Kind::video);
    add_track(cut, Track::Kind::sound);
    std::mt19937 random(625);
    IdSource ids(cut);
    for (int shot = 0; shot < shots; ++shot) {
        Clip clip{.medium = cut.bin[random() % media.size()].id,
                  .link = ids(),
                  .start = cut.length(),
                  .length = std::int64_t(25 + (random() % 50)),
                  .in = std::int64_t(10 + (random() % 400))};
        clip.head =
            shot % 5 == 4 ? std::optional(Transition{.before = 6, .after = 6}) : std::nullopt;
        for (Track& track : cut.tracks) {
            track.clips.emplace_back(clip).id = ids();
        }
    }
    return cut;
}

const Arguments mpeg2{"-c:v", "mpeg2video", "-pix_fmt", "yuv422p", "-b:v",
                      "50M",  "-g",         "12",       "-bf",     "2"};

Arguments h264(const char* group) {
    return {"-c:v", "libx264", "-preset", "veryfast",      "-b:v",
            "15M",  "-g",      group,     "-sc_threshold", "0"};
}

double milliseconds_to_build(const std::string& path) {
    Trial trial;
    const graph::Builder builder(trial.engine);
    timeline::Opened opened = timeline::open_project(builder, {path});
    opened.shelf.stock(builder, opened.project, false);
    ProjectRef cut = timeline::informed(std::make_shared<Project>(opened.project), opened.shelf);
    timeline::ClipChains chains;
    timeline::Programme programme = compile(builder, cut, opened.shelf, chains, "");
    Project edited = *cut;
    split(edited, 10, {});
    cut = std::make_shared<Project>(std::move(edited));
    const auto start = Clock::now();
    programme = compile(builder, cut, opened.shelf, chains, "");
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

void five_thousand_clips(benchmark::State& state) {
    const Screen screen;
    const std::string path = screen.scratch / "long.bproj";
    write_file(path, text_of(random_cuts(long_gop_media(screen.scratch, mpeg2, 20), 5000),
                             screen.scratch.path()));
    const auto start = Clock::now();
    const Window window(screen, {path});
    window.await("tile3.shown", "yes");
    const double opening = std::chrono::duration<double>(Clock::now() - start).count();
    const auto slowest_of = [&](const Arguments& keys) {
        double slowest = 0;
        for (const std::string& key : keys) {
            window.keys({key});
            std::this_thread::sleep_for(std::chrono::milliseconds(400));
            slowest = std::max(slowest, std::stod(window.value("slowest-ms")));
        }
        return slowest;
    };
    double edit = 0;
    double redraw = 0;
    while (state.KeepRunning()) {
        redraw = slowest_of(Arguments(16, "ctrl+equal"));
        edit = slowest_of({"Down", "shift+Right", "ctrl+k", "d", "ctrl+c", "shift+Delete",
                           "ctrl+shift+v", "Down", "ctrl+d", "ctrl+z", "ctrl+z", "ctrl+shift+z",
                           "shift+z", "shift+Right", "ctrl+bracketleft", "m"});
    }
    const double build = milliseconds_to_build(path);
    state.counters["open_s"] = opening;
    state.counters["edit_and_redraw_ms"] = edit;
    state.counters["redraw_ms"] = redraw;
    state.counters["new_graph_ms"] = build;
    judge(state,
          opening < 2 && std::max({edit, redraw, build}) < 16 &&
              window.value("undo") == "Add a marker",
          "opens in 2 s; 16 ms an edit or a redraw");
}
BENCHMARK(five_thousand_clips)->Apply(once);

void play_across_cuts(benchmark::State& state, const Arguments& codec) {
    const Screen screen;
    const std::string path = screen.scratch / "cuts.bproj";
    const std::string file = screen.scratch / "stats.json";
    const Project cut = random_cuts(long_gop_media(screen.scratch, codec, 2), 15);
    write_file(path, text_of(cut, screen.scratch.path()));
    Outcome outcome;
    while (state.KeepRunning()) {
        outcome = checked(
            run(screen.command({program_path()}, {path, "--exit-at-end", "--stats", file})));
    }
    const Json stats = Json::parse(read_file(file));
    for (const char* key : {"frames_shown", "frames_dropped"}) {
        state.counters[key] = stats[key].get<double>();
    }
    state.counters["cpu_ms_a_frame"] =
        outcome.cpu_seconds * 1000 / static_cast<double>(cut.length());
    judge(state, stats["frames_shown"] == cut.length(), "every frame");
}
BENCHMARK_CAPTURE(play_across_cuts, mpeg2_gop_12, mpeg2)->Apply(once);
BENCHMARK_CAPTURE(play_across_cuts, h264_gop_50, h264("50"))->Apply(once);
BENCHMARK_CAPTURE(play_across_cuts, h264_gop_250, h264("250"))->Apply(once);

void dissolve(benchmark::State& state, signal::BlendKernels kernels) {
    constexpr int samples = 2 * 1920 * 1080;
    const std::vector<std::uint16_t> from(samples, 64);
    const std::vector<std::uint16_t> to(samples, 940);
    std::vector<std::uint16_t> result(samples);
    while (state.KeepRunning()) {
        kernels.words(from.data(), to.data(), 5000, samples, result.data());
    }
}
BENCHMARK_CAPTURE(dissolve, highway, signal::blend_kernels())->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dissolve, plain, signal::reference_blend_kernels())
    ->Unit(benchmark::kMillisecond);

} // namespace
} // namespace bp::test
