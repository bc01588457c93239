#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <nlohmann/json.hpp>

#include <csignal>
#include <thread>

namespace bp::test {
namespace {

using Json = nlohmann::json;

Outcome with_trial_plugins(Arguments arguments) {
    arguments.insert(
        arguments.begin(),
        {"env", "BACKPORCH_PLUGIN_PATH=/nowhere:" + (build_folder() / "tests/plugins").string(),
         program_path()});
    return run(arguments);
}

TEST(Info, HasTheFixedKeys) {
    const Json info =
        Json::parse(backporch({"info", "--from", "bars:standard=525,frames=7", "--json"}).out);
    const Json expected{{"reader", "bars"},    {"frames", 7},           {"rate", "30000/1001"},
                        {"width", 720},        {"height", 486},         {"display_aspect", "4:3"},
                        {"scan", "bff"},       {"matrix", "bt601"},     {"range", "limited"},
                        {"audio_channels", 2}, {"variable_rate", false}};
    for (const auto& [key, value] : expected.items()) {
        EXPECT_EQ(info.at(key), value) << key;
    }
    EXPECT_TRUE(info.contains("timecode"));
}

TEST(Plugins, AreFoundOnThePathAndDescribeThemselves) {
    std::set<std::string> found;
    for (const Json& plugin : Json::parse(with_trial_plugins({"plugins", "list", "--json"}).out)) {
        found.insert(plugin["kind"].get<std::string>() + ' ' + plugin["id"].get<std::string>());
        EXPECT_TRUE(std::filesystem::exists(plugin["path"].get<std::string>()));
    }
    EXPECT_THAT(found, testing::IsSupersetOf({"source ffmpeg", "source bars", "sink ffmpeg",
                                              "sink y4m", "sink wav", "sink null", "step convert",
                                              "step format", "scope waveform", "scope vectorscope",
                                              "meter psnr", "step invert"}));
    EXPECT_THAT(with_trial_plugins({"plugins", "show", "add"}).out,
                HasSubstr("from -100 to 100; default 0; takes keyframes"));
}

TEST(Mistakes, ExitWithTwoAndSayWhatWasMeant) {
    const std::vector<std::pair<Arguments, const char*>> calls{
        {{"rendr"}, "did you mean 'render'?"},
        {{"render", "--from", "bars", "--too", "null"}, "did you mean '--to'?"},
        {{"render", "--from", "bras", "--to", "null"}, "did you mean 'bars'?"},
        {{"render", "--from", "bars", "-f", "convert:fti=zoom", "--to", "null"},
         "did you mean 'fit'?"},
        {{"render", "--from", "bars", "--to", "null", "--frames", "9:999"}, "250"},
        {{"render", "--from", "bars", "-o", "a.xyz"}, ".mov"},
        {{"render", "--from", "bars"}, "-o"},
        {{"info", "absent.mov"}, "absent.mov: there is no such file"},
        {{"absent.mov"}, "absent.mov: there is no such file"},
        {{"--workspace", "reveiw"}, "did you mean 'review'?"},
        {{"-f", "convrt"}, "did you mean 'convert'?"},
        {{"plugins", "show", "wavefrom"}, "did you mean 'waveform'?"}};
    for (const auto& [arguments, words] : calls) {
        const Outcome outcome = backporch(arguments);
        EXPECT_EQ(outcome.status, 2) << words;
        EXPECT_THAT(outcome.err, HasSubstr(words));
        EXPECT_THAT(outcome.out, IsEmpty());
    }
}

TEST(Render, ReplacesOnlyWhenForcedAndNeverAnInput) {
    const Scratch scratch;
    const std::string path = scratch / "a.y4m";
    write_file(path, "precious");
    const Arguments call{"render", "--from", "bars:frames=1", "-o", path};
    EXPECT_THAT(backporch(call).err, HasSubstr("--force"));
    EXPECT_EQ(read_file(path), "precious");
    EXPECT_EQ(backporch({"render", "--from", "bars:frames=1", "-o", path, "--force"}).status, 0);
    const std::string written = read_file(path);
    std::filesystem::create_symlink(path, scratch / "link.y4m");
    EXPECT_EQ(
        backporch({"render", path, "-f", "convert", "-o", scratch / "link.y4m", "--force"}).status,
        2);
    EXPECT_TRUE(read_file(path) == written);
}

TEST(Render, WarnsOfWhatCannotBeMeant) {
    const Scratch scratch;
    write_file(scratch / "a07.png", "from an earlier render");
    const std::vector<std::pair<Arguments, const char*>> calls{
        {{"--to", "null", "-o", scratch / "a.mov"}, "null writes no file"},
        {{"--to", "y4m", "-o", scratch / "b.mov"}, "extension is not that of what y4m writes"},
        {{"-o", scratch / "a%02d.png"}, "1 older file(s)"},
        {{"--to", "null", "-f", "convert:x=0.5"}, "x has no effect"},
        {{"--to", "null", "-f", "convert:fit=pan-scan,x=0@0~1@500"},
         "x has a key after the last frame"}};
    for (auto [arguments, words] : calls) {
        arguments.insert(arguments.begin(), {"render", "--from", "bars:frames=2"});
        EXPECT_THAT(backporch(arguments).err, HasSubstr(words));
    }
    EXPECT_THAT(backporch({"render", "--from", "bars:frames=2", "-f", "convert:fit=pan-scan,x=1",
                           "--to", "null"})
                    .err,
                Not(HasSubstr("no effect")));
}

TEST(Render, ThatFailsLeavesWhatWasThere) {
    for (const char* name : {"a.y4m", "a.mov", "a%02d.png"}) {
        const Scratch scratch;
        write_file(scratch / name, "precious");
        const Outcome outcome = with_trial_plugins(
            {"render", "--from", "count", "-f", "fail:at=60", "-o", scratch / name, "--force"});
        EXPECT_EQ(outcome.status, 3);
        EXPECT_THAT(outcome.err, HasSubstr("fail, frame 60: it tripped"));
        EXPECT_THAT(scratch.names(), ElementsAre(name));
        EXPECT_EQ(read_file(scratch / name), "precious");
    }
}

TEST(Render, OntoAFullDiskLeavesNothing) {
    for (const char* name : {"a.y4m", "a.mov", "a.wav"}) {
        const Scratch scratch;
        const Outcome outcome = run({"prlimit", "--fsize=200000", program_path(), "render",
                                     "--from", "demo:frames=50", "-o", scratch / name});
        EXPECT_EQ(outcome.status, 3);
        EXPECT_THAT(outcome.err, HasSubstr(name));
        EXPECT_THAT(scratch.names(), IsEmpty());
    }
}

TEST(Render, ThatIsInterruptedLeavesNothing) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        const Scratch scratch;
        Process process(
            {program_path(), "render", "--from", "demo:frames=100000", "-o", scratch / "a.mov"});
        while (scratch.names().empty()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(300));
        process.send(signal);
        EXPECT_EQ(process.wait().status, 128 + signal);
        EXPECT_THAT(scratch.names(), IsEmpty());
    }
}

TEST(Scope, SavesAPngOfTheSizeAskedFor) {
    const Scratch scratch;
    ASSERT_EQ(backporch({"scope", "--from", "bars", "-s", "vectorscope", "--frame", "3", "--size",
                         "400x300", "-o", scratch / "a.png"})
                  .status,
              0);
    EXPECT_EQ(
        ffprobe({"-show_entries", "stream=width,height", "-of", "csv=p=0", scratch / "a.png"}),
        "400,300\n");
}

TEST(Window, SaysThatItNeedsADisplay) {
    const Outcome outcome = run({"env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", program_path()});
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, HasSubstr("needs a display"));
}

} // namespace
} // namespace bp::test
