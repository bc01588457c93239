// How soon each lesson opens, and how soon its sliders are answered, in the real window.
#include "footage.hpp"
#include "lessons/shipped.hpp"
#include "support/screen.hpp"
#include "targets.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::test {
namespace {

/// From starting the program until it has saved the page and ended; the better of two.
double seconds_to_open(const Screen& screen, const std::string& id) {
    const Arguments command = screen.command(
        {program_path()}, {"--lesson", id, "--screenshot", screen.scratch / "page.png"});
    return std::min(checked(run(command)).seconds, checked(run(command)).seconds);
}

/// The median of five clicks along it. None is at a place whose frames are still in the cache.
double milliseconds_of(const Window& window, const lessons::Control& slider, int start) {
    const int last = slider.positions() - 1;
    std::vector<int> seen{start};
    std::vector<double> times;
    for (const double place : {0.13, 0.31, 0.52, 0.69, 0.87}) {
        const auto position = static_cast<int>(std::lround(place * last));
        if (std::ranges::any_of(seen,
                                [&](int each) { return std::abs(each - position) <= last / 30; })) {
            continue;
        }
        seen.push_back(position);
        const int before = std::stoi(window.value("lesson.answers"));
        window.click("control:" + slider.name, std::lerp(0.03, 0.97, 1.0 * position / last));
        const std::string count = std::to_string(before + 1) + ' ';
        window.await("lesson.answers", count, false);
        const std::string answer = window.value("lesson.answers");
        times.push_back(std::stod(answer.substr(answer.find(' '))));
    }
    std::ranges::sort(times);
    return times.at(times.size() / 2);
}

void lesson(benchmark::State& state, const std::string& id) {
    const lessons::Lesson shipped = shipped_lesson(id);
    const Screen screen;
    double opening = 0;
    std::pair<double, std::string> slowest;
    while (state.KeepRunning()) {
        opening = seconds_to_open(screen, id);
        const Window window(screen, {"--lesson", id}, Window::Checks::none);
        for (int number = 1; number <= std::ssize(shipped.pages); ++number) {
            window.await("lesson.page", std::to_string(number));
            const lessons::Page& page = shipped.page(number);
            for (const lessons::Control& control : page.controls) {
                if (control.range) {
                    const int start = control.position_in(page.start).value_or(0);
                    window.keys({"r"});
                    if (!page.plays) {
                        window.await("settled", "yes");
                    }
                    slowest =
                        std::max(slowest, {milliseconds_of(window, control, start),
                                           fmt::format("{} on page {}", control.name, number)});
                }
            }
            window.keys({"Next"});
        }
    }
    state.counters["opens_s"] = opening;
    state.counters["slider_ms"] = slowest.first;
    judge(state, opening < 1 && slowest.first < 100,
          "opens in 1 s, and a slider in 100 ms; slowest is " + slowest.second);
}

bool register_lessons() noexcept try {
    for (const std::string& id : shipped_ids()) {
        benchmark::RegisterBenchmark(("lesson/" + id).c_str(), lesson, id)->Apply(once);
    }
    return true;
} catch (const std::exception&) {
    std::abort();
}
[[maybe_unused]] const bool are_registered = register_lessons();

} // namespace
} // namespace bp::test
