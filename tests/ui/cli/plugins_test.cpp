// Plugins from outside the installation, and presets, on the command line.
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <csignal>
#include <thread>

namespace bp::test {
namespace {

const std::string faulty = build_folder() / "tests/faulty-plugins/faulty.so";
const std::string trial = build_folder() / "tests/plugins";
constexpr const char* short_bars = "bars:standard=576i25,frames=12";

TEST(Faults, EndARenderWithThreeAndLeaveNoFile) {
    const Scratch scratch;
    for (const auto& [id, words] : std::map<std::string, std::string>{
             {"crash", "crash, frame 5: it crashed with SIGSEGV"},
             {"hang", "hang, frame 5: it hung"},
             {"throw", "throw, frame 5: it tripped"},
             {"overrun", "overrun, frame 5: it wrote outside the frame"},
             {"out-of-range", "out-of-range, frame 5: it delivered a value out of range"},
             {"born-bad", "born-bad: it crashed"}}) {
        const Outcome outcome =
            backporch({"render", "--from", short_bars, "-f", id, "--plugins", faulty,
                       "--plugin-timeout", "2", "-o", scratch / "out.y4m"});
        EXPECT_EQ(outcome.status, 3) << id;
        EXPECT_THAT(outcome.err, HasSubstr(words));
        EXPECT_THAT(outcome.out, IsEmpty());
    }
    const Outcome unclosed = backporch({"render", "--from", short_bars, "--to", "unclosed",
                                        "--plugins", faulty, "-o", scratch / "out"});
    EXPECT_EQ(unclosed.status, 3);
    EXPECT_THAT(scratch.names(), IsEmpty());
}

TEST(Faults, ReachADebuggerInProcess) {
    const Outcome outcome =
        run({"env", "ASAN_OPTIONS=handle_segv=0", program_path(), "render", "--from", short_bars,
             "-f", "crash", "--plugins", faulty, "--in-process", "--to", "null"});
    EXPECT_EQ(outcome.status, 128 + SIGSEGV);
}

TEST(Faults, DoNotKeepARenderFromBeingStopped) {
    const Scratch scratch;
    Process render({program_path(), "render", "--from", short_bars, "-f", "hang", "--plugins",
                    faulty, "--plugin-timeout", "100000", "-o", scratch / "out.y4m"});
    while (scratch.names().empty() && !render.has_ended()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    render.send(SIGINT);
    EXPECT_EQ(render.wait().status, 128 + SIGINT);
    EXPECT_THAT(scratch.names(), IsEmpty());
}

TEST(PluginCheck, FindsEachFaultUnderItsTopic) {
    const Findings found({"plugins", "check", faulty, "--plugin-timeout", "3"});
    EXPECT_EQ(found.outcome.status, 1);
    std::map<std::string, std::string> first_faults;
    for (const auto& plugin : found.json["plugins"]) {
        std::string& first = first_faults[plugin["id"]];
        for (const char* topic :
             {"formats", "sizes", "fields", "parameters", "repeats", "order", "threads"}) {
            const auto faults = plugin["topics"]
                                    .value(topic, nlohmann::json::object())
                                    .value("faults", nlohmann::json());
            first += first.empty() && !faults.empty()
                         ? topic + (": " + faults[0].get<std::string>())
                         : "";
        }
        first += first.empty() && !plugin["faults"].empty() ? plugin["faults"][0].get<std::string>()
                                                            : "";
        EXPECT_EQ(plugin["verdict"], first.empty() ? "pass" : "fail");
    }
    EXPECT_EQ(first_faults.at("sound"), "");
    for (const auto& [id, pattern] : std::map<std::string, std::string>{
             {"crash", "formats: .*crash, frame 5: it crashed with SIGSEGV"},
             {"hang", "formats: .*hang, frame 5: it hung"},
             {"throw", "formats: .*throw, frame 5: it tripped"},
             {"overrun", "formats: .*frame 5: it wrote outside the frame"},
             {"underrun", "formats: .*frame 5: it wrote outside the frame"},
             {"out-of-range", "formats: .*frame 5: it delivered a value out of range"},
             {"no-number", "formats: .*NaN"},
             {"even-only", "sizes: 1x1 .*it crashed"},
             {"divide", "parameters: divide:divisor=0: .*SIGFPE"},
             {"unwritten", "repeats: .*unwritten, frame 0 differs between two runs"},
             {"remember", "order: .*remember, frame [0-9]+ depends on the order"},
             {"race", "threads: .*race, frame [0-9]+ differs on several threads"},
             {"leak", "it leaks"},
             {"write-late",
              "formats: .*frame 1: it wrote to an input, or to a frame that it had delivered"},
             {"dies-badly", "it crashed with SIGSEGV"}}) {
        EXPECT_THAT(first_faults.at(id), testing::ContainsRegex(pattern));
    }
}

TEST(PluginCheck, SaysWhyAFileCannotBeTried) {
    const Scratch scratch;
    write_file(scratch / "text.so", "Hello");
    const Outcome text = backporch({"plugins", "check", scratch / "text.so"});
    EXPECT_EQ(text.status, 2);
    EXPECT_THAT(text.err, HasSubstr("text.so: it is not a shared object"));
    const Outcome crash =
        backporch({"plugins", "check", build_folder() / "tests/bad-plugins/crash-on-load.so"});
    EXPECT_EQ(crash.status, 1);
    EXPECT_THAT(
        crash.out,
        HasSubstr("crash-on-load.so is refused: as it was loaded: it crashed with SIGSEGV"));
}

TEST(Insight, GivesTimesNumbersAndTheLog) {
    const Scratch scratch;
    const Outcome outcome =
        backporch({"render", "--from", "count:frames=3", "-f", "talk", "--plugins", trial, "--to",
                   "null", "--timing", "--numbers", scratch / "n.csv"});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("log: talk, frame 2: it is 2"),
                                   testing::ContainsRegex("[0-9]+\\.[0-9]{2}  talk\n")));
    EXPECT_THAT(read_file(scratch / "n.csv"),
                testing::EndsWith("\"talk\",\"square\",\"V\",2,4\r\n"));
    EXPECT_EQ(backporch({"render", "--from", "bars:frames=1", "-o", scratch / "a.y4m", "--numbers",
                         scratch / "./a.y4m", "--force"})
                  .status,
              2);
    EXPECT_THAT(scratch.names(), ElementsAre("n.csv"));
}

struct Presets : testing::Test {
    Outcome backporch(Arguments arguments) const {
        arguments.insert(arguments.begin(),
                         {"env", "XDG_CONFIG_HOME=" + scratch / "config", program_path()});
        return run(arguments);
    }

    [[nodiscard]] Outcome info_with(const std::string& preset) const {
        return backporch({"info", "--from", "bars", "--preset", preset, "--json"});
    }

    Scratch scratch;
};

TEST_F(Presets, AreSavedListedAndUsed) {
    const Arguments save{"presets", "save", "Мой SD", "-f", "convert:to=720p50", "-f", "legalise"};
    ASSERT_EQ(backporch(save).status, 0);
    EXPECT_THAT(backporch(save).err, HasSubstr("exists already"));
    EXPECT_THAT(backporch({"presets", "list"}).out,
                AllOf(HasSubstr("Мой SD"), HasSubstr("625-letterbox")));
    EXPECT_THAT(info_with("Мой sd").out, HasSubstr("\"height\":720"));
    EXPECT_THAT(info_with("625-letterbox").out, HasSubstr("\"height\":576"));
    EXPECT_THAT(info_with("hd-through-sd").out, HasSubstr("\"height\":1080"));
    EXPECT_THAT(info_with("625-leterbox").err, HasSubstr("did you mean '625-letterbox'?"));
}

TEST_F(Presets, ReadAsPeopleTypeThemAndNameTheLineAtFault) {
    write_file(scratch / "a.chain",
               "\xEF\xBB\xBF# Mine\r\n\r\n  Convert : TO = 576I25 \r\n (not-installed:a=1)\r\n");
    EXPECT_THAT(info_with(scratch / "a.chain").out, HasSubstr("\"height\":576"));
    write_file(scratch / "b.chain", "legalise\n\nconvert:too=576i25\n");
    EXPECT_EQ(info_with(scratch / "b.chain").status, 2);
    EXPECT_THAT(info_with(scratch / "b.chain").err,
                HasSubstr("b.chain, line 3: convert: there is no parameter 'too'"));
}

TEST(Completion, KnowsCommandsOptionsPluginsAndValues) {
    const auto complete = [](const std::string& line, const std::string& word) {
        const std::string script = R"(source "$1"; COMP_LINE=$2; COMP_POINT=${#2}
                                      _backporch "$3" "$4" 2>/dev/null; echo -n "${COMPREPLY[*]}")";
        return run({"bash", "-c", script, "bash", source_folder() / "packaging/completion.bash",
                    "backporch " + line, program_path(), word})
            .out;
    };
    EXPECT_EQ(complete("ren", "ren"), "render");
    EXPECT_EQ(complete("plugins ch", "ch"), "check");
    EXPECT_EQ(complete("plugins show conv", "conv"), "convert");
    EXPECT_EQ(complete("plugins new x --kind s", "s"), "step source sink scope");
    EXPECT_EQ(complete("render a.mov --del", "--del"), "--delivery");
    EXPECT_EQ(complete("measure a.mov -m ps", "ps"), "psnr");
    EXPECT_EQ(complete("a.mov -f convert:as", "as"), "aspect=");
    EXPECT_EQ(complete("a.mov -f convert:to=576i25,fit=pan", "pan"), "pan-scan");
    EXPECT_EQ(complete("render ", ""), "");
}

} // namespace
} // namespace bp::test
