// The window under random input, which must neither hang nor grow.
#include "base/text.hpp"
#include "duration.hpp"
#include "project/file_format.hpp"
#include "support/edits.hpp"
#include "support/matchers.hpp"
#include "support/screen.hpp"

#include <fstream>
#include <random>
#include <thread>

namespace bp::test {
namespace {

constexpr std::string_view viewing_keys =
    "space j l k Left alt+Right i o b s grave ctrl+z ctrl+l Escape Delete Home End ctrl+Left 1 "
    "Return";
constexpr std::string_view editing_keys =
    "space j i o q F9 F10 a r t y m d u e ctrl+k ctrl+d ctrl+c ctrl+v ctrl+shift+v Delete "
    "shift+Delete shift+f Up Down bracketleft ctrl+bracketright ctrl+Right ctrl+z ctrl+z "
    "ctrl+shift+z shift+z Escape Escape";

struct Usage {
    long heap_megabytes = 0;
    /// These lie in shared memory, and fill the cache to its budget.
    long frame_megabytes = 0;
    long threads = 0;
    long open_files = 0;
};

Usage usage_of(const Window& window) {
    std::map<std::string, long> status;
    std::ifstream file(window.process_folder() / "status");
    for (std::string line; std::getline(file, line);) {
        const std::size_t colon = line.find(':');
        status[line.substr(0, colon)] = std::strtol(&line[colon + 1], nullptr, 10);
    }
    return {status.at("RssAnon") >> 10, status.at("RssShmem") >> 10, status.at("Threads"),
            std::distance(std::filesystem::directory_iterator(window.process_folder() / "fd"), {})};
}

/// In the second of five parts of the run, when all has been used once, and in the last.
std::pair<long, long> early_and_late(const std::vector<Usage>& samples, long Usage::* what) {
    const auto median_in = [&](std::size_t fifth) {
        const auto part =
            std::span(samples).subspan(fifth * samples.size() / 5, samples.size() / 5);
        std::vector<long> values(part.size());
        std::ranges::transform(part, values.begin(), what);
        std::ranges::sort(values);
        return values.at(values.size() / 2);
    };
    return {median_in(1), median_in(4)};
}

void expect_level(const std::vector<Usage>& samples) {
    for (const auto& [name, what, leeway] : {std::tuple("MB of heap", &Usage::heap_megabytes, 100),
                                             {"threads", &Usage::threads, 16},
                                             {"open files", &Usage::open_files, 16}}) {
        const auto [early, late] = early_and_late(samples, what);
        std::cout << name << ": " << early << " early, " << late << " late\n";
        EXPECT_LE(late, early + leeway) << name;
    }
    const long most = std::ranges::max(samples, {}, &Usage::frame_megabytes).frame_megabytes;
    std::cout << "MB of frames: " << most << " at most\n";
    EXPECT_LT(most, 1280) << "the cache's budget is 1024 at most";
}

void act_at_random(const Window& window, const Arguments& keys, std::mt19937& random) {
    // The File menu is out of reach: it writes files, and quits.
    const std::string x = std::to_string(random() % 1600);
    const std::string y = std::to_string(34 + (random() % 866));
    const std::array<Arguments, 4> actions{
        {{"key", keys.at(random() % keys.size())},
         {"mousemove", x, y, "click", std::to_string(1 + (random() % 5))},
         {"mousemove", x, std::to_string(40 + (random() % 20)), "click", "1"},
         {"mousedown", "1", "mousemove", x, y, "mouseup", "1"}}};
    window.xdotool(actions.at(random() % actions.size()));
    std::this_thread::sleep_for(std::chrono::milliseconds(40));
}

/// Throws unless the window draws again and works off its input.
void await_an_answer(const Screen& screen, const Window& window) {
    std::filesystem::remove(screen.scratch / "landmarks");
    window.keys({"shift"});
    window.await("busy", "no");
}

std::vector<Usage> use_at_random(const Arguments& arguments, std::string_view keys, int seconds,
                                 Window::Checks checks) {
    using Clock = std::chrono::steady_clock;
    const Screen screen;
    Window window(screen, arguments, checks);
    std::mt19937 random(625);
    std::vector<Usage> samples;
    const auto end = Clock::now() + std::chrono::seconds(seconds);
    while (Clock::now() < end || samples.size() < 5) {
        for (int turn = 0; turn < 20; ++turn) {
            act_at_random(window, base::split(keys, ' '), random);
        }
        await_an_answer(screen, window);
        samples.push_back(usage_of(window));
    }
    window.keys({"Escape", "Escape", "ctrl+q"});
    const Outcome outcome = window.quit();
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, Not(HasSubstr("VUID")));
    return samples;
}

std::string write_an_edit(const Scratch& scratch) {
    project::Project cut = random_project(625, 60);
    for (project::Medium& medium : cut.bin) {
        medium.path.clear();
        medium.reader = Spec::parse(medium.name == "a" ? "bars:standard=576i25,frames=100"
                                                       : "bars:standard=720p50,frames=200");
    }
    cut.picture = {720, 576};
    write_file(scratch / "cut.bproj", text_of(cut, {}));
    return scratch / "cut.bproj";
}

TEST(Soak, TheWindowSurvivesRandomUse) {
    use_at_random({"--from", "bars:frames=100", "-f", "convert:fit=pan-scan"}, viewing_keys,
                  seconds_or(120), Window::Checks::validation_layer);
}

TEST(Soak, TheTimelineSurvivesRandomUse) {
    const Scratch scratch;
    use_at_random({write_an_edit(scratch)}, editing_keys, seconds_or(120),
                  Window::Checks::validation_layer);
}

/// Without the validation layer, whose memory would count as ours.
TEST(Soak, MemoryStaysLevelForHalfAnHour) {
    const Scratch scratch;
    expect_level(use_at_random({write_an_edit(scratch)},
                               std::string(viewing_keys).append(" ").append(editing_keys),
                               seconds_or(1800), Window::Checks::none));
}

} // namespace
} // namespace bp::test
