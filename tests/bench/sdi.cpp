// The digital interface: 1080i25 with 16 channels of sound, as words and as serial bits.
#include "footage.hpp"
#include "sdi/raster.hpp"
#include "sdi/serial.hpp"
#include "support/files.hpp"
#include "targets.hpp"

#include <chrono>
#include <random>

namespace bp::test {
namespace {

constexpr int raster_frames = 100;
constexpr double real_gigabits = 1.485;

double best_run_seconds(const Arguments& arguments) {
    double best = 1e9;
    for (int turn = 0; turn < 3; ++turn) {
        best = std::min(best, checked(backporch(arguments)).seconds);
    }
    return best;
}

/// Each frame is another picture, which the timecode is burnt into.
Arguments encoding(const Arguments& output) {
    Arguments arguments{"render",
                        "--from",
                        "bars:standard=1080i25,type=rp219,channels=16,frames=" +
                            std::to_string(raster_frames),
                        "-f",
                        "burn-in",
                        "-f",
                        "sdi-encode"};
    arguments.insert(arguments.end(), output.begin(), output.end());
    return arguments;
}

void report_frames(benchmark::State& state, const Arguments& arguments) {
    double seconds = 1;
    while (state.KeepRunning()) {
        seconds = best_run_seconds(arguments);
    }
    state.counters["fps"] = raster_frames / seconds;
    judge(state, raster_frames / seconds >= 100, "100 frames a second");
}

void sdi_encode(benchmark::State& state) {
    report_frames(state, encoding({"--to", "null"}));
}
BENCHMARK(sdi_encode)->Apply(once);

void sdi_decode(benchmark::State& state) {
    const Scratch scratch;
    checked(backporch(encoding({"-o", scratch / "a.sdi"})));
    report_frames(state, {"render", scratch / "a.sdi", "-f", "sdi-decode", "--to", "null"});
}
BENCHMARK(sdi_decode)->Apply(once);

/// The whole program, from one kind of file to the other or to nothing.
void sdi_serial_file(benchmark::State& state, bool is_sending) {
    const Scratch scratch;
    const std::string input = scratch / (is_sending ? "a.sdi" : "a.sdis");
    checked(backporch(encoding({"-o", input})));
    double seconds = 1;
    while (state.KeepRunning()) {
        seconds = best_run_seconds(
            is_sending ? Arguments{"render", input, "-o", scratch / "b.sdis", "--force"}
                       : Arguments{"render", input, "--to", "null"});
    }
    const double gigabits = real_gigabits * raster_frames / 25 / seconds;
    state.counters["gbit_s"] = gigabits;
    judge(state, gigabits > real_gigabits, "1.485 Gbit/s");
}
BENCHMARK_CAPTURE(sdi_serial_file, send, true)->Apply(once);
BENCHMARK_CAPTURE(sdi_serial_file, receive, false)->Apply(once);

/// The coding alone, on one core.
void sdi_serial_coding(benchmark::State& state, bool is_sending) {
    std::mt19937 random(292);
    std::vector<sdi::Word> words(sdi::raster_named("1080i25").frame_words());
    std::ranges::generate(words, [&] { return static_cast<sdi::Word>(random() % 1024); });
    std::string line;
    sdi::Serialiser().add(words, line);
    const auto start = std::chrono::steady_clock::now();
    while (state.KeepRunning()) {
        for (int frame = 0; frame < raster_frames; ++frame) {
            if (is_sending) {
                line.clear();
                sdi::Serialiser().add(words, line);
            } else {
                sdi::deserialise(line, sdi::word_bits, std::span(words).subspan(1));
            }
            benchmark::ClobberMemory();
        }
    }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    const double gigabits = real_gigabits * raster_frames / 25 / taken.count();
    state.counters["gbit_s"] = gigabits;
    judge(state, gigabits > real_gigabits, "1.485 Gbit/s");
}
BENCHMARK_CAPTURE(sdi_serial_coding, send, true)->Apply(once);
BENCHMARK_CAPTURE(sdi_serial_coding, receive, false)->Apply(once);

} // namespace
} // namespace bp::test
