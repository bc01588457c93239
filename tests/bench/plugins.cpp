// What containment costs, and how soon a new plugin runs.
#include "base/text.hpp"
#include "footage.hpp"
#include "support/pixel.hpp"
#include "support/trial.hpp"
#include "targets.hpp"

#include <numeric>

namespace bp::test {
namespace {

const std::string sharpener = build_folder() / "tests/examples";
const std::string copier = build_folder() / "tests/faulty-plugins";

/// One frame at a time, with its input at hand, so that no wait is hidden behind other work.
double milliseconds_a_frame(Trial& trial, const graph::NodeRef& node, std::int64_t number) {
    const Frame input = trial.frame(node->inputs.front(), number);
    const auto start = std::chrono::steady_clock::now();
    trial.frame(node, number);
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
        .count();
}

void out_of_process(benchmark::State& state, const char* step, const std::string& plugins) {
    constexpr int frames = 1000;
    const graph::Engine::Options options{.retention = graph::Retention::everything};
    std::array<Trial, 2> trials{Trial(options, Where::in_process),
                                Trial(options, Where::contained)};
    std::array<graph::NodeRef, 2> nodes;
    std::array<std::vector<double>, 2> times;
    for (const int way : {0, 1}) {
        trials.at(way).engine.registry.add_place(plugins);
        nodes.at(way) = trials.at(way).chain({"bars:frames=1000", step});
    }
    while (state.KeepRunning()) {
        for (int turn = 0; turn < 2 * frames; ++turn) {
            const int way = turn % 2;
            times.at(way).push_back(milliseconds_a_frame(trials.at(way), nodes.at(way), turn / 2));
        }
    }
    const auto mean_of = [](const std::vector<double>& all) {
        return std::reduce(all.begin(), all.end()) / frames;
    };
    state.counters["in_process_ms"] = mean_of(times[0]);
    state.counters["added_ms"] = mean_of(times[1]) - mean_of(times[0]);
    judge(state, state.counters["added_ms"] < 1, "under 1 ms more");
}
BENCHMARK_CAPTURE(out_of_process, copy, "sound", copier)->Apply(once);
BENCHMARK_CAPTURE(out_of_process, sharpen, "sharpen", sharpener)->Apply(once);

void plugins_list(benchmark::State& state) {
    const Scratch cache;
    const Arguments list{"env",
                         "XDG_CACHE_HOME=" + cache.path().string(),
                         program_path(),
                         "plugins",
                         "list",
                         "--plugins",
                         sharpener,
                         "--plugins",
                         copier,
                         "--plugins",
                         build_folder() / "tests/plugins"};
    std::vector<double> seconds;
    while (state.KeepRunning()) {
        state.counters["first_ms"] = 1000 * checked(run(list)).seconds;
        std::generate_n(std::back_inserter(seconds), 21,
                        [&] { return checked(run(list)).seconds; });
    }
    std::ranges::sort(seconds);
    state.counters["median_ms"] = 1000 * seconds[10];
    judge(state, seconds[10] < 0.1, "under 100 ms");
}
BENCHMARK(plugins_list)->Apply(once);

void from_an_idea_to_a_render(benchmark::State& state) {
    const Scratch scratch;
    const std::string folder = scratch / "idea";
    double seconds = 0;
    while (state.KeepRunning()) {
        for (const Arguments& command :
             {Arguments{program_path(), "plugins", "new", folder},
              {"cmake", "-S", folder, "-B", folder + "/build"},
              {"cmake", "--build", folder + "/build"},
              {program_path(), "plugins", "check", folder + "/build/idea.so"},
              {program_path(), "render", "--from", "bars:frames=50", "-f", "idea:gain=0.5",
               "--plugins", folder, "-o", scratch / "out.mov"}}) {
            seconds += checked(run(command)).seconds;
        }
    }
    judge(state, seconds < 60, "under a minute");
}
BENCHMARK(from_an_idea_to_a_render)->Apply(once);

/// From the end of a build until the middle of the viewer has the new grey. The slowest of three.
void from_a_build_to_the_picture(benchmark::State& state) {
    const Screen screen;
    const std::string folder = screen.scratch / "tone";
    checked(backporch({"plugins", "new", folder}));
    checked(run({"cmake", "-S", folder, "-B", folder + "/build"}));
    checked(run({"cmake", "--build", folder + "/build"}));
    const std::string source = read_file(folder + "/tone.cpp");
    const Window window(screen,
                        {"--from", "pattern:type=ramp,frames=10", "-f", "tone", "--plugins",
                         folder + "/build", "--workspace", "develop"},
                        Window::Checks::none);
    window.keys({"k"});
    window.await("settled", "yes");
    const std::array<int, 2> middle = window.place_of("tile0.body", 0.5, 0.5);
    double slowest = 0;
    while (state.KeepRunning()) {
        for (const int grey : {50, 200, 90}) {
            const std::string level = "level = factor * 0 + " + std::to_string(grey) + " / 255.0F;";
            write_file(folder + "/tone.cpp", base::replaced(source, "level *= factor;", level));
            checked(run({"cmake", "--build", folder + "/build"}));
            const auto start = std::chrono::steady_clock::now();
            wait_until("the new picture", [&] {
                return std::abs(green_at(screen.display, middle[0], middle[1]) - grey) <= 3;
            });
            const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
            slowest = std::max(slowest, taken.count());
        }
    }
    state.counters["slowest_s"] = slowest;
    judge(state, slowest < 1, "within 1 s");
}
BENCHMARK(from_a_build_to_the_picture)->Apply(once);

} // namespace
} // namespace bp::test
