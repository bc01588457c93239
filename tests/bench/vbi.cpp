// What the inserters add to a frame, and how fast the services are read.
#include "footage.hpp"
#include "targets.hpp"

#include <algorithm>

namespace bp::test {
namespace {

constexpr int inserted_frames = 1000;

/// Teletext fills twenty lines of every frame.
Arguments inserters(const Scratch& scratch) {
    std::string pages;
    for (int row = 0; row < 240; ++row) {
        pages += row % 24 == 0 ? "PN,10" + std::to_string(row / 24) + "00\n" : "";
        pages +=
            "OL," + std::to_string(1 + (row % 24)) + ",The quick brown fox jumps over the dog.\n";
    }
    write_file(scratch / "a.tti", pages);
    write_file(scratch / "a.srt", "1\n00:00:01,000 --> 00:00:30,000\nWords\n");
    return {"-f", "vitc",
            "-f", "wss",
            "-f", "vps",
            "-f", "its",
            "-f", "gcr",
            "-f", "captions:lines=22,file=" + scratch / "a.srt",
            "-f", "teletext:file=" + scratch / "a.tti"};
}

Outcome best_of_three(const char* command, std::initializer_list<Arguments> parts) {
    Arguments arguments{command, "--from",
                        "bars:standard=625,sound=silence,frames=" +
                            std::to_string(inserted_frames)};
    for (const Arguments& part : parts) {
        arguments.insert(arguments.end(), part.begin(), part.end());
    }
    Outcome best{.seconds = 1e9, .cpu_seconds = 1e9};
    for (int turn = 0; turn < 3; ++turn) {
        const Outcome outcome = checked(backporch(arguments));
        best.seconds = std::min(best.seconds, outcome.seconds);
        best.cpu_seconds = std::min(best.cpu_seconds, outcome.cpu_seconds);
    }
    return best;
}

/// The time with all of them less that with none, which includes their work in the encoder.
void inserters_625(benchmark::State& state, bool is_before_encoder) {
    const Scratch scratch;
    const Arguments encoder{"-f", "composite-encode", "--to", "null"};
    const Arguments steps = inserters(scratch);
    Outcome with;
    Outcome without;
    while (state.KeepRunning()) {
        without = best_of_three("render", {encoder});
        with = is_before_encoder ? best_of_three("render", {steps, encoder})
                                 : best_of_three("render", {encoder, steps});
    }
    const double added = (with.seconds - without.seconds) * 1000 / inserted_frames;
    state.counters["ms_a_frame"] = added;
    state.counters["cpu_ms_a_frame"] =
        (with.cpu_seconds - without.cpu_seconds) * 1000 / inserted_frames;
    judge(state, added < 1, "under 1 ms");
}
BENCHMARK_CAPTURE(inserters_625, before_encoder, true)->Apply(once);
BENCHMARK_CAPTURE(inserters_625, on_composite, false)->Apply(once);

/// The time includes making the signal.
void vbi_meter(benchmark::State& state) {
    const Scratch scratch;
    Outcome best;
    while (state.KeepRunning()) {
        best =
            best_of_three("measure", {inserters(scratch), {"-f", "composite-encode", "-m", "vbi"}});
    }
    state.counters["fps"] = inserted_frames / best.seconds;
    judge(state, inserted_frames / best.seconds >= 25, "real time");
}
BENCHMARK(vbi_meter)->Apply(once);

} // namespace
} // namespace bp::test
