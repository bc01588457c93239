// The SDK as a stranger meets it: new projects, the examples, and an installation.
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"
#include "support/screen.hpp"

#include <cmath>
#include <numbers>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

std::string succeed(const Arguments& command) {
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 0) << testing::PrintToString(command) << outcome.out << outcome.err;
    return outcome.out + outcome.err;
}

void build_and_test(const std::string& source, const std::string& build,
                    const Arguments& options = {}) {
    Arguments configure{"cmake", "-S", source, "-B", build};
    configure.insert(configure.end(), options.begin(), options.end());
    succeed(configure);
    EXPECT_THAT(succeed({"cmake", "--build", build}), Not(HasSubstr("warning")));
    succeed({"ctest", "--test-dir", build, "--no-tests=error", "--output-on-failure"});
}

struct NewPlugin : testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(OfKind, NewPlugin,
                         testing::Values("step", "source", "sink", "scope", "meter"),
                         [](const auto& each) { return each.param; });

TEST_P(NewPlugin, BuildsAndPassesItsOwnTests) {
    const Scratch scratch;
    fs::create_directory(scratch / "мои plugins");
    const std::string folder = scratch / "мои plugins/test";
    succeed({program_path(), "plugins", "new", folder, "--kind", GetParam()});
    EXPECT_THAT(read_file(folder + "/README.md"), Not(HasSubstr("@")));
    build_and_test(folder, folder + "/build");
}

TEST(NewPlugins, AreRefusedWithTheReasonAndLeaveNothing) {
    const Scratch scratch;
    write_file(scratch / "taken", "mine");
    for (const auto& [name, words] :
         std::map<std::string, std::string>{{"My Filter", "lower-case letters"},
                                            {"convert", "has a step 'convert' of its own"},
                                            {"taken", "exists already"},
                                            {"absent/inner", "cannot be made"}}) {
        const Outcome outcome = backporch({"plugins", "new", scratch / name});
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.err, HasSubstr(words));
    }
    EXPECT_THAT(backporch({"plugins", "new", scratch / "a", "--kind", "metre"}).err,
                HasSubstr("did you mean 'meter'?"));
    EXPECT_THAT(scratch.names(), ElementsAre("taken"));
}

/// The luma of one frame of 625 lines, as FFmpeg reads it from our file.
std::vector<std::uint16_t> luma_of(Arguments arguments) {
    const Scratch scratch;
    arguments.insert(arguments.begin(),
                     {program_path(), "render", "-o", scratch / "out.y4m", "--frames", "0:1"});
    succeed(arguments);
    auto samples =
        array_from<std::uint16_t>(ffmpeg({"-i", scratch / "out.y4m", "-f", "rawvideo", "-"}));
    samples.resize(720 * 576);
    return samples;
}

/// Each packet of the multiburst must gain what three taps give at its frequency.
void expect_sharpening(const std::string& plugins) {
    const Arguments source{"--from", "pattern:standard=576i25,amplitude=40", "--plugins", plugins};
    Arguments sharpened = source;
    sharpened.insert(sharpened.end(), {"-f", "sharpen:amount=1"});
    const auto before = luma_of(source);
    const auto after = luma_of(sharpened);
    int packet = 0;
    for (const double megahertz : {0.5, 1.0, 2.0, 4.0, 4.8, 5.8}) {
        std::array<double, 2> power{};
        const int start = 720 * ++packet / 7;
        for (int x = start + 20; x < start + 82; ++x) {
            power[0] += std::pow(before[x] - 502, 2);
            power[1] += std::pow(after[x] - 502, 2);
        }
        EXPECT_NEAR(std::sqrt(power[1] / power[0]),
                    1 + std::pow(std::sin(std::numbers::pi * megahertz / 13.5), 2), 0.005);
    }
}

void expect_a_negative(const std::string& plugins) {
    const Arguments ramp{"--from", "pattern:standard=576i25,type=ramp", "--plugins", plugins};
    Arguments inverted = ramp;
    inverted.insert(inverted.end(), {"-f", "negative"});
    auto expected = luma_of(ramp);
    std::ranges::for_each(expected, [](auto& code) { code = 64 + 940 - code; });
    EXPECT_TRUE(luma_of(inverted) == expected);
}

TEST(Tutorial, BuildsAndSharpensAMultiburstAsTheFormulaSays) {
    const Scratch scratch;
    build_and_test(source_folder() / "examples/sharpen", scratch.path(),
                   {"-DBackporch_ROOT=" + build_folder().string()});
    expect_sharpening(scratch.path());
    EXPECT_THAT(read_file(source_folder() / "docs/plugins.md"),
                HasSubstr(read_file(source_folder() / "examples/sharpen/sharpen.cpp")));
}

TEST(PlainC, BuildsWithPkgConfigAlone) {
    const Scratch scratch;
    succeed({"env", "PKG_CONFIG_PATH=" + (build_folder() / "share/pkgconfig").string(), "sh", "-c",
             R"(cc -std=c11 -O2 -shared -fPIC $(pkg-config --cflags backporch) "$1" -o "$2")", "sh",
             source_folder() / "examples/negative/negative.c", scratch / "negative.so"});
    succeed({program_path(), "plugins", "check", scratch / "negative.so"});
    expect_a_negative(scratch.path());
}

const std::string frozen = build_folder() / "tests/frozen-1";

TEST(FrozenSdk, PluginsBuiltAgainstItStillWork) {
    expect_sharpening(frozen);
    expect_a_negative(frozen);
    for (const char* name : {"/sharpen.so", "/negative.so", "/every.so"}) {
        succeed({program_path(), "plugins", "check", frozen + name});
    }
}

TEST(FrozenSdk, ACodecStillJoinsTheContainers) {
    const Scratch scratch;
    const auto render = [&](Arguments arguments) {
        arguments.insert(arguments.begin(), {program_path(), "render", "--plugins", frozen});
        succeed(arguments);
    };
    render({"--from", "steps", "--to", "inverse", "-o", scratch / "a.mov"});
    render({"--from", "steps", "-o", scratch / "plain.y4m"});
    render({scratch / "a.mov", "-o", scratch / "back.y4m"});
    EXPECT_THAT(ffprobe({"-show_streams", scratch / "a.mov"}), HasSubstr("codec_tag_string=invr"));
    EXPECT_EQ(samples_of(Chain::open(scratch / "back.y4m").frame(5)),
              samples_of(Chain::open(scratch / "plain.y4m").frame(5)));
}

TEST(FrozenSdk, EveryFunctionOfTheHostStillDoesWhatItDid) {
    for (const Arguments& how : {Arguments{}, {"--in-process"}}) {
        Arguments arguments{"measure", "--plugins", frozen, "--from", "steps",
                            "-f",      "echo",      "-m",   "tell"};
        arguments.insert(arguments.end(), how.begin(), how.end());
        const Findings found(arguments);
        EXPECT_EQ(found.json["values"], nlohmann::json::parse(R"({"verdict": "fail", "sound": 0.25,
            "levels": [0, 4, 12, 24, 16, 36, 60, 88], "last": "10:00:00:07"})"));
        EXPECT_THAT(found.events(), ElementsAre("high 6-7"));
        EXPECT_THAT(found.outcome.err,
                    AllOf(HasSubstr("8-bit 4:2:2 to 10-bit 4:2:2"), HasSubstr("note: tell: a note"),
                          HasSubstr("log: tell: a line")));
    }
}

/// Nothing in it may lead back to where it was made.
void expect_a_working_installation(const fs::path& prefix) {
    for (const auto& entry : fs::recursive_directory_iterator(prefix)) {
#ifndef __SANITIZE_ADDRESS__ // It keeps the paths of the sources for its reports.
        const std::string bytes = entry.is_regular_file() ? read_file(entry) : "";
        EXPECT_EQ(bytes.find(build_folder().string()), std::string::npos) << entry;
#endif
        EXPECT_FALSE(entry.is_symlink() && fs::read_symlink(entry).is_absolute()) << entry;
    }
    const Screen screen;
    const std::string program = prefix / "bin/backporch";
    succeed(screen.command({program}, {"--screenshot", screen.scratch / "demo.png"}));
    succeed({program, "render", "--from", "bars:frames=3", "--preset", "625-letterbox", "-o",
             screen.scratch / "sd.mov"});
    EXPECT_THAT(ffprobe({"-show_streams", screen.scratch / "sd.mov"}), HasSubstr("height=576"));
    EXPECT_THAT(succeed({program, "plugins", "list", "--json"}),
                HasSubstr(prefix / "lib/backporch/plugins"));
    const std::string folder = screen.scratch / "mine";
    succeed({program, "plugins", "new", folder});
    build_and_test(folder, folder + "/build");
    EXPECT_THAT(read_file(folder + "/build/CMakeCache.txt"),
                HasSubstr("Backporch_DIR:PATH=" + prefix.string()));
}

TEST(Installation, WorksWhereverItIsMoved) {
    const Scratch scratch;
    succeed({"cmake", "--install", build_folder(), "--prefix", scratch / "first"});
    fs::rename(scratch / "first", scratch / "second place");
    expect_a_working_installation(scratch / "second place");
}

TEST(Installation, FromThePackageHasAllItsParts) {
    const Scratch scratch;
    succeed({"cpack", "--config", build_folder() / "CPackConfig.cmake", "-B", scratch / "out", "-D",
             "CPACK_PACKAGE_FILE_NAME=backporch", "-D", "CPACK_DEBIAN_FILE_NAME=backporch.deb"});
    const std::string package = scratch / "out/backporch.deb";
    EXPECT_THAT(succeed({"dpkg-deb", "--field", package, "Depends"}),
                AllOf(HasSubstr("libavcodec"), HasSubstr("libsdl2"), HasSubstr("libtbb"),
                      HasSubstr("fonts-inter")));
    succeed({"dpkg-deb", "--extract", package, scratch / "root"});
    const fs::path share = scratch / "root/usr/share";
    EXPECT_EQ(succeed({"desktop-file-validate", share / "applications/backporch.desktop"}), "");
    EXPECT_THAT(succeed({"zcat", share / "man/man1/backporch.1.gz"}),
                AllOf(HasSubstr("backporch plugins check"), HasSubstr("\\-\\-plugin\\-timeout")));
    for (const char* part :
         {"icons/hicolor/scalable/apps/backporch.svg", "pkgconfig/backporch.pc",
          "bash-completion/completions/backporch", "doc/backporch/docs/sdk.md"}) {
        EXPECT_TRUE(fs::exists(share / part)) << part;
    }
    expect_a_working_installation(scratch / "root/usr");
}

} // namespace
} // namespace bp::test
