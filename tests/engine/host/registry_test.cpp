// Finding plugins, refusing them, and loading them again.
#include "host/contained/restarts.hpp"
#include "host/contained/wire.hpp"
#include "support/matchers.hpp"
#include "support/trial.hpp"

#include <rapidcheck/gtest.h>

#include <sys/wait.h>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

struct Folder : testing::Test {
    host::Loading loading() const {
        return {.own_folder = build_folder() / "bin/plugins",
                .places = {scratch.path()},
                .patience = host::Seconds(2)};
    }

    /// In place, as cp does it: that is what would spoil code that is running.
    void put(const std::string& built, const std::string& name) const {
        write_file(scratch / name, read_file(build_folder() / "tests" / built));
    }

    static int painted(graph::Engine& engine) {
        const auto node =
            build(graph::Builder(engine),
                  recipe_of({"bars:standard=576i25", "format:pixels=yuv422p8", "paint"}))
                .output();
        return engine.scheduler.request(node, graph::Task::frame(0))
            .wait()
            .plane<std::uint8_t>(0)
            .at(0, 0);
    }

    static bool settle(host::Registry& registry) {
        const bool at_first_sight = registry.refresh();
        return registry.refresh() && !at_first_sight;
    }

    Scratch scratch;
};

TEST_F(Folder, SaysWhyAFileIsRefusedAndLoadsTheRest) {
    write_file(scratch / "a-text.so", "This is no shared object.");
    put("bad-plugins/future.so", "b-future.so");
    put("bad-plugins/crash-on-load.so", "c-crash.so");
    put("bad-plugins/hang-on-load.so", "d-hang.so");
    put("plugins/plain.so", "e-plain.so");
    put("plugins/plain.so", "f-twin.so");
    write_file(scratch / "g-half.so", read_file(scratch / "e-plain.so").substr(0, 6000));
    const host::Registry registry(loading());
    EXPECT_EQ(registry.get(BP_KIND_STEP, "invert")->home.trust, host::Plugin::Trust::contained);
    EXPECT_TRUE(registry.get(BP_KIND_STEP, "convert")->is_own());
    std::vector<std::string> reasons;
    std::ranges::transform(
        registry.rejections(), std::back_inserter(reasons),
        [](const auto& each) { return fs::path(each.path).stem().string() + ": " + each.reason; });
    EXPECT_THAT(reasons,
                ElementsAre(HasSubstr("a-text: it is not a shared object"),
                            HasSubstr("b-future: it was built for version 99"),
                            HasSubstr("c-crash: as it was loaded: it crashed with SIGSEGV"),
                            HasSubstr("d-hang: as it was loaded: it hung"),
                            HasSubstr("f-twin: the step 'invert' is already provided by"),
                            HasSubstr("g-half: it is cut short")));
}

TEST_F(Folder, RemembersAnExaminationUntilTheFileChanges) {
    put("builds/paint-100.so", "one.so");
    const std::string size_kept(read_file(scratch / "one.so").size() - 64, '\0');
    EXPECT_THAT(host::Registry(loading()).rejections(), IsEmpty());
    // With the same size and time, only a second examination could tell that it is spoilt.
    const auto time = fs::last_write_time(scratch / "one.so");
    write_file(scratch / "one.so", read_file(scratch / "one.so").substr(0, 64) + size_kept);
    fs::last_write_time(scratch / "one.so", time);
    EXPECT_THAT(host::Registry(loading()).rejections(), IsEmpty());
    fs::last_write_time(scratch / "one.so", time + std::chrono::seconds(1));
    EXPECT_EQ(host::Registry(loading()).rejections().size(), 1);
}

TEST_F(Folder, ReloadsWhatHasChangedAndKeepsTheLastGoodBuild) {
    for (const bool in_process : {false, true}) {
        fs::remove(scratch / "paint.so");
        host::Loading how = loading();
        how.in_process = in_process;
        graph::Engine engine({.plugins = how});
        put("builds/paint-100.so", "paint.so");
        ASSERT_TRUE(settle(engine.registry));
        EXPECT_EQ(painted(engine), 100);

        const std::string whole = read_file(build_folder() / "tests/builds/paint-200.so");
        for (const std::string& broken :
             {std::string(), whole.substr(0, whole.size() / 2),
              read_file(build_folder() / "tests/bad-plugins/future.so")}) {
            write_file(scratch / "paint.so", broken);
            ASSERT_TRUE(settle(engine.registry));
            EXPECT_EQ(painted(engine), 100);
            EXPECT_THAT(engine.registry.rejections().at(0).reason, HasSubstr("last good build"));
        }
        fs::remove(scratch / "paint.so");
        ASSERT_TRUE(settle(engine.registry));
        EXPECT_EQ(painted(engine), 100);

        put("builds/paint-200.so", "paint.so");
        ASSERT_TRUE(settle(engine.registry));
        EXPECT_EQ(painted(engine), 200);
        EXPECT_THAT(engine.registry.rejections(), IsEmpty());
        EXPECT_FALSE(engine.registry.refresh());
    }
}

TEST_F(Folder, AFileThatHasGoneDoesNotGiveWayToAnOlderCopy) {
    const Scratch installed;
    fs::copy(build_folder() / "tests/builds/paint-200.so", installed.path());
    put("builds/paint-100.so", "paint.so");
    host::Loading how = loading();
    how.places.push_back(installed.path());
    graph::Engine engine({.plugins = how});
    fs::remove(scratch / "paint.so");
    ASSERT_TRUE(settle(engine.registry));
    EXPECT_EQ(painted(engine), 100);
}

TEST_F(Folder, OwnPluginsThatAreKnownAreLoadedOnlyWhenUsed) {
    const auto is_loaded = [this] {
        return read_file("/proc/self/maps").find(scratch / "late.so") != std::string::npos;
    };
    put("builds/paint-100.so", "late.so");
    const host::Loading own{scratch.path(), {}};
    // The loader never lets go of a library, so another process has to look at it first.
    const pid_t child = fork();
    if (child == 0) {
        _exit(static_cast<int>(host::Registry(own).plugins().size()));
    }
    waitpid(child, nullptr, 0);
    graph::Engine engine({.plugins = own});
    EXPECT_EQ(engine.registry.plugins().at(0)->id, "paint");
    EXPECT_FALSE(is_loaded());
    // It has no input, and so no stream.
    EXPECT_THAT(failure_of([&] {
                    std::ignore = graph::Builder(engine).make({engine.registry.plugins()[0]});
                }),
                HasSubstr("0 frames"));
    EXPECT_TRUE(is_loaded());
}

RC_GTEST_PROP(Restarts, HoldAnyFunctionExactly, ()) {
    const auto backs = *rc::gen::container<std::vector<int>>(rc::gen::inRange(0, 4));
    const auto point = [&](std::int64_t frame) {
        return std::max<std::int64_t>(frame - backs[frame], 0);
    };
    const auto table = host::Restarts::of(std::ssize(backs), point);
    for (std::int64_t frame = 0; frame < std::ssize(backs); ++frame) {
        RC_ASSERT(table.at(frame) == point(frame));
    }
}

TEST(Restarts, StaySmallAndSafeOverEndlessStreams) {
    const auto table =
        host::Restarts::of(std::int64_t{1} << 32, [](std::int64_t frame) { return frame - 2; });
    EXPECT_LE(table.runs.size(), 2);
    EXPECT_EQ(table.at(1000), 998);
    EXPECT_EQ(table.at(std::int64_t{1} << 31), host::Restarts::most_frames - 3);
}

RC_GTEST_PROP(Wire, ReadsWhatWasWrittenAndRefusesLess, (const std::vector<std::string>& words)) {
    using Message =
        std::pair<std::vector<std::string>, std::variant<int, std::optional<std::string>>>;
    const Message message{words, std::optional<std::string>("end")};
    host::wire::Writer writer;
    writer.put(message);
    RC_ASSERT(host::wire::Reader(writer.bytes).next<Message>() == message);
    const auto length = *rc::gen::inRange<std::size_t>(0, writer.bytes.size());
    RC_ASSERT_THROWS_AS(
        host::wire::Reader(std::string_view(writer.bytes).substr(0, length)).next<Message>(),
        Failure);
}

} // namespace
} // namespace bp::test
