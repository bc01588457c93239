// Too slow for every change: mangled files and kill -9.
#include "project/edits.hpp"
#include "project/file_format.hpp"
#include "support/edits.hpp"
#include "support/matchers.hpp"
#include "support/screen.hpp"

#include <csignal>
#include <random>
#include <thread>

namespace bp::test {
namespace {

std::string mangled(std::string bytes, std::mt19937& random) {
    // Headers and indexes lie near the ends.
    const auto place = [&] {
        const std::size_t near = random() % std::min<std::size_t>(bytes.size(), 3000);
        return std::array{near, bytes.size() - 1 - near, random() % bytes.size()}.at(random() % 3);
    };
    const std::size_t at = place();
    switch (random() % 4) {
    case 0:
        return bytes.substr(0, at);
    case 1:
        return bytes.erase(at, random() % 5000);
    default:
        for (auto flips = 1 + (random() % 30); flips > 0; --flips) {
            bytes[place()] = static_cast<char>(random());
        }
        return bytes;
    }
}

TEST(Fuzz, MangledFilesNeverCrashOrHang) {
    const Scratch scratch;
    std::mt19937 random(625);
    for (const std::string extension : {"mov", "mp4", "mxf", "mkv", "ts", "mpg", "avi", "dv", "y4m",
                                        "wav", "png", "yuv", "img", "dat"}) {
        const std::string path = scratch / ("a." + extension);
        const bool is_still =
            std::string_view("png yuv img dat").find(extension) != std::string::npos;
        ASSERT_EQ(backporch({"render", "--from", is_still ? "demo:frames=1" : "demo:frames=14",
                             "-f", "convert", "-o", path})
                      .status,
                  0);
        const std::string bytes = read_file(path);
        for (int turn = 0; turn < 60; ++turn) {
            write_file(path, mangled(bytes, random));
            const Outcome outcome =
                run({"timeout", "60", program_path(), "render", path, "--to", "null"});
            EXPECT_LE(outcome.status, 2) << extension << ", turn " << turn << ": " << outcome.err;
            EXPECT_LT(outcome.peak_kilobytes, 1'000'000) << extension << ", turn " << turn;
        }
    }
}

TEST(Fuzz, MangledRastersAndDumpsNeverCrashOrHang) {
    BP_NEED_SHARED();
    const Scratch scratch;
    std::vector<std::string> paths;
    for (const std::string name : {"525.sdi", "625.sdis", "720p50.sdi", "720p50.sdis"}) {
        paths.push_back(scratch / name);
        ASSERT_EQ(backporch({"render", "--from",
                             "bars:frames=3,standard=" + name.substr(0, name.find('.')), "-f",
                             "sdi-encode", "-o", paths.back()})
                      .status,
                  0);
    }
    for (const char* name : {"2038-vpid-afd-cdp.ts", "2110-40-atc-cdp-afd-2997i.pcap",
                             "2110-40-op47-atc-25.pcap", "vanc-1080i-shared-line.raw"}) {
        paths.push_back(shared_folder() / "samples/sdi" / name);
    }
    std::mt19937 random(292);
    for (const std::string& path : paths) {
        const std::string bytes = read_file(path);
        const std::string copy =
            scratch / ("mangled" + std::filesystem::path(path).extension().string());
        for (int turn = 0; turn < 150; ++turn) {
            write_file(copy, mangled(bytes, random));
            const Outcome outcome = run({"timeout", "60", program_path(), "measure", copy, "-m",
                                         turn % 2 == 0 ? "sdi" : "vbi"});
            EXPECT_LE(outcome.status, 2) << path << ", turn " << turn << ": " << outcome.err;
        }
    }
}

TEST(Fuzz, MangledSignalsNeverCrashOrHangTheDecoder) {
    const Scratch scratch;
    std::mt19937 random(470);
    for (const std::string name : {"pal.cvbs", "secam.cvbs", "palplus.cvbs", "pal.tbc"}) {
        const std::string path = scratch / name;
        ASSERT_EQ(
            backporch({"render", "--from", "demo:frames=5", "-f", "convert", "-f",
                       "composite-encode:system=" + name.substr(0, name.find('.')), "-o", path})
                .status,
            0);
        const std::string bytes = read_file(path);
        for (int turn = 0; turn < 60; ++turn) {
            write_file(path, mangled(bytes, random));
            const Outcome outcome = run({"timeout", "60", program_path(), "render", path, "-f",
                                         "composite-decode:method=3d", "--to", "null"});
            EXPECT_LE(outcome.status, 2) << name << ", turn " << turn << ": " << outcome.err;
        }
    }
}

TEST(Fuzz, MangledListsAndProjectsNeverCrashOrHang) {
    const Scratch scratch;
    std::mt19937 random(625);
    write_file(scratch / "whole.bproj", text_of(random_project(625, 60), scratch.path()));
    for (const std::string extension : {"edl", "otio", "bproj"}) {
        const std::string path = scratch / ("a." + extension);
        ASSERT_EQ(backporch({"render", scratch / "whole.bproj", "-o", path}).status, 0);
        const std::string whole = read_file(path);
        for (int turn = 0; turn < 600; ++turn) {
            // Mostly other digits, which get past the syntax.
            std::string text = whole;
            for (auto changes = 1 + (random() % 4); changes > 0; --changes) {
                const std::size_t at =
                    text.find_first_of("0123456789", random() % (text.size() * 9 / 10));
                const std::array<std::string, 5> digits{"0", "-1", "9", "99999999",
                                                        std::to_string(random() % 10)};
                text.replace(std::min(at, text.size()), 1, digits.at(random() % digits.size()));
            }
            write_file(path, turn % 5 == 0 ? mangled(text, random) : text);
            Arguments call{"timeout",      "10",
                           program_path(), "render",
                           path,           "--force",
                           "-o",           scratch / std::array{"b.edl", "b.otio"}.at(turn % 2)};
            if (extension == "edl") {
                call.insert(call.end(), {"--rate", "25"});
            }
            const Outcome outcome = run(call);
            EXPECT_THAT(outcome.status, testing::AnyOf(0, 2))
                << extension << ", turn " << turn << ": " << outcome.err;
        }
    }
}

/// The most markers in any project of a folder, all of which must be readable.
std::size_t markers_in(const std::filesystem::path& folder) {
    std::size_t most = 0;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
        if (entry.path().extension() == ".bproj") {
            most = std::max(most,
                            project::project_from(read_file(entry.path()), folder).markers.size());
        }
    }
    return most;
}

TEST(Kill, LeavesAReadableProjectAndLosesUnderThreeSeconds) {
    using Clock = std::chrono::steady_clock;
    const Screen screen;
    const std::string path = screen.scratch / "cut.bproj";
    const std::string recovery = screen.scratch / "backporch/recovery";
    // Large enough that a kill often meets a write.
    project::Project cut = empty_project();
    put_clip(cut, 1, {1000, 1010}, 0);
    while (cut.length() < 40'000) {
        project::Ids all;
        for (const project::Track& track : cut.tracks) {
            std::ranges::transform(track.clips, std::inserter(all, all.end()), &project::Clip::id);
        }
        overwrite(cut, copy(cut, all), cut.length());
    }
    std::mt19937 random(625);
    Clock::duration most_lost{};
    for (int turn = 0; turn < 100; ++turn) {
        std::filesystem::remove_all(recovery);
        write_file(path, text_of(cut, screen.scratch.path()));
        Window window(screen, {path});
        window.await("settled", "yes");
        // Some turns never save, so that only the autosave stands between them and loss.
        const auto saves_one_in = std::array{2U, 8U, 1'000'000U}.at(turn % 3);
        const auto end = Clock::now() + std::chrono::milliseconds(random() % 4500);
        std::vector<Clock::time_point> made;
        while (Clock::now() < end) {
            made.push_back(Clock::now());
            window.keys({"Down", "m"});
            window.await("markers", std::to_string(made.size()));
            if (random() % saves_one_in == 0) {
                window.keys({"ctrl+s"});
            }
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(random() % 60));
        const auto killed = Clock::now();
        window.kill();
        const std::size_t kept = std::max(markers_in(screen.scratch.path()), markers_in(recovery));
        most_lost =
            std::max(most_lost, kept < made.size() ? killed - made[kept] : Clock::duration());
    }
    const double seconds = std::chrono::duration<double>(most_lost).count();
    std::cout << "The most work lost: " << seconds << " s\n";
    EXPECT_LT(seconds, 3);
}

TEST(Kill, NeverLeavesAPartialOutput) {
    const Scratch scratch;
    const Arguments call{program_path(), "render",          "--from", "demo:frames=20",
                         "-o",           scratch / "a.mov", "--force"};
    const double seconds = run(call).seconds;
    const std::string whole = read_file(scratch / "a.mov");
    for (int turn = 0; turn < 40; ++turn) {
        Process process(call);
        std::this_thread::sleep_for(std::chrono::duration<double>(seconds * turn / 36));
        process.send(SIGKILL);
        process.wait();
        ASSERT_TRUE(read_file(scratch / "a.mov") == whole);
    }
    run(call);
    EXPECT_THAT(scratch.names(), ElementsAre("a.mov"));
}

} // namespace
} // namespace bp::test
