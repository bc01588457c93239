// backporch farm, with GNU parallel. tests/long has Slurm.
#include "support/farm.hpp"
#include "support/matchers.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace bp::test {
namespace {

namespace fs = std::filesystem;
using testing::ContainsRegex;

const Arguments with_parallel{"--with", "parallel"};
const std::string odd_name = "-a b'c\"d\n{} {.} {=1=} $(touch x) `y` ::: 100% \\ \xff;*";

std::multiset<std::string> lines_of(const std::string& text) {
    std::multiset<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        lines.insert(line);
    }
    return lines;
}

class Farm : public testing::Test {
protected:
    [[nodiscard]] Arguments here(const Arguments& arguments) const {
        return Arguments{"env", "-C", scratch.path(), program_path()} + arguments;
    }
    Outcome single(const Arguments& arguments) const { return run(here(arguments)); }
    Outcome farmed(const std::string& command, const Arguments& arguments) const {
        return run(here(Arguments{"farm", command} + with_parallel + arguments));
    }

    /// Moving pictures and noise, at 29.97 frames a second over a dropped label.
    void make_movie(const std::string& name, const std::string& size = "96x64") const {
        ffmpeg({"-f",
                "lavfi",
                "-i",
                "testsrc2=r=30000/1001:d=0.4:s=" + size,
                "-f",
                "lavfi",
                "-i",
                "anoisesrc=r=48000:a=0.2:seed=1,atrim=end_sample=19219",
                "-ac",
                "2",
                "-vf",
                "setfield=bff",
                "-field_order",
                "bb",
                "-c:v",
                "ffv1",
                "-pix_fmt",
                "yuv422p",
                "-c:a",
                "pcm_s24le",
                "-timecode",
                "00:00:59;25",
                "-f",
                "mov",
                "file:" + scratch / name});
    }

    /// The farm's file, messages and status must be those of `render`. Returns what else it said.
    std::string expect_same_render(const Arguments& arguments, const std::string& output,
                                   int status = 0, const std::string& piece = "3") {
        SCOPED_TRACE(output + ' ' + testing::PrintToString(arguments));
        const Arguments call = Arguments{"--output=" + output} + arguments;
        const Outcome one = single(Arguments{"render"} + call);
        EXPECT_EQ(one.status, status) << one.err;
        const std::vector<std::string> names = scratch.names();
        const std::string expected = read_file(scratch / output);
        fs::remove(scratch / output);
        const Outcome many = farmed("render", Arguments{"--piece", piece, "--jobs", "2"} + call);
        EXPECT_EQ(many.status, status) << many.err;
        EXPECT_EQ(many.out, one.out);
        EXPECT_EQ(scratch.names(), names);
        EXPECT_TRUE(!expected.empty() && read_file(scratch / output) == expected);
        std::string more;
        std::multiset<std::string> wanted = lines_of(one.err);
        for (const std::string& line : lines_of(many.err)) {
            more += wanted.extract(line) ? "" : line;
        }
        EXPECT_THAT(wanted, IsEmpty());
        return more;
    }

    Outcome expect_same_qc(const Arguments& arguments, int status, const std::string& report = "") {
        SCOPED_TRACE(testing::PrintToString(arguments));
        const Arguments call = (report.empty() ? Arguments{} : Arguments{"-o", report}) + arguments;
        const Outcome one = single(Arguments{"qc"} + call);
        const std::vector<std::string> names = scratch.names();
        const std::string expected = report.empty() ? "" : read_file(scratch / report);
        Outcome many = farmed("qc", Arguments{"--force"} + call);
        EXPECT_EQ(one.status, status) << one.err;
        EXPECT_EQ(many.status, status) << many.err;
        EXPECT_EQ(many.out, one.out);
        EXPECT_EQ(lines_of(many.err), lines_of(one.err));
        EXPECT_EQ(scratch.names(), names);
        EXPECT_EQ(report.empty() ? "" : read_file(scratch / report), expected);
        return many;
    }

    Scratch scratch;
    const std::string trial = build_folder() / "tests/plugins/trial.so";
    const std::string faulty = build_folder() / "tests/faulty-plugins";
};

TEST_F(Farm, KeepsFramesSoundAndTimecodeAsFfmpegReadsThem) {
    make_movie("in.mov");
    ASSERT_EQ(farmed("render", {"in.mov", "--piece", "3", "-o", "out.mkv"}).status, 0);
    const auto sums = [&](const std::string& name) {
        return ffmpeg({"-i", scratch / name, "-map", "0:v", "-f", "framemd5", "-"}) +
               ffmpeg({"-i", scratch / name, "-map", "0:a", "-c:a", "pcm_s24le", "-f", "md5", "-"});
    };
    EXPECT_EQ(sums("out.mkv"), sums("in.mov"));
    EXPECT_THAT(ffprobe({"-show_format", "-show_streams", scratch / "out.mkv"}),
                AllOf(HasSubstr("00:00:59;25"), HasSubstr("field_order=bb")));
}

TEST_F(Farm, CodesInTheJobsWhereEachPictureStandsAlone) {
    make_movie("in.mov");
    EXPECT_EQ(expect_same_render({"in.mov"}, "prores.mov"), "");
    EXPECT_EQ(expect_same_render({"in.mov", "--frames", "2:11"}, "ffv1.mkv"), "");
    EXPECT_EQ(expect_same_render({"in.mov", "--to", "ffmpeg:codec=v210,tracks=mono"}, "v210.avi"),
              "");
    EXPECT_EQ(
        expect_same_render({"in.mov", "-f", "convert:to=486i29.97", "--frames", "1:8"}, "a.dv"),
        "");
    EXPECT_EQ(expect_same_render(
                  {"--from", "bars:standard=1080i29.97,frames=3", "--to", "dv100:quality=fast"},
                  "dv100.mxf", 0, "2"),
              "");
    const std::string codecs = build_folder() / "tests/codecs";
    EXPECT_EQ(
        expect_same_render({"in.mov", "--plugins", codecs, "--to", "inverse"}, "own.mov", 0, "6"),
        "");
}

TEST_F(Farm, SaysWhenTheJoinHasToCode) {
    make_movie("in.mov");
    EXPECT_THAT(
        expect_same_render({"in.mov"}, "h264.mp4"),
        AllOf(HasSubstr("H.264 codes pictures from their neighbours"), HasSubstr("uncompressed")));
    EXPECT_THAT(expect_same_render({"in.mov", "-f", "convert:to=486i29.97"}, "own.ts", 0, "7"),
                HasSubstr("ts writes in one run"));
    EXPECT_EQ(expect_same_render({"in.mov", "--frames", "1:"}, "sound.wav"), "");
}

TEST_F(Farm, KeepsWhatDependsOnNeighboursAndOnTheFrameNumber) {
    make_movie("in.mov");
    expect_same_render({"in.mov", "-f", "deinterlace:rate=field", "-f",
                        "convert:to=576i25,fit=zoom,x=-1@0~1@9,motion=compensate"},
                       "retimed.mkv", 0, "4");
    const Arguments pal{"--from",   "bars:standard=576i25,frames=8",
                        "-f",       "composite-encode",
                        "-f",       "channel:snr-db=30",
                        "--frames", "1:"};
    expect_same_render(pal, "pal.cvbs");
    expect_same_render(
        {"in.mov", "-f", "convert:to=486i29.97", "-f", "sdi-encode", "--frames", "1:8"},
        "raster.sdi");
}

TEST_F(Farm, RendersProjectsAndDeliveries) {
    make_movie("in.mov");
    write_file(scratch / "cut.edl",
               "TITLE: cut\nFCM: DROP FRAME\n\n"
               "001 in AA/V C 00:01:00;03 00:01:00;08 01:00:00;00 01:00:00;05\n"
               "* FROM CLIP NAME: in.mov\n"
               "002 in AA/V C 00:00:59;26 00:00:59;29 01:00:00;05 01:00:00;08\n"
               "* FROM CLIP NAME: in.mov\n");
    ASSERT_EQ(single({"render", "cut.edl", "-o", "cut.bproj"}).status, 0);
    EXPECT_EQ(expect_same_render({"cut.bproj"}, "cut.mkv"), "");
    EXPECT_EQ(expect_same_render({"cut.bproj", "--delivery", "525-letterbox"}, "525.mov"), "");
}

TEST_F(Farm, NamesDamageAcrossPiecesAndWarnsOnce) {
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=720x576:r=25:d=0.32", "-f", "lavfi", "-i",
            "sine=r=48000:d=0.32", "-ac", "2", scratch / "in.dv"});
    constexpr std::size_t frame_bytes = 144000;
    write_file(
        scratch / "in.dv",
        read_file(scratch / "in.dv").replace(frame_bytes * 7 / 2, frame_bytes, frame_bytes, '\0'));
    EXPECT_EQ(expect_same_render({"in.dv", "-f", "wss", "--frames", "1:"}, "out.mkv", 1), "");
    EXPECT_THAT(single({"render", "in.dv", "-f", "wss", "-o", "other.mkv"}).err,
                AllOf(HasSubstr("frames 3-4"), HasSubstr("vertical interval are not written")));
}

TEST_F(Farm, TakesOddNamesAsTheyAre) {
    fs::create_directory(scratch / odd_name);
    const std::string input = odd_name + '/' + odd_name + ".mov";
    make_movie(input);
    make_movie(":::");
    EXPECT_EQ(expect_same_render({"--", input}, odd_name + ".mkv", 0, "6"), "");
    expect_same_qc({"--json", "--", input, ":::"}, 1, scratch / odd_name + '/' + odd_name + ".csv");
}

TEST_F(Farm, LosesOnlyThePieceOfAKilledJob) {
    ASSERT_EQ(single(Arguments{"render", "-o", "one.mkv"} + slow_render).status, 0);
    const Arguments call = here(Arguments{"farm", "render", "-o", "out.mkv"} + with_parallel +
                                in_six_pieces + slow_render);
    const fs::path work = scratch / ".out.mkv.farm";
    Process farm(call);
    const pid_t job = halt_a_job(work);
    EXPECT_THAT(run(call).err, HasSubstr("another farm"));
    kill(job, SIGKILL);
    const Outcome first = farm.wait();
    EXPECT_EQ(first.status, 3);
    EXPECT_THAT(first.err, ContainsRegex("1 piece was not made:\nframes [0-9]+-[0-9]+ .*signal 9"));
    EXPECT_THAT(scratch.names(), ElementsAre(".out.mkv.farm", "one.mkv"));

    const Outcome second = run(call);
    EXPECT_EQ(second.status, 0);
    EXPECT_THAT(second.err, HasSubstr("5 of 6 pieces are done already"));
    EXPECT_TRUE(read_file(scratch / "out.mkv") == read_file(scratch / "one.mkv"));
    EXPECT_THAT(scratch.names(), ElementsAre("one.mkv", "out.mkv"));
}

TEST_F(Farm, EndsItsJobsAtAnInterruptAndKeepsTheOldOutput) {
    make_movie("in.mov");
    write_file(scratch / "out.mkv", "old");
    const fs::path work = scratch / ".out.mkv.farm";
    Process farm(here(Arguments{"farm", "render", "in.mov", "-f", "hang", "--plugins", faulty,
                                "--plugin-timeout", "500", "--piece", "4", "--jobs", "3", "-o",
                                "out.mkv", "--force"} +
                      with_parallel));
    await("the pieces that do not hang", [&] { return pieces_in(work) == 2; });
    farm.send(SIGINT);
    const Outcome outcome = farm.wait();
    EXPECT_EQ(outcome.status, 128 + SIGINT);
    EXPECT_THAT(outcome.err, HasSubstr("2 finished piece(s) are kept"));
    await("the end of the jobs", [&] { return jobs_in(work).empty(); });
    EXPECT_EQ(read_file(scratch / "out.mkv"), "old");
}

TEST_F(Farm, CancelsItsArrayOnTheClusterThatTookIt) {
    make_movie("in.mov");
    const Scratch tools;
    const auto imitate = [&](const std::string& name, const std::string& script) {
        write_file(tools / name, "#!/bin/sh\n" + script);
        fs::permissions(tools / name, fs::perms::owner_all);
    };
    imitate("sbatch", "echo 'sbatch: busy' >&2; echo '41;north'; touch sent; exec sleep 600");
    imitate("scancel", R"(echo "$@" >cancelled)");
    Process farm(Arguments{"env", "PATH=" + tools.path().string() + ":/usr/bin:/bin"} +
                 here({"farm", "render", "in.mov", "-o", "out.mkv", "--with", "slurm"}));
    await("the submission", [&] { return fs::exists(scratch / "sent"); });
    farm.send(SIGINT);
    EXPECT_EQ(farm.wait().status, 128 + SIGINT);
    EXPECT_EQ(read_file(scratch / "cancelled"), "41 --clusters=north\n");
}

TEST_F(Farm, FailsAJobWhoseInputHasChangedSinceTheStart) {
    make_movie("in.mov");
    // The scheduler runs this before it starts a job.
    const Outcome outcome =
        run(Arguments{"env", "PARALLEL=--limit 'touch in.mov'"} +
            here(Arguments{"farm", "render", "in.mov", "-o", "out.mkv"} + with_parallel));
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, HasSubstr("not those that the farm started with"));
    EXPECT_THAT(scratch.names(), ElementsAre("in.mov"));
}

TEST_F(Farm, NamesAFailedPieceAndReusesOthersOnlyIfNothingHasChanged) {
    make_movie("in.mov");
    fs::copy_file(trial, scratch / "trial.so");
    const auto render = [&](const std::string& step, const Arguments& more = {}) {
        return farmed("render", Arguments{"in.mov", "--plugins", "trial.so", "-f", step, "--piece",
                                          "6", "-o", "out.mkv"} +
                                    more)
            .err;
    };
    const auto touch = [&](const std::string& name) {
        fs::last_write_time(scratch / name, fs::file_time_type::clock::now());
    };
    const auto is_new = AllOf(HasSubstr("1 piece(s) of an earlier run"), Not(HasSubstr("already")));
    EXPECT_THAT(render("fail:at=8"), ContainsRegex("frames 6-11 .*: fail, frame 8: "));
    EXPECT_THAT(render("fail:at=8", {"--jobs", "1", "--threads", "2", "--force"}),
                HasSubstr("1 of 2 pieces are done already"));
    EXPECT_THAT(render("fail:at=9"), is_new);
    touch("in.mov");
    EXPECT_THAT(render("fail:at=9"), is_new);
    touch("trial.so");
    EXPECT_THAT(render("fail:at=9"), is_new);
    EXPECT_THAT(render("fail:at=9", {"--frames", "1:"}), is_new);
    EXPECT_THAT(render("fail:at=9", {"--frames", "1:", "--to", "ffmpeg:codec=v210"}), is_new);
    EXPECT_FALSE(fs::exists(scratch / "out.mkv"));
}

TEST_F(Farm, MakesADamagedPieceAgain) {
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=64x64:d=0.24", scratch / "in.%d.bmp"});
    const Arguments call{"in.%d.bmp", "--piece", "3", "-o", "out.%d.png"};
    write_file(scratch / "out.0.png", "in the way");
    ASSERT_THAT(farmed("render", call).err, HasSubstr("exists already"));
    for (const auto& entry : fs::directory_iterator(scratch / ".out.%d.png.farm")) {
        if (entry.path().extension() == ".piece") {
            std::string bytes = read_file(entry.path());
            bytes[100] ^= 1;
            bytes.resize(bytes.size() -
                         (entry.path().filename().string().starts_with('0') ? 9 : 0));
            write_file(entry.path(), bytes);
        }
    }
    const Outcome second = farmed("render", call + Arguments{"--force"});
    EXPECT_EQ(second.status, 3);
    EXPECT_THAT(second.err, AllOf(HasSubstr("1 of 2 pieces"), HasSubstr("it is damaged")));
    EXPECT_EQ(read_file(scratch / "out.0.png"), "in the way");
    ASSERT_EQ(farmed("render", call + Arguments{"--force"}).status, 0);
    const auto sums = [&](const std::string& name) {
        return ffmpeg({"-i", scratch / name, "-pix_fmt", "rgb24", "-f", "md5", "-"});
    };
    EXPECT_EQ(sums("out.%d.png"), sums("in.%d.bmp"));
}

TEST_F(Farm, RefusesBeforeAnyJobAndLeavesNothing) {
    make_movie("in.mov");
    const std::vector<std::pair<Arguments, std::string>> calls{
        {{"render", "in.mov", "--to", "null"}, "nothing to farm"},
        {{"render", "in.mov", "-o", "out.edl"}, "nothing to farm"},
        {{"render", "in.mov", "-o", "in.mov", "--force"}, "an input is never replaced"},
        {{"render", "in.mov", "-o", "out.mp4", "--to", "ffmpeg:codec=v210"},
         "not written into MP4"},
        {{"render", "in.mov", "-o", "out.mkv", "--work", "nowhere"}, "nowhere"},
        {{"qc", "in.mov", "-o", "marks.edl"}, "for markers, use qc"},
        {{"qc", "in.mov", "in.mov", "--profile", "ebuu"}, "did you mean 'ebu'"},
        {{"qc", "absent.mov"}, "absent.mov: there is no such file"}};
    for (const auto& [call, why] : calls) {
        const Outcome outcome = single(Arguments{"farm"} + call + with_parallel);
        EXPECT_EQ(outcome.status, 2) << why;
        EXPECT_THAT(outcome.err, HasSubstr(why));
        EXPECT_THAT(scratch.names(), ElementsAre("in.mov"));
    }
    EXPECT_THAT(single({"farm", "qc", "in.mov"}).err, HasSubstr("--with is required"));
    EXPECT_THAT(run({"env", "PATH=" + scratch.path().string(), program_path(), "farm", "qc",
                     scratch / "in.mov", "--with", "slurm"})
                    .err,
                HasSubstr("sbatch is not installed"));
    EXPECT_EQ(single({"complete", "farm", "qc", "--with", ""}).out, "parallel\nslurm\n");
    EXPECT_THAT(single({"man-page"}).out, HasSubstr("backporch farm render"));
}

TEST_F(Farm, PassesOnWhatTheSchedulerSays) {
    const Outcome outcome =
        run(Arguments{"env", "PARALLEL=--no-such-option"} +
            here(Arguments{"farm", "render", "-o", "out.mkv"} + with_parallel + slow_render));
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("did not start"), HasSubstr("no-such-option")));
    EXPECT_THAT(scratch.names(), IsEmpty());
}

TEST_F(Farm, GivesTheReportsOfASingleQc) {
    fs::create_directory(scratch / "in");
    make_movie("in/a.mov");
    write_file(scratch / "in/b.mov", "This is no movie.");
    ffmpeg(
        {"-f", "lavfi", "-i", "color=black:s=64x64:d=0.4", "-c:v", "ffv1", scratch / "in/c.mkv"});
    ASSERT_EQ(single({"render", "in/c.mkv", "-o", "cut.bproj"}).status, 0);
    auto project = nlohmann::json::parse(read_file(scratch / "cut.bproj"));
    project["accepted"] = {{{"type", "black"}, {"first", 0}, {"end", 10}, {"note", "as meant"}}};
    write_file(scratch / "cut.bproj", project.dump());
    EXPECT_THAT(expect_same_qc({"in", "cut.bproj"}, 2, "all.html").out,
                HasSubstr("1 passed, 2 failed, 1 could not be checked"));
    expect_same_qc({"in/a.mov", "in/c.mkv", "in/a.mov", "--json", "--frames", "2:9"}, 1,
                   "all.json");
    expect_same_qc({"cut.bproj", "--json"}, 0);
}

TEST_F(Farm, ChecksAgainOnlyTheFilesThatHaveChanged) {
    make_movie("a.mov");
    make_movie("b.mov");
    const auto interrupted = [&](const Arguments& more) {
        // The scheduler gives up after two jobs, as if it had been stopped.
        return run(Arguments{"env", "PARALLEL=--halt now,done=2"} +
                   here(Arguments{"farm", "qc", "a.mov", "b.mov", "c.mov", "--jobs", "1"} +
                        with_parallel + more))
            .err;
    };
    EXPECT_THAT(interrupted({"--frames", "0:5"}), HasSubstr("1 piece was not made:\nc.mov: "));
    EXPECT_THAT(interrupted({}), HasSubstr("2 piece(s) of an earlier run"));
    make_movie("b.mov", "64x64");
    make_movie("c.mov");
    const Outcome last = farmed("qc", {"a.mov", "b.mov", "c.mov"});
    EXPECT_THAT(last.err, HasSubstr("1 of 3 pieces are done already"));
    EXPECT_EQ(last.out, single({"qc", "a.mov", "b.mov", "c.mov"}).out);
}

} // namespace
} // namespace bp::test
